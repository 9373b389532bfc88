package org.sparkbmc.io.text;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.io.ReadOptions;
import org.sparkbmc.linalg.Vectors;

/** Reads values and gaps. {@code decimal} is AUTO when a sample had no fractions to tell by. */
public final class Numbers implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Set<String> GAPS =
      Set.of("", "na", "nan", "-nan", "null", "?", "n/a", "#n/a", "<na>", "none", ".", "\\n");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eEdD][-+]?\\d+)?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3}){1,9}(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3}){1,9}(,\\d*)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[-+]?\\d{1,3}([\u00a0\u202f'\u2019]\\d{3}){1,9}([.,]\\d*)?");
  private static final double[] POWERS = Vectors.of(16, power -> Math.pow(10, power));

  private final ReadOptions.Decimal decimal;
  private final Set<String> words;
  private final double[] sentinels;

  public Numbers(ReadOptions.Decimal decimal, List<String> missing) {
    this.decimal = decimal;
    words = missing.stream().map(word -> word.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    sentinels =
        missing.stream()
            .filter(word -> PLAIN.matcher(word).matches())
            .mapToDouble(Numbers::plain)
            .toArray();
  }

  /**
   * Finds the decimal mark from a sample of values.
   *
   * @throws BadLine if a comma could as well separate thousands
   */
  public static ReadOptions.Decimal detect(List<String> values, String delimiter) {
    List<String> commas =
        values.stream().filter(value -> value.indexOf(',') >= 0 && isNumber(value)).toList();
    boolean points =
        values.stream()
            .anyMatch(
                value ->
                    value.indexOf('.') >= 0
                        && isNumber(value)
                        && !POINT_GROUPS.matcher(value).matches());
    if (points || commas.isEmpty()) {
      return points ? ReadOptions.Decimal.POINT : ReadOptions.Decimal.AUTO;
    }
    if (commas.stream().anyMatch(value -> !COMMA_GROUPS.matcher(value).matches())) {
      return ReadOptions.Decimal.COMMA;
    }
    if (commas.stream().anyMatch(value -> value.indexOf(',') != value.lastIndexOf(','))) {
      return ReadOptions.Decimal.POINT;
    }
    if (delimiter.equals(";")) {
      return ReadOptions.Decimal.COMMA;
    }
    throw ambiguous(commas.get(0));
  }

  private static BadLine ambiguous(String text) {
    return new BadLine(
        "the comma in "
            + Records.excerpt(text)
            + " may mark decimals or thousands; settle it with --decimal comma or --decimal point");
  }

  /** Whether the text is a number under either decimal mark. */
  public static boolean isNumber(String text) {
    if (text.isEmpty() || Character.isLetter(text.charAt(0))) {
      return false;
    }
    String tidy = tidy(text);
    return PLAIN.matcher(tidy.replace(',', '.')).matches()
        || COMMA_GROUPS.matcher(tidy).matches()
        || POINT_GROUPS.matcher(tidy).matches();
  }

  public boolean isGap(String text) {
    String lower = tidy(text).toLowerCase(Locale.ROOT);
    return GAPS.contains(lower) || words.contains(lower);
  }

  private static String tidy(String text) {
    if (text.chars().allMatch(c -> c > ' ' && c < 128 && c != '\'')) {
      return text;
    }
    String signed = text.replace('\u2212', '-');
    return (SPACE_GROUPS.matcher(signed).matches() ? signed.replaceAll("[^-+\\d.,]", "") : signed)
        .replace('\u00a0', ' ')
        .strip();
  }

  /** Returns the field's value, or NaN for a gap. Short plain decimals take a fast, exact path. */
  public double read(Records record, int field) {
    byte[] bytes = record.bytes();
    int from = record.start(field);
    int to = record.end(field);
    boolean negative = from < to && bytes[from] == '-';
    int mark = decimal == ReadOptions.Decimal.COMMA ? ',' : '.';
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      if (bytes[at] == mark && point < 0) {
        point = digits;
      } else if (bytes[at] >= '0' && bytes[at] <= '9' && ++digits < POWERS.length) {
        mantissa = 10 * mantissa + (bytes[at] - '0');
      } else {
        return read(record.get(field));
      }
    }
    if (digits == 0) {
      return from == to ? Double.NaN : read(record.get(field));
    }
    return checked((negative ? -mantissa : mantissa) / POWERS[point < 0 ? 0 : digits - point]);
  }

  public double read(String typed) {
    if (isGap(typed)) {
      return Double.NaN;
    }
    String text = withPoint(tidy(typed));
    if (!PLAIN.matcher(text).matches()) {
      throw new BadLine(
          Records.excerpt(typed)
              + " is not a finite number"
              + (isNumber(typed)
                  ? " with this file's decimal mark (see --decimal)"
                  : " (use --missing if it marks a gap)"));
    }
    double value = checked(plain(text));
    if (Math.abs(value) > Frames.LARGEST_VALUE) {
      throw new BadLine(Records.excerpt(typed) + " is beyond the limit of " + Frames.LARGEST_VALUE);
    }
    return value;
  }

  private String withPoint(String text) {
    if (decimal == ReadOptions.Decimal.COMMA) {
      return (POINT_GROUPS.matcher(text).matches() ? text.replace(".", "") : text)
          .replace(',', '.');
    }
    if (text.indexOf(',') < 0) {
      return text;
    }
    boolean groups = COMMA_GROUPS.matcher(text).matches();
    if (groups && decimal == ReadOptions.Decimal.AUTO && text.indexOf('.') < 0) {
      throw ambiguous(text);
    }
    return groups
        ? text.replace(",", "")
        : decimal == ReadOptions.Decimal.AUTO ? text.replace(',', '.') : text;
  }

  private static double plain(String text) {
    return Double.parseDouble(text.replace('d', 'e').replace('D', 'e'));
  }

  /** Returns NaN for a sentinel. */
  public double checked(double value) {
    for (double sentinel : sentinels) {
      if (value == sentinel) {
        return Double.NaN;
      }
    }
    return value;
  }
}
