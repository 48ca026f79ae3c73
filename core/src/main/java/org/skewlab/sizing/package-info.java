/** Swapping and buffering cells together with the clock schedule: map, size and cut-leakage. */
@NullMarked
package org.skewlab.sizing;

import org.jspecify.annotations.NullMarked;
