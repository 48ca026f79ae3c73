/** Sweep files, and the plan that decodes any trial from its number. */
@NullMarked
package org.skewlab.jobs.sweep;

import org.jspecify.annotations.NullMarked;
