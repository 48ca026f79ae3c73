/** Swapping and buffering cells together with the clock schedule: the methods map and size. */
@NullMarked
package org.skewlab.sizing;

import org.jspecify.annotations.NullMarked;
