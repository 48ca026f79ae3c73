/** One trial, from its input files to its checked row. Nothing here uses Spark or Hadoop. */
@NullMarked
package org.skewlab.jobs.trial;

import org.jspecify.annotations.NullMarked;
