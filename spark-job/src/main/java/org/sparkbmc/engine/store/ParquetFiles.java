package org.sparkbmc.engine.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/** Flat Parquet files, written and read without the seconds that starting Spark SQL takes. */
public final class ParquetFiles {
  private ParquetFiles() {}

  /**
   * Writes {@code count} records. A record lists its fields in the schema's order: a string, a
   * long, a double, or a primitive array for a repeated field.
   */
  public static void write(
      Storage storage, Path path, String fields, int count, IntFunction<List<?>> record)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message bmc {" + fields + "}");
    try (ParquetWriter<List<?>> writer =
        new Builder(path, schema)
            .withConf(storage.configurationFor(path))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(32L << 20)
            .build()) {
      for (int index = 0; index < count; index++) {
        writer.write(record.apply(index));
      }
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

  private static final class Builder extends ParquetWriter.Builder<List<?>, Builder> {
    private final MessageType schema;

    Builder(Path path, MessageType schema) {
      super(path);
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<List<?>> getWriteSupport(Configuration unused) {
      return new Support(schema);
    }
  }

  private static final class Support extends WriteSupport<List<?>> {
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    Support(MessageType schema) {
      this.schema = schema;
    }

    @Override
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer target) {
      consumer = target;
    }

    @Override
    public void write(List<?> record) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int f = 0; f < record.size(); f++) {
        Object value = record.get(f);
        if (!value.getClass().isArray() || Array.getLength(value) > 0) {
          out.startField(schema.getFieldName(f), f);
          add(out, value);
          out.endField(schema.getFieldName(f), f);
        }
      }
      out.endMessage();
    }

    private static void add(RecordConsumer out, Object value) {
      if (value instanceof String text) {
        out.addBinary(Binary.fromString(text));
      } else if (value instanceof Long number) {
        out.addLong(number);
      } else if (value instanceof Double number) {
        out.addDouble(number);
      } else if (value instanceof int[] numbers) {
        for (int number : numbers) {
          out.addInteger(number);
        }
      } else if (value instanceof float[] numbers) {
        for (float number : numbers) {
          out.addFloat(number);
        }
      } else {
        for (double number : (double[]) value) {
          out.addDouble(number);
        }
      }
    }
  }
}
