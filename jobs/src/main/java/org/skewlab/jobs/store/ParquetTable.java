package org.skewlab.jobs.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.avro.AvroParquetReader;
import org.apache.parquet.avro.AvroParquetWriter;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.skewlab.input.InputException;
import org.skewlab.jobs.trial.TrialRow;

/** Reads and writes Parquet files of one kind of record. */
public final class ParquetTable<R> {
  public static final ParquetTable<TrialRow> TRIALS = new ParquetTable<>(TrialRow.class);
  public static final ParquetTable<RunRecord> RUNS = new ParquetTable<>(RunRecord.class);
  public static final ParquetTable<JournalEntry> JOURNAL = new ParquetTable<>(JournalEntry.class);

  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final RecordSchema<R> schema;

  private ParquetTable(Class<R> type) {
    schema = new RecordSchema<>(type);
  }

  /** The columns in Spark's DDL. */
  public String ddl() {
    return schema.ddl();
  }

  /** Writes a new file, and removes it again if that fails. */
  void write(Store store, Path file, Iterator<R> records) throws IOException {
    boolean written = false;
    try {
      try (ParquetWriter<GenericRecord> writer =
          AvroParquetWriter.<GenericRecord>builder(output(store.fileSystem(), file))
              .withSchema(schema.schema())
              .withDataModel(GenericData.get())
              .withConf(store.parquetSettings())
              .withCompressionCodec(CompressionCodecName.SNAPPY)
              .withRowGroupSize(ROW_GROUP_BYTES)
              .build()) {
        while (records.hasNext()) {
          writer.write(schema.toAvro(records.next()));
        }
      }
      written = true;
    } catch (RuntimeException e) {
      // Parquet wraps a failed write in exceptions of its own.
      for (Throwable cause = e.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof IOException failure) {
          throw failure;
        }
      }
      throw e;
    } finally {
      if (!written) {
        store.fileSystem().delete(file, false);
      }
    }
  }

  /**
   * A file's records, read as the stream is consumed. Closing the stream closes the file. One that
   * is not whole Parquet is an {@link InputException}.
   */
  Stream<R> read(Store store, Path file) throws IOException {
    ParquetReader<GenericRecord> reader =
        AvroParquetReader.<GenericRecord>builder(
                input(store.fileSystem(), file), store.parquetSettings())
            .withDataModel(GenericData.get())
            .build();
    UnaryOperator<Optional<R>> following =
        previous -> {
          try {
            return next(reader, file);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    return Stream.iterate(next(reader, file), Optional::isPresent, following)
        .map(Optional::orElseThrow)
        .onClose(
            () -> {
              try {
                reader.close();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private Optional<R> next(ParquetReader<GenericRecord> reader, Path file) throws IOException {
    try {
      return Optional.ofNullable(reader.read()).map(schema::fromAvro);
    } catch (RuntimeException e) {
      reader.close();
      throw new InputException(
          file
              + " is damaged ("
              + e.getMessage()
              + "); restore it, or move it out of the store and run its sweep again");
    }
  }

  private static InputFile input(FileSystem system, Path file) throws IOException {
    long length = system.getFileStatus(file).getLen();
    return new InputFile() {
      @Override
      public long getLength() {
        return length;
      }

      @Override
      public SeekableInputStream newStream() throws IOException {
        return HadoopStreams.wrap(system.open(file));
      }

      @Override
      public String toString() {
        return file.toString();
      }
    };
  }

  private static OutputFile output(FileSystem system, Path file) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create(long blockSizeHint) throws IOException {
        return HadoopStreams.wrap(system.create(file, false));
      }

      @Override
      public PositionOutputStream createOrOverwrite(long blockSizeHint) throws IOException {
        return create(blockSizeHint);
      }

      @Override
      public boolean supportsBlockSize() {
        return false;
      }

      @Override
      public long defaultBlockSize() {
        return 0;
      }
    };
  }
}
