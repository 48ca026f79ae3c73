/** The shortest period with few buffers and little leakage: the method cut-leakage. */
@NullMarked
package org.skewlab.leakage;

import org.jspecify.annotations.NullMarked;
