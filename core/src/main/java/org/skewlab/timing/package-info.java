/** The timing engine: difference constraints on clock timings, and exact searches over them. */
@NullMarked
package org.skewlab.timing;

import org.jspecify.annotations.NullMarked;
