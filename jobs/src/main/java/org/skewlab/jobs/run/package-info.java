/** Runs a sweep on Spark: reuse, batches, the journal and its compaction. */
@NullMarked
package org.skewlab.jobs.run;

import org.jspecify.annotations.NullMarked;
