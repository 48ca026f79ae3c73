/** Switching activity, and the power that follows from it. */
@NullMarked
package org.skewlab.power;

import org.jspecify.annotations.NullMarked;
