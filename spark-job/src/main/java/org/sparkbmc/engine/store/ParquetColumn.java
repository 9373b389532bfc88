package org.sparkbmc.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * One field's pages in the current row group. Arrays are copied whole, in Parquet's plain encoding,
 * since its record writer spends far longer on each value than a solver's iteration does.
 */
final class ParquetColumn {
  private static final int PAGE_BYTES = 1 << 20;
  private static final int ZSTD_LEVEL = 1;

  private final ColumnDescriptor column;
  private final ValuesWriter repetitions = levels();
  private final ValuesWriter definitions = levels();
  private final List<Page> pages = new ArrayList<>();
  private ByteBuffer values = ByteBuffer.allocate(0);
  private int entries;
  private long finishedBytes;

  /** {@code entries} counts the values and the empty arrays. */
  private record Page(int entries, int size, byte[] compressed) {}

  ParquetColumn(ColumnDescriptor column) {
    this.column = column;
  }

  private static ValuesWriter levels() {
    return new RunLengthBitPackingHybridValuesWriter(
        1, 64, PAGE_BYTES, new HeapByteBufferAllocator());
  }

  /** Adds a record's field: a string, a long, a double, or a primitive array if it is repeated. */
  void add(Object field) throws IOException {
    if (field instanceof String text) {
      byte[] bytes = text.getBytes(UTF_8);
      room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    } else if (field instanceof Long number) {
      room(Long.BYTES).putLong(number);
    } else if (field instanceof Double number) {
      room(Double.BYTES).putDouble(number);
    } else {
      addArray(field);
    }
    entries++;
    if (values.position() >= PAGE_BYTES) {
      endPage();
    }
  }

  private void addArray(Object array) {
    int length = Array.getLength(array);
    if (array instanceof int[] numbers) {
      room(Integer.BYTES * length).asIntBuffer().put(numbers);
    } else if (array instanceof float[] numbers) {
      room(Float.BYTES * length).asFloatBuffer().put(numbers);
    } else {
      room(Double.BYTES * length).asDoubleBuffer().put((double[]) array);
    }
    repetitions.writeInteger(0);
    definitions.writeInteger(length == 0 ? 0 : 1);
    for (int at = 1; at < length; at++) {
      repetitions.writeInteger(1);
      definitions.writeInteger(1);
      entries++;
    }
  }

  /** Takes the next bytes of the page. */
  private ByteBuffer room(int size) {
    int at = values.position();
    if (values.remaining() < size) {
      values = ByteBuffer.allocate(at + Math.max(size, at / 2)).put(values.flip());
    }
    return values.position(at + size).slice(at, size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void endPage() throws IOException {
    BytesInput plain = BytesInput.from(values.array(), 0, values.position());
    ByteArrayOutputStream page = new ByteArrayOutputStream(values.position() + entries / 4 + 64);
    if (column.getMaxRepetitionLevel() > 0) {
      BytesInput.concat(repetitions.getBytes(), definitions.getBytes()).writeAllTo(page);
    }
    plain.writeAllTo(page);
    pages.add(new Page(entries, page.size(), Zstd.compress(page.toByteArray(), ZSTD_LEVEL)));
    finishedBytes += page.size();
    repetitions.reset();
    definitions.reset();
    values.clear();
    entries = 0;
  }

  /** About how many bytes the row group holds of this field, before compression. */
  long bytes() {
    return finishedBytes + values.position();
  }

  /** Writes the pages, and starts the next row group. */
  @SuppressWarnings("deprecation") // The overload that replaces this one also builds page indexes.
  void flush(ParquetFileWriter file) throws IOException {
    if (entries > 0) {
      endPage();
    }
    file.startColumn(
        column, pages.stream().mapToLong(Page::entries).sum(), CompressionCodecName.ZSTD);
    for (Page page : pages) {
      file.writeDataPage(
          page.entries(),
          page.size(),
          BytesInput.from(page.compressed()),
          Statistics.getBuilderForReading(column.getPrimitiveType()).build(),
          Encoding.RLE,
          Encoding.RLE,
          Encoding.PLAIN);
    }
    file.endColumn();
    pages.clear();
    finishedBytes = 0;
  }
}
