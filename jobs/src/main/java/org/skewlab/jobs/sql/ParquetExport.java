package org.skewlab.jobs.sql;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.OutputWriter;
import org.apache.spark.sql.execution.datasources.OutputWriterFactory;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import scala.collection.immutable.Map$;

/**
 * Writes a query's rows, in their order, as one Parquet file. Spark's writer runs on the driver,
 * since executors would leave a folder of parts, each on its own disk.
 */
public final class ParquetExport {
  private ParquetExport() {}

  /** Writes a new file, and returns the number of rows. */
  public static long write(Dataset<Row> query, Path file) throws IOException {
    Dataset<Row> rows = storable(query);
    Configuration hadoop = new Configuration();
    // The default file system would put a checksum file beside it.
    hadoop.set("fs.file.impl", RawLocalFileSystem.class.getName());
    hadoop.setBoolean("fs.file.impl.disable.cache", true);
    Job job = Job.getInstance(hadoop);
    OutputWriterFactory writers =
        new ParquetFileFormat()
            .prepareWrite(rows.sparkSession(), job, Map$.MODULE$.empty(), rows.schema());
    Iterator<InternalRow> all =
        Cancellation.watched(
            rows.queryExecution().toRdd().toJavaRDD().map(InternalRow::copy).toLocalIterator());
    OutputWriter writer =
        writers.newInstance(
            "file:" + file.toAbsolutePath(),
            rows.schema(),
            new TaskAttemptContextImpl(job.getConfiguration(), new TaskAttemptID()));
    long count = 0;
    try {
      for (; all.hasNext(); count++) {
        writer.write(all.next());
      }
    } finally {
      writer.close();
    }
    return count;
  }

  /** Parquet needs distinct names, and a type even for a column of nothing but nulls. */
  private static Dataset<Row> storable(Dataset<Row> query) {
    Dataset<Row> rows =
        query.toDF(SqlText.distinct(List.of(query.columns())).toArray(String[]::new));
    for (StructField field : rows.schema().fields()) {
      if (field.dataType().equals(DataTypes.NullType)) {
        rows = rows.withColumn(field.name(), functions.lit(null).cast(DataTypes.StringType));
      }
    }
    return rows;
  }
}
