/** The papers that Skewlab implements: their published figures, and ours beside them. */
@NullMarked
package org.skewlab.jobs.papers;

import org.jspecify.annotations.NullMarked;
