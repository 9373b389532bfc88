package org.sparkbmc.io.text;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Writes CSV as RFC 4180 has it. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe, which {@link #unguard} takes off again; numbers are left alone.
 */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)'*[=+\\-@\t\r].*");
  private static final Pattern NUMBER =
      Pattern.compile("[-+](\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private Csv() {}

  private static boolean needsGuard(String text) {
    return !text.isEmpty()
        && "'=+-@\t\r".indexOf(text.charAt(0)) >= 0
        && FORMULA.matcher(text).matches()
        && !NUMBER.matcher(text).matches();
  }

  public static String unguard(String text) {
    return text.startsWith("'") && needsGuard(text.substring(1)) ? text.substring(1) : text;
  }

  /** Appends one line. A NaN is a gap, and is left empty. */
  public static void line(List<?> fields, StringBuilder out) {
    for (int f = 0; f < fields.size(); f++) {
      Object field = fields.get(f);
      out.append(f == 0 ? "" : ",")
          .append(
              field instanceof String text
                  ? text(text)
                  : field instanceof Double value ? number(value) : field);
    }
    out.append('\n');
  }

  /** Text that reads back as the same double; a whole number has no fraction. */
  public static String number(double value) {
    return Double.isNaN(value)
        ? ""
        : value == Math.rint(value) && Math.abs(value) < 1e15
            ? Long.toString((long) value)
            : Double.toString(value);
  }

  private static String text(String raw) {
    String text = needsGuard(raw) ? "'" + raw : raw;
    boolean quote = !text.isEmpty() && ("#% ".indexOf(text.charAt(0)) >= 0 || text.endsWith(" "));
    for (int i = 0; i < text.length() && !quote; i++) {
      quote = text.charAt(i) < ' ' || ",\";|".indexOf(text.charAt(i)) >= 0;
    }
    return quote ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
