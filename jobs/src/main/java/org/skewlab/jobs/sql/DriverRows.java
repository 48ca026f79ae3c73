package org.skewlab.jobs.sql;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.store.ParquetTable;
import org.skewlab.jobs.trial.Columns;

/** Makes a table of records that the driver holds, which executors then need no file to see. */
final class DriverRows {
  private DriverRows() {}

  static <R extends Record> Dataset<Row> of(
      SparkSession spark, ParquetTable<R> table, List<R> records) {
    return spark.createDataFrame(
        records.stream().map(DriverRows::row).toList(), StructType.fromDDL(table.ddl()));
  }

  private static Row row(Record record) {
    return RowFactory.create(
        Columns.values(record).values().stream().map(DriverRows::value).toArray());
  }

  private static @Nullable Object value(@Nullable Object value) {
    if (value instanceof Record record) {
      return row(record);
    } else if (value instanceof List<?> list) {
      return list.stream().map(DriverRows::value).toList();
    } else if (value instanceof Map<?, ?> map) {
      Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
      map.forEach((key, item) -> entries.put(key, value(item)));
      return entries;
    }
    return value instanceof Enum ? value.toString() : value;
  }
}
