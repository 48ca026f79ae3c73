/** Delay insertion: lengthening short paths until hold checks no longer limit the period. */
@NullMarked
package org.skewlab.padding;

import org.jspecify.annotations.NullMarked;
