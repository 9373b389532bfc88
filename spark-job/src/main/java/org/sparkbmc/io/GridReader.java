package org.sparkbmc.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.text.Csv;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Sample;
import org.sparkbmc.io.text.Scan;

/** Reads delimited text that holds the matrix itself. */
final class GridReader {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

  private GridReader() {}

  static MatrixFile.Grid read(Source source, Sample sample, Sniffer sniffer) throws IOException {
    List<String> names = sniffer.gridHasHeader() ? sniffer.names() : List.of();
    if (!names.isEmpty() && names.size() != sniffer.width()) {
      throw new InputException(
          source.name()
              + " has "
              + names.size()
              + " names in its header and "
              + sniffer.width()
              + " fields in its lines");
    }
    GridFields fields = fields(sample, sniffer, names);
    if (fields.columns() == 0) {
      throw source.empty();
    }
    Numbers numbers = sniffer.numbers(f -> !fields.isText(f));
    Scan.Result<MatrixFile.Lines> result =
        source.scan(
            sample.delimiter(), sniffer.preamble(names), file -> new GridParser(fields, numbers));
    source.understood(
        String.format(
            Locale.ROOT,
            "a %s-separated grid of %,d columns, %s a header and %s row labels",
            sample.delimiterName(),
            fields.columns(),
            names.isEmpty() ? "without" : "with",
            fields.labelled() ? "with" : "without"),
        result.total());
    List<String> ignored =
        Arrays.stream(fields.texts()).skip(fields.labelled() ? 1 : 0).mapToObj(names::get).toList();
    if (!ignored.isEmpty()) {
      source
          .observer()
          .warn(
              "text is left out of the fit, and is not filled: "
                  + Records.excerpt(String.join(", ", ignored)));
    }
    warnOfTotals(source, result.parts(), names, fields);
    return new MatrixFile.Grid(
        result.parts(),
        result.offsets(),
        result.total(),
        names.stream().limit(fields.width()).map(Csv::unguard).toList(),
        fields);
  }

  /** A spreadsheet's sums look like any other line or column, and only their label tells. */
  private static void warnOfTotals(
      Source source, Shards<MatrixFile.Lines> parts, List<String> names, GridFields fields) {
    Stream<String> labels =
        fields.labelled()
            ? parts.map(lines -> lastLabel(lines, fields)).collect("look for totals").stream()
            : Stream.empty();
    Stream.concat(
            labels,
            Arrays.stream(fields.values()).filter(f -> f < names.size()).mapToObj(names::get))
        .filter(TOTAL.asMatchPredicate())
        .distinct()
        .forEach(
            label ->
                source
                    .observer()
                    .warn(
                        "'"
                            + label
                            + "' in "
                            + source.name()
                            + " is read as data; if it sums the rest, remove it"));
  }

  private static String lastLabel(MatrixFile.Lines lines, GridFields fields) {
    String[] texts = lines.texts();
    return texts.length == 0 ? "" : texts[texts.length - fields.texts().length];
  }

  private static GridFields fields(Sample sample, Sniffer sniffer, List<String> names) {
    // A last column without a name is a delimiter at the end of each line.
    boolean trailing =
        names.size() > 2
            && names.get(names.size() - 1).isEmpty()
            && sample.records().stream()
                .allMatch(record -> record.get(record.size() - 1).isEmpty());
    int width = sniffer.width() - (trailing ? 1 : 0);
    boolean labelled = sniffer.gridHasLabels();
    int first = labelled ? 1 : 0;
    // Without a header to name it, or among more of its kind than values, text is a fault.
    int[] words =
        IntStream.range(1, names.isEmpty() ? 0 : width).filter(sniffer::holdsOnlyWords).toArray();
    boolean carried = 2 * words.length <= width - first;
    return new GridFields(
        width,
        labelled,
        IntStream.concat(
                IntStream.range(0, first), carried ? Arrays.stream(words) : IntStream.empty())
            .toArray());
  }
}
