package org.sparkbmc.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.ReadOptions;

/**
 * The first records of a delimited file, from which its form is guessed.
 *
 * @param records without blank lines and comments
 * @param width the usual number of fields
 */
public record Sample(String delimiter, List<List<String>> records, int width) {
  private static final int MOST_RECORDS = 2000;
  private static final int ENOUGH_BYTES = 1 << 18;
  private static final int FEWEST_RECORDS = 12;
  private static final int MOST_FIELDS = 500_000;

  /** Records and fields that judge a delimiter. */
  private static final int JUDGED = 100;

  /** In order of preference: the rarer a character is in text, the surer it is as a delimiter. */
  private static final List<Map.Entry<String, String>> DELIMITERS =
      List.of(
          Map.entry("tab", "\t"),
          Map.entry("::", "::"),
          Map.entry("semicolon", ";"),
          Map.entry("comma", ","),
          Map.entry("pipe", "|"),
          Map.entry("space", Records.SPACES));

  /** Reads a sample with the given delimiter, or with the one that explains the file best. */
  public static Sample of(Storage storage, TextFile file, ReadOptions options) throws IOException {
    return read(
        storage,
        file,
        options.delimiter().isEmpty()
            ? guess(storage, file, options)
            : delimiter(options.delimiter()),
        options,
        MOST_RECORDS);
  }

  private static String guess(Storage storage, TextFile file, ReadOptions options)
      throws IOException {
    String best = ",";
    double bestScore = 0;
    for (Map.Entry<String, String> candidate : DELIMITERS) {
      double score =
          read(storage, file, candidate.getValue(), options, JUDGED)
              .score(new Numbers(options.decimal(), options.missing()));
      if (score > 1.1 * bestScore) {
        best = candidate.getValue();
        bestScore = score;
      }
    }
    return best;
  }

  private static String delimiter(String typed) {
    String delimiter =
        DELIMITERS.stream()
            .filter(known -> known.getKey().equals(typed))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(typed.equals("\\t") ? "\t" : typed);
    if (!delimiter.matches("[\\p{ASCII}&&[^\"\r\n]]{1,2}")) {
      throw new InputException(
          "--delimiter takes one or two ASCII characters, or tab, comma, semicolon, pipe or space;"
              + " not '"
              + typed
              + "'");
    }
    return delimiter;
  }

  public String delimiterName() {
    return DELIMITERS.stream()
        .filter(known -> known.getValue().equals(delimiter))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse("'" + delimiter + "'");
  }

  private static Sample read(
      Storage storage, TextFile file, String delimiter, ReadOptions options, int most)
      throws IOException {
    List<List<String>> all = new ArrayList<>();
    List<List<String>> marked = new ArrayList<>();
    try (InputStream in = file.open(storage)) {
      Records records = new Records(in, delimiter);
      try {
        for (int line = 0; line < options.skipLines(); line++) {
          records.skipLine();
        }
        long fields = 0;
        while (all.size() < most
            && (all.size() < FEWEST_RECORDS || records.bytesRead() < ENOUGH_BYTES)
            && (all.size() < 3 || fields < MOST_FIELDS)
            && records.next()) {
          if (records.isMarked()
              ? marked.size() < most
              : records.size() > 1 || !records.isEmpty()) {
            (records.isMarked() ? marked : all).add(records.all());
          }
          fields += records.size();
        }
      } catch (BadLine e) {
        throw new InputException(
            file.name() + ", line " + records.line() + ": " + e.getMessage(), e);
      }
    }
    // Where lines that start with # outnumber the rest and hold numbers, they are the data.
    List<List<String>> data =
        marked.stream()
            .filter(record -> record.size() > 2 && Numbers.isNumber(record.get(2)))
            .toList();
    if (all.size() <= 1 && data.size() > all.size()) {
      all.addAll(data);
    }
    return new Sample(delimiter, all, usualWidth(all));
  }

  /** The commonest width among records of several fields; of two equally common, the wider. */
  private static int usualWidth(List<List<String>> records) {
    Map<Integer, Long> counts =
        records.stream()
            .filter(record -> record.size() > 1 || Numbers.isNumber(record.get(0)))
            .collect(Collectors.groupingBy(List::size, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(1);
  }

  /** High when the records agree in width and hold many values. */
  private double score(Numbers numbers) {
    List<List<String>> usual = records.stream().filter(record -> record.size() == width).toList();
    if (width == 1) {
      return 0;
    }
    double values =
        usual.stream()
            .mapToLong(
                record ->
                    record.stream()
                        .limit(JUDGED)
                        .filter(field -> Numbers.isNumber(field) || numbers.isGap(field))
                        .count())
            .average()
            .orElse(0);
    return Math.pow((double) usual.size() / records.size(), 2) * (1 + values);
  }
}
