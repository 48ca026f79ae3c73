/** Reads and writes circuit files, and writes schedules. */
@NullMarked
package org.skewlab.format;

import org.jspecify.annotations.NullMarked;
