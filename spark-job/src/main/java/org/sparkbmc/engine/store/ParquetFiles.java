package org.sparkbmc.engine.store;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Flat Parquet files, written and read without the seconds that starting Spark SQL takes. */
public final class ParquetFiles {
  private static final long ROW_GROUP_BYTES = 32L << 20;

  private ParquetFiles() {}

  /**
   * Writes {@code count} records. A record lists its fields in the schema's order: a string, a
   * long, a double, or a primitive array for a repeated field.
   */
  public static void write(
      Storage storage, Path path, String fields, int count, IntFunction<List<?>> record)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message bmc {" + fields + "}");
    List<ParquetColumn> columns = schema.getColumns().stream().map(ParquetColumn::new).toList();
    try (FSDataOutputStream stream = storage.fileSystem(path).create(path, false)) {
      ParquetFileWriter file =
          new ParquetFileWriter(
              new Opened(HadoopStreams.wrap(stream)),
              schema,
              ParquetFileWriter.Mode.CREATE,
              ROW_GROUP_BYTES,
              0,
              64,
              64,
              true);
      file.start();
      int first = 0;
      for (int next = 1; next <= count; next++) {
        List<?> values = record.apply(next - 1);
        long bytes = 0;
        for (int f = 0; f < columns.size(); f++) {
          columns.get(f).add(values.get(f));
          bytes += columns.get(f).bytes();
        }
        if (bytes >= ROW_GROUP_BYTES || next == count) {
          file.startBlock(next - first);
          for (ParquetColumn column : columns) {
            column.flush(file);
          }
          file.endBlock();
          first = next;
        }
      }
      file.end(Map.of());
    }
  }

  /**
   * A file that we open ourselves, since Parquet 1.13's writer cannot be closed after a failure.
   */
  private record Opened(PositionOutputStream stream) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return stream;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return stream;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  /** Reads every record, and verifies each page's checksum. */
  public static void read(Storage storage, Path path, Consumer<Group> action) throws IOException {
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), path)
            .withConf(storage.configurationFor(path))
            .usePageChecksumVerification()
            .build()) {
      for (Group record = reader.read(); record != null; record = reader.read()) {
        action.accept(record);
      }
    }
  }
}
