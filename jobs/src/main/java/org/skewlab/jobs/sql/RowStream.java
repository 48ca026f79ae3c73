package org.skewlab.jobs.sql;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * All rows of a query, with the values of a {@link Result}. They are computed before the first is
 * read, so that a failure leaves no partial output, and Spark spills them to disk if need be.
 */
public final class RowStream implements AutoCloseable {
  private final List<String> columns;
  private final JavaRDD<List<@Nullable Object>> rows;
  private final long count;

  public RowStream(Dataset<Row> query) {
    columns = List.of(query.columns());
    rows = query.javaRDD().map(PlainValues::of).persist(StorageLevels.MEMORY_AND_DISK_SER);
    count = rows.count();
  }

  public List<String> columns() {
    return columns;
  }

  public long count() {
    return count;
  }

  public Iterator<List<@Nullable Object>> iterator() {
    return Cancellation.watched(rows.toLocalIterator());
  }

  @Override
  public void close() {
    rows.unpersist(false);
  }
}
