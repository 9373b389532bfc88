package org.sparkbmc.io;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each of a grid's {@code width} fields holds. Text is not modelled, and is written back as it
 * came.
 *
 * @param labelled whether the first field is text that labels the row
 * @param texts the fields of text, ascending, with the label if there is one
 */
public record GridFields(int width, boolean labelled, int[] texts) implements Serializable {
  /** Values alone. */
  public static GridFields numeric(int width) {
    return new GridFields(width, false, new int[0]);
  }

  /** The number of values in a line. */
  public int columns() {
    return width - texts.length;
  }

  /** The fields of values, ascending. */
  int[] values() {
    return IntStream.range(0, width).filter(field -> !isText(field)).toArray();
  }

  boolean isText(int field) {
    return Arrays.binarySearch(texts, field) >= 0;
  }

  /** The fields of one line, as strings and doubles. */
  List<Object> line(MatrixFile.Lines lines, int line) {
    List<Object> fields = new ArrayList<>(width);
    int text = line * texts.length;
    int value = line * columns();
    for (int field = 0; field < width; field++) {
      fields.add(isText(field) ? lines.texts()[text++] : (Object) lines.values()[value++]);
    }
    return fields;
  }
}
