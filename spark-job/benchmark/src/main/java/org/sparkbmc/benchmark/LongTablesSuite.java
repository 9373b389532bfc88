package org.sparkbmc.benchmark;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sparkbmc.linalg.Vectors;

/** How the time of {@code complete} grows with a table's rows, and what its sample costs. */
record LongTablesSuite(Bench bench) {
  private static final int COLUMNS = 20;
  private static final int FEWEST_ROWS = 100_000;
  private static final int MOST_ROWS = Integer.getInteger("bmc.rows", 10_000_000);

  /** The longest table that is also fitted whole, to show what the sample costs. */
  private static final int WHOLE_FIT = Integer.getInteger("bmc.whole", 1_000_000);

  private static final double HIDDEN = 0.3;

  void run() throws IOException {
    Bench.table(
        "Generated tables of 20 columns with 30% hidden",
        "Rows",
        "Sample",
        "Rows fitted",
        "Error",
        "Fit (s)",
        "Whole process (s)",
        "Seconds a million rows",
        "Heap (MB)");
    for (int rows = FEWEST_ROWS; rows <= MOST_ROWS; rows *= 10) {
      generate(rows);
      measure(rows, "auto");
      if (rows <= WHOLE_FIT) {
        measure(rows, rows);
      }
    }
    for (String name : List.of("long.csv", "long-shown.csv", "long-filled.csv")) {
      Files.deleteIfExists(Path.of(bench.scratch(name)));
    }
  }

  private void measure(int rows, Object sample) {
    String shown = bench.scratch("long-shown.csv");
    String filled = bench.scratch("long-filled.csv");
    Figures run =
        Processes.contender(
            "command", "complete", shown, "--output", filled, "--sample-rows", sample);
    Bench.row(
        rows,
        sample,
        (long) run.get("fittedRows"),
        TableErrors.of(bench.scratch("long.csv"), shown, filled).get("error"),
        run.get("fitSeconds"),
        run.get("processSeconds"),
        1e6 * run.get("processSeconds") / rows,
        run.get("heapMb"));
  }

  private void generate(int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    double[] loadings = Vectors.of(3 * COLUMNS, unused -> random.nextGaussian() / 2);
    try (Writer whole = Files.newBufferedWriter(Path.of(bench.scratch("long.csv")));
        Writer shown = Files.newBufferedWriter(Path.of(bench.scratch("long-shown.csv")))) {
      String header =
          IntStream.range(0, COLUMNS).mapToObj(c -> "v" + c).collect(Collectors.joining(","));
      whole.write(header);
      shown.write(header);
      for (int row = 0; row < rows; row++) {
        double[] causes = Vectors.of(3, unused -> random.nextGaussian());
        for (int c = 0; c < COLUMNS; c++) {
          double z = 0.2 * random.nextGaussian();
          for (int k = 0; k < causes.length; k++) {
            z += loadings[3 * c + k] * causes[k];
          }
          String separator = c == 0 ? "\n" : ",";
          String cell = separator + Math.rint(1000 * bend(c, z)) / 1000;
          whole.write(cell);
          shown.write(random.nextDouble() < HIDDEN ? separator : cell);
        }
      }
    }
  }

  /** Straight, skewed, folded and periodic columns, each kind in a unit of its own. */
  private static double bend(int column, double z) {
    return switch (column % 4) {
      case 0 -> 100 + 15 * z;
      case 1 -> Math.exp(z / 2);
      case 2 -> 5 * Math.abs(z);
      default -> Math.sin(2 * z);
    };
  }
}
