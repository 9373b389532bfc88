package org.sparkbmc.io;

import java.util.Arrays;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.IdCache;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Scan;

/** Parses lines of a row id, a column id and, if {@code fields} has a third, a value. */
final class EntryParser implements Scan.Parser<Chunk> {
  private final Chunk.Builder chunk = new Chunk.Builder();
  private final IdCache rows = new IdCache(chunk::row);
  private final IdCache columns = new IdCache(chunk::column);
  private final int[] fields;
  private final int needed;
  private final int width;
  private final Numbers numbers;

  /** {@code width} is the usual number of fields. */
  EntryParser(int[] fields, int width, Numbers numbers) {
    this.fields = fields;
    this.needed = Arrays.stream(fields).max().orElseThrow() + 1;
    this.width = width;
    this.numbers = numbers;
  }

  @Override
  public void accept(Records record) {
    if (record.size() < needed) {
      throw new BadLine("the line has " + record.size() + " of the " + needed + " fields needed");
    }
    if (record.isEmpty(fields[0]) || record.isEmpty(fields[1])) {
      throw new BadLine("an id is empty");
    }
    boolean hasValue = fields.length > 2;
    // Short digits beyond the usual width are what an unquoted comma leaves of an id or a number.
    if (hasValue && record.size() > width && record.get(width).matches("\\d{1,6}(\\.\\d+)?")) {
      throw new BadLine("the line has " + record.size() + " fields where the others have " + width);
    }
    double value = hasValue ? numbers.read(record, fields[2]) : 0;
    if (record.isMarked()
        && (record.size() != width
            || Double.isNaN(value)
            || record.get(0).matches("[#%]+( .*)?"))) {
      throw new BadLine("the line is a comment");
    }
    chunk.add(rows.indexOf(record, fields[0]), columns.indexOf(record, fields[1]), value);
  }

  @Override
  public Chunk result() {
    return chunk.build();
  }
}
