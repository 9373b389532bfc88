package org.sparkbmc.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.sparkbmc.engine.store.Json;
import org.sparkbmc.report.Report;

/**
 * The paper's first experiment: how often, and how soon, clean matrices of each rank are recovered.
 */
record RankSweep(Bench bench, int trials) {
  private static final int SIZE = 500;

  /** The paper's bar for the relative error. The truth has variance 1, so that is the RMSE. */
  private static final double RECOVERED = 1e-2;

  /** One rank's trials. */
  public record Point(int rank, double success, double seconds) {}

  /** One share of observed cells; {@code limit} solves k(M + N − k) = observations. */
  public record Sweep(double share, int limit, List<Point> points) {}

  void run() throws IOException {
    SparkContext spark = new SparkContext(Sparks.conf(Sparks.CORES));
    Bench.table(
        "gamp on clean 500 × 500 matrices",
        "Observed",
        "Rank",
        "Trials",
        "Success rate",
        "Seconds");
    List<Sweep> sweeps = List.of(sweep(0.2, 25, 45, 48, 52), sweep(0.5, 75, 130, 138, 146));
    spark.stop();
    try (InputStream page = RankSweep.class.getResourceAsStream("curves.html")) {
      String html =
          new String(requireNonNull(page).readAllBytes(), UTF_8)
              .replace("/* sweeps */", Json.PLAIN.writeValueAsString(sweeps))
              .replace("/* charts */", Report.chartLibrary());
      System.out.println(
          "\nThe curves are in " + Files.writeString(bench.output().resolve("curves.html"), html));
    }
  }

  private Sweep sweep(double share, int... ranks) {
    int limit = (int) (SIZE * (1 - Math.sqrt(1 - share)));
    // At the limit the cells do not determine the matrix, and a fit only runs out of iterations.
    return new Sweep(
        share,
        limit,
        Arrays.stream(ranks)
            .mapToObj(rank -> point(share, rank, rank < limit ? trials : 1))
            .toList());
  }

  private Point point(double share, int rank, int count) {
    List<Figures> fits =
        IntStream.range(0, count)
            .mapToObj(
                seed -> {
                  Bench.command(
                      "generate",
                      "--output",
                      bench.scratch("clean.csv"),
                      "--rows",
                      SIZE,
                      "--columns",
                      SIZE,
                      "--rank",
                      rank,
                      "--density",
                      share,
                      "--seed",
                      seed);
                  return Bench.command(
                      "fit",
                      bench.scratch("clean.csv"),
                      "--test",
                      bench.scratch("clean-truth.csv"),
                      "--model",
                      bench.scratch("model"),
                      "--solver",
                      "gamp",
                      "--holdout",
                      0,
                      "--max-iterations",
                      500);
                })
            .toList();
    Point point =
        new Point(
            rank,
            (double) fits.stream().filter(fit -> fit.get("rmse") < RECOVERED).count() / count,
            Figures.median(fits).get("fitSeconds"));
    Bench.row(Math.round(100 * share) + "%", rank, count, point.success(), point.seconds());
    return point;
  }
}
