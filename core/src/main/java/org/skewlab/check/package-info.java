/** Re-times finished designs. Nothing here shares code with the timing engine or any method. */
@NullMarked
package org.skewlab.check;

import org.jspecify.annotations.NullMarked;
