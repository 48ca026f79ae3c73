/** Builds clock trees that deliver a schedule, and measures what they cost. */
@NullMarked
package org.skewlab.clocktree;

import org.jspecify.annotations.NullMarked;
