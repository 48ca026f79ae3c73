/** Exact arithmetic for periods, which are fractions. */
@NullMarked
package org.skewlab.exact;

import org.jspecify.annotations.NullMarked;
