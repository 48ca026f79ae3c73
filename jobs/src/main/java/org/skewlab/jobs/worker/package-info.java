/** Runs trials so that one which hangs, fills the heap or kills its JVM still ends as a row. */
@NullMarked
package org.skewlab.jobs.worker;

import org.jspecify.annotations.NullMarked;
