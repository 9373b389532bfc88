package org.sparkbmc.io;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.io.text.Records;

/** Finds the row's, the column's and the value's field by name or position. */
final class Fields {
  private static final List<Pattern> KNOWN =
      Stream.of(
              "(user|row|customer|member|reader|subject|sample|person|u|i)(id|idx|index|name)?",
              "(item|col|column|movie|film|product|book|song|track|article|snp|j)(id|idx|index|name)?|isbn|asin|iid",
              "(book|movie|user)?(rating|value|score|val|stars|prediction)s?")
          .map(Pattern::compile)
          .toList();
  private static final Pattern LABEL =
      Pattern.compile(
          "|unnamed0|id|index|name|label|time|timestamp|date|datetime|station|sensor|gene|rownames");
  private static final List<String> OPTIONS =
      List.of("--row-field", "--column-field", "--value-field");

  private Fields() {}

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** Whether a header's first name says that the field labels the rows. */
  static boolean isLabel(String name) {
    return LABEL.matcher(plain(name)).matches() || KNOWN.get(0).matcher(plain(name)).matches();
  }

  /** The first field with a usual name for the role (0 row, 1 column, 2 value), or -1. */
  static int recognise(List<String> names, int role) {
    return IntStream.range(0, Math.min(names.size(), 100))
        .filter(f -> KNOWN.get(role).matcher(plain(names.get(f))).matches())
        .findFirst()
        .orElse(-1);
  }

  static long recognised(List<String> names) {
    return IntStream.range(0, 3).filter(role -> recognise(names, role) >= 0).count();
  }

  /**
   * Picks {@code roles} fields: as the options say, else by their usual names, else in order.
   *
   * @param names the header, or nothing
   */
  static int[] choose(
      List<String> names, int width, int roles, ReadOptions options, String source) {
    int[] chosen =
        IntStream.range(0, roles)
            .map(
                role ->
                    options.fields().get(role).isEmpty()
                        ? -1
                        : named(
                            options.fields().get(role), names, width, OPTIONS.get(role), source))
            .toArray();
    IntPredicate free = field -> Arrays.stream(chosen).noneMatch(taken -> taken == field);
    for (int role = 0; role < roles; role++) {
      // One known name of an id is no reason to turn the matrix round.
      boolean trusted = role == 2 || (recognise(names, 0) >= 0 && recognise(names, 1) >= 0);
      if (chosen[role] < 0 && trusted && free.test(recognise(names, role))) {
        chosen[role] = recognise(names, role);
      }
    }
    int index = !names.isEmpty() && names.get(0).isEmpty() && width > roles ? 1 : 0;
    for (int role = 0; role < roles; role++) {
      if (chosen[role] < 0) {
        chosen[role] = IntStream.iterate(index, f -> f + 1).filter(free).findFirst().orElseThrow();
      }
    }
    if (Arrays.stream(chosen).distinct().count() < roles) {
      throw new InputException(String.join(", ", OPTIONS) + " must name different fields");
    }
    return chosen;
  }

  static int named(String typed, List<String> names, int width, String option, String source) {
    int field =
        names.contains(typed)
            ? names.indexOf(typed)
            : IntStream.range(0, names.size())
                .filter(f -> names.get(f).equalsIgnoreCase(typed))
                .findFirst()
                .orElse(typed.matches("\\d{1,7}") ? Integer.parseInt(typed) - 1 : -1);
    if (field < 0 || field >= width) {
      throw new InputException(
          option
              + ": "
              + source
              + " has no field '"
              + typed
              + "'; it has "
              + (names.isEmpty()
                  ? "no header, and positions 1 to " + width
                  : Records.excerpt(String.join(", ", names)))
              + Names.suggestion(typed, names));
    }
    return field;
  }
}
