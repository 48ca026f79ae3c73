package org.skewlab.jobs.sql;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a query, in memory. Values are null, strings, numbers, booleans, lists and
 * maps; a time is its ISO 8601 text.
 *
 * @param truncated whether the query has more rows
 */
public record Result(List<String> columns, List<List<@Nullable Object>> rows, boolean truncated) {
  public static Result of(Dataset<Row> query, int limit) {
    List<Row> rows = query.takeAsList(limit + 1);
    return new Result(
        List.of(query.columns()),
        rows.stream().limit(limit).map(PlainValues::of).toList(),
        rows.size() > limit);
  }
}
