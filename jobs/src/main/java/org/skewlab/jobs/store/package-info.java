/** The result store: Parquet files on any Hadoop file system. */
@NullMarked
package org.skewlab.jobs.store;

import org.jspecify.annotations.NullMarked;
