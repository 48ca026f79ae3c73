/** The method {@code place}. */
@NullMarked
package org.skewlab.placement;

import org.jspecify.annotations.NullMarked;
