/** Power waves, and clock schedules that flatten them. */
@NullMarked
package org.skewlab.peakpower;

import org.jspecify.annotations.NullMarked;
