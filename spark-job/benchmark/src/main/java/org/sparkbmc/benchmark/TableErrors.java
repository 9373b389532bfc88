package org.sparkbmc.benchmark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Scores a filled table against the whole one. The files have a header and no quotes. */
final class TableErrors {
  private TableErrors() {}

  /**
   * "error" is each number's RMSE in its gaps over its standard deviation, and "wrong" is each
   * category's share of wrong fills; both are averaged over the columns.
   */
  static Figures of(String truth, String shown, String filled) {
    try (BufferedReader wholeLines = Files.newBufferedReader(Path.of(truth));
        BufferedReader shownLines = Files.newBufferedReader(Path.of(shown));
        BufferedReader filledLines = Files.newBufferedReader(Path.of(filled))) {
      int width = cells(wholeLines.readLine()).length;
      shownLines.readLine();
      filledLines.readLine();
      List<SummaryStatistics> values =
          Stream.generate(SummaryStatistics::new).limit(width).toList();
      List<SummaryStatistics> losses =
          Stream.generate(SummaryStatistics::new).limit(width).toList();
      for (String line = wholeLines.readLine(); line != null; line = wholeLines.readLine()) {
        String[] whole = cells(line);
        String[] gaps = cells(shownLines.readLine());
        String[] fills = cells(filledLines.readLine());
        for (int c = 0; c < width; c++) {
          double value = NumberUtils.toDouble(whole[c], Double.NaN);
          if (!Double.isNaN(value)) {
            values.get(c).addValue(value);
          }
          if (gaps[c].isEmpty() && !whole[c].isEmpty()) {
            losses.get(c).addValue(loss(whole[c], value, fills[c]));
          }
        }
      }
      SummaryStatistics errors = new SummaryStatistics();
      SummaryStatistics wrong = new SummaryStatistics();
      for (int c = 0; c < width; c++) {
        if (values.get(c).getN() > 0) {
          errors.addValue(
              Math.sqrt(losses.get(c).getMean() / values.get(c).getPopulationVariance()));
        } else {
          wrong.addValue(losses.get(c).getMean());
        }
      }
      return Figures.none().with("error", errors.getMean()).with("wrong", wrong.getMean());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double loss(String truth, double number, String fill) {
    if (Double.isNaN(number)) {
      return truth.equals(fill) ? 0 : 1;
    }
    return Math.pow(Double.parseDouble(fill) - number, 2);
  }

  private static String[] cells(String line) {
    return line.split(",", -1);
  }
}
