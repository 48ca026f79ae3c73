/**
 * A run's report. Spark reduces the rows to summaries whose size does not grow with their number,
 * and the scripts beside these classes draw them.
 */
@NullMarked
package org.skewlab.jobs.report;

import org.jspecify.annotations.NullMarked;
