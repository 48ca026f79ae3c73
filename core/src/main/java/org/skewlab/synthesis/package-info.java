/** Skew-aware high-level synthesis: the methods that schedule, bind and clock a data path. */
@NullMarked
package org.skewlab.synthesis;

import org.jspecify.annotations.NullMarked;
