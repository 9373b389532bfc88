package org.sparkbmc.io;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkbmc.InputException;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Sample;

/** Guesses a delimited file's title, header, layout and labels from a sample. */
final class Sniffer {
  /** The widest file that is taken for entries without a header that says so. */
  private static final int WIDEST_ENTRIES = 8;

  private static final int MANY_RECORDS = 200;

  /** The leading fields from which a wide file is judged. */
  private static final int EXAMINED_FIELDS = 200;

  private final Sample sample;
  private final ReadOptions options;
  private final String source;
  private final Numbers numbers;
  private final int titles;
  private final List<String> first;
  private final List<List<String>> rest;

  Sniffer(Sample sample, ReadOptions options, String source) {
    this.sample = sample;
    this.options = options;
    this.source = source;
    numbers = new Numbers(options.decimal(), options.missing());
    List<List<String>> records = sample.records();
    int skipped = 0;
    while (skipped < records.size() - 1
        && isTitle(records.get(skipped), records.get(skipped + 1), skipped)) {
      skipped++;
    }
    titles = skipped;
    first = records.isEmpty() ? List.of("") : records.get(titles);
    rest =
        records.stream()
            .skip(titles + 1L)
            .filter(
                record -> record.size() == width() && !record.stream().allMatch(String::isEmpty))
            .toList();
  }

  int width() {
    return sample.width();
  }

  private boolean isValue(String field) {
    return Numbers.isNumber(field) || numbers.isGap(field);
  }

  /** Words that do not fill the width, above a line that is not a continuation of them. */
  private boolean isTitle(List<String> record, List<String> next, int position) {
    long filled = record.stream().filter(field -> !field.isEmpty()).count();
    if (filled == 0 || Numbers.isNumber(record.get(0))) {
      return filled == 0
          && (position > 0 || next.stream().skip(1).anyMatch(field -> !isValue(field)));
    }
    boolean words = !isValue(record.get(0));
    boolean aboveHeader =
        next.size() > 1
            && next.stream().skip(1).noneMatch(Numbers::isNumber)
            && next.size() >= width() - 1
            && next.stream().anyMatch(field -> !field.isEmpty());
    boolean looksLikeData = next.size() == width() && !isValue(next.get(0)) && !aboveHeader;
    if (filled == 1 && width() > 1) {
      return words && (record.size() == 1 || !looksLikeData);
    }
    return words
        && (record.size() < width() - 1
            || record.size() > width()
            || (aboveHeader && record.size() != width()));
  }

  /** The records to skip, given whether the first after the titles is a header. */
  List<List<String>> preamble(List<String> header) {
    return List.copyOf(
        sample
            .records()
            .subList(0, Math.min(sample.records().size(), titles + (header.isEmpty() ? 0 : 1))));
  }

  /** The first record as a header. R leaves the row labels' name out, which this puts back. */
  List<String> names() {
    return first.size() == width() - 1 && width() > 2
        ? Stream.concat(Stream.of(""), first.stream()).toList()
        : first;
  }

  private List<String> column(int field) {
    return field < width() ? rest.stream().map(record -> record.get(field)).toList() : List.of();
  }

  private static boolean mostly(List<String> fields, Predicate<String> test) {
    return 2 * fields.stream().filter(test).count() > fields.size();
  }

  /** Whether the first record has only words where the others have values. */
  boolean hasWordHeader() {
    List<String> names = names();
    int[] numeric =
        IntStream.range(0, Math.min(EXAMINED_FIELDS, Math.min(names.size(), width())))
            .filter(f -> mostly(column(f), this::isValue) && !numbers.isGap(names.get(f)))
            .toArray();
    if (rest.isEmpty() || numeric.length == 0) {
      return Fields.recognised(names) >= 2
          || (rest.isEmpty()
              && names.size() > 2
              && names.stream().noneMatch(Numbers::isNumber)
              && !names.stream().allMatch(this::isValue));
    }
    boolean idsRecur =
        IntStream.range(0, Math.min(2, width()))
            .anyMatch(f -> !isValue(names.get(f)) && column(f).contains(names.get(f)));
    long words =
        Arrays.stream(numeric)
            .filter(f -> !isValue(names.get(f)) && !names.get(f).matches("(?i)[-+]?inf(inity)?"))
            .count();
    return (words == numeric.length && !idsRecur)
        || (Fields.recognised(names) >= 2 && words > 0)
        || (words > 1 && 2 * words > numeric.length);
  }

