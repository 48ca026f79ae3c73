/** Spark SQL over a store. */
@NullMarked
package org.skewlab.jobs.sql;

import org.jspecify.annotations.NullMarked;
