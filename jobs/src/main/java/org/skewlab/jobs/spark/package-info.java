/** Starts Spark. */
@NullMarked
package org.skewlab.jobs.spark;

import org.jspecify.annotations.NullMarked;