  /** The data records, the first included unless it is a header. */
  private List<List<String>> body() {
    return hasWordHeader()
            || first.size() != width()
            || options.header() == ReadOptions.Presence.YES
        ? rest
        : Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private boolean isId(String field) {
    if (!Numbers.isNumber(field)) {
      return !numbers.isGap(field);
    }
    return field.matches("[-+]?\\d+([.,]0*)?")
        || (field.matches("\\d\\.\\d+[eE]\\+\\d\\d") && Double.parseDouble(field) % 1 == 0);
  }

  /** {@code preferred} settles a file that reads as well either way. */
  ReadOptions.Layout layout(ReadOptions.Layout preferred) {
    if (options.layout() != ReadOptions.Layout.AUTO) {
      return options.layout();
    }
    boolean header = options.header().or(this::hasWordHeader);
    if (options.fields().stream().anyMatch(field -> !field.isEmpty())
        || (header
            && width() > 2
            && Fields.recognised(names()) >= (width() > WIDEST_ENTRIES ? 3 : 2))) {
      return ReadOptions.Layout.ENTRIES;
    }
    return width() >= 3 && !names().get(0).isEmpty() && looksLikeEntries(header, preferred)
        ? ReadOptions.Layout.ENTRIES
        : ReadOptions.Layout.GRID;
  }

  private boolean looksLikeEntries(boolean header, ReadOptions.Layout preferred) {
    List<List<String>> body = body();
    int size = body.size();
    if (mostly(body.stream().map(record -> record.get(1)).toList(), field -> !isValue(field))) {
      return preferred == ReadOptions.Layout.ENTRIES || !header || !isTableOfVariables();
    }
    long withIds =
        body.stream().filter(record -> isId(record.get(0)) && isId(record.get(1))).count();
    long pairs = body.stream().map(record -> record.subList(0, 2)).distinct().count();
    if (width() > WIDEST_ENTRIES
        || withIds < size - size / 100
        || (size >= 12 && 3 * pairs < size)) {
      return false;
    }
    boolean repeats =
        IntStream.range(0, 2)
            .anyMatch(f -> body.stream().map(record -> record.get(f)).distinct().count() < size);
    List<String> extras = body.stream().flatMap(record -> record.stream().skip(3)).toList();
    if (extras.stream().allMatch(String::isEmpty)) {
      return repeats || size >= MANY_RECORDS || preferred == ReadOptions.Layout.ENTRIES;
    }
    if (IntStream.range(3, width())
        .anyMatch(
            f ->
                mostly(
                    body.stream().map(record -> record.get(f)).toList(),
                    field -> !isValue(field) || field.matches("\\d{9,}(\\.\\d*)?")))) {
      return true;
    }
    boolean rowsRepeat = body.stream().map(record -> record.get(0)).distinct().count() < size;
    if (rowsRepeat
        && size >= 20
        && pairs >= 0.95 * size
        && extras.stream().noneMatch(numbers::isGap)
        && preferred == ReadOptions.Layout.AUTO) {
      throw new InputException(
          source
              + " could be entries with "
              + (width() - 3)
              + " extra field(s), or a grid of "
              + width()
              + " columns; settle it with --layout entries or --layout grid");
    }
    return preferred == ReadOptions.Layout.ENTRIES
        && body.stream().flatMap(List::stream).noneMatch(numbers::isGap);
  }

  /**
   * Whether a file with a text in its second field is a grid all the same: each line has its own
   * label, and values that are too many, or too often missing, for one value and its extras.
   */
  private boolean isTableOfVariables() {
    List<List<String>> variables =
        IntStream.range(2, Math.min(width(), EXAMINED_FIELDS))
            .mapToObj(this::column)
            .filter(column -> mostly(column, this::isValue))
            .filter(column -> column.stream().anyMatch(Numbers::isNumber))
            .toList();
    return new HashSet<>(column(0)).size() == rest.size()
        && (variables.size() > WIDEST_ENTRIES - 2
            || variables.stream().filter(column -> column.stream().anyMatch(numbers::isGap)).count()
                > 1);
  }

  boolean gridHasHeader() {
    return options.header().or(() -> hasWordHeader() || hasNumberedHeader());
  }

  /** Column labels that are numbers, as pandas writes them for an array or a pivot table. */
  private boolean hasNumberedHeader() {
    List<String> names = names();
    if (rest.size() < 2 || width() < 3 || names.size() != width()) {
      return false;
    }
    List<String> labels = names.subList(1, width());
    List<String> side = column(0);
    boolean textSide = mostly(side, field -> !isValue(field));
    if (!isValue(names.get(0))) {
      return labels.stream().allMatch(Numbers::isNumber)
          && (Fields.isLabel(names.get(0))
              || (ascends(labels)
                  && (!textSide
                      || (width() > 4
                          && rest.stream().noneMatch(r -> ascends(r.subList(1, width())))))));
    }
    if (names.get(0).isEmpty()) {
      return textSide
          || (ascends(labels)
              && side.stream().allMatch(this::isId)
              && new HashSet<>(side).size() == side.size()
              && (counts(labels, 0)
                  || counts(side, 0)
                  || counts(side, 1)
                  || (labels.size() > 4 && side.size() > 4)));
    }
    return counts(names, 0)
        && rest.stream()
            .noneMatch(record -> record.stream().allMatch(field -> field.matches("\\d+")));
  }

  private static boolean ascends(List<String> fields) {
    return fields.stream().allMatch(field -> field.matches("\\d{1,18}"))
        && IntStream.range(1, fields.size())
            .allMatch(f -> Long.parseLong(fields.get(f)) > Long.parseLong(fields.get(f - 1)));
  }

  private static boolean counts(List<String> fields, int from) {
    return IntStream.range(0, fields.size())
        .allMatch(f -> fields.get(f).equals(Integer.toString(from + f)));
  }

  boolean gridHasLabels() {
    return options
        .rowLabels()
        .or(
            () ->
                width() > 1
                    && (mostly(
                            rest.isEmpty() ? first.subList(0, 1) : column(0),
                            field -> !isValue(field))
                        || (gridHasHeader()
                            && (Fields.isLabel(names().get(0)) || !hasWordHeader())
                            && !Numbers.isNumber(names().get(0))
                            && column(0).stream().noneMatch(numbers::isGap))));
  }

  /** Whether a field has several words in the sample, and no number. */
  boolean holdsOnlyWords(int field) {
    List<String> column = column(field);
    return column.stream().noneMatch(Numbers::isNumber)
        && column.stream()
                .filter(
                    text ->
                        !numbers.isGap(text)
                            && text.codePoints().anyMatch(Character::isLetterOrDigit)
                            && !text.matches("(?i)[-+]?inf(inity)?"))
                .count()
            > 1;
  }

  /** The reader of the values in the given fields. */
  Numbers numbers(IntPredicate fields) {
    List<String> values =
        body().stream()
            .flatMap(record -> IntStream.range(0, width()).filter(fields).mapToObj(record::get))
            .toList();
    try {
      return new Numbers(
          options.decimal() == ReadOptions.Decimal.AUTO
              ? Numbers.detect(values, sample.delimiter())
              : options.decimal(),
          options.missing());
    } catch (BadLine e) {
      throw new InputException(source + ": " + e.getMessage(), e);
    }
  }
}
