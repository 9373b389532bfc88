package org.sparkbmc.io;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Overrides for what a reader would otherwise detect. An empty text means "detect".
 *
 * @param rowField with {@code columnField} and {@code valueField}: a name, or a position from 1
 * @param missing further spellings of a gap
 */
public record ReadOptions(
    Layout layout,
    String delimiter,
    String encoding,
    Decimal decimal,
    Presence header,
    Presence rowLabels,
    int skipLines,
    String rowField,
    String columnField,
    String valueField,
    List<String> missing,
    BadLines badLines)
    implements Serializable {
  public static final ReadOptions DETECT =
      new ReadOptions(
          Layout.AUTO,
          "",
          "",
          Decimal.AUTO,
          Presence.AUTO,
          Presence.AUTO,
          0,
          "",
          "",
          "",
          List.of(),
          BadLines.FAIL);

  /** One observation a line, or the matrix itself. */
  public enum Layout {
    AUTO,
    ENTRIES,
    GRID
  }

  /** The decimal mark. */
  public enum Decimal {
    AUTO,
    POINT,
    COMMA
  }

  /** Whether a file has some part. */
  public enum Presence {
    AUTO,
    YES,
    NO;

    public boolean or(BooleanSupplier guess) {
      return this == AUTO ? guess.getAsBoolean() : this == YES;
    }
  }

  /** What to do with a line that cannot be read. */
  public enum BadLines {
    FAIL,
    SKIP
  }

  /** The row's, the column's and the value's field. */
  public List<String> fields() {
    return List.of(rowField, columnField, valueField);
  }
}
