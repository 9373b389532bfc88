package org.sparkbmc.benchmark;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.sparkbmc.linalg.Matrix;

/** One {@code gamp} iteration against the machine's rate for matrix products. */
record DenseSuite(Bench bench) {
  private static final int ROWS = 1000;
  private static final int COLUMNS = 20_000;
  private static final int PRODUCTS = 30;

  void run() {
    String input = bench.scratch("dense.csv");
    Bench.command(
        "generate",
        "--output",
        input,
        "--truth",
        bench.scratch("dense-truth"),
        "--rows",
        ROWS,
        "--columns",
        COLUMNS,
        "--rank",
        50,
        "--density",
        0.1);
    SparkContext spark = new SparkContext(Sparks.conf(Sparks.CORES));
    List<Figures> runs =
        bench.compare(
            List.of(
                () -> {
                  Traffic traffic = new Traffic(spark);
                  Bench.command(
                      "fit",
                      input,
                      "--model",
                      bench.scratch("model"),
                      "--solver",
                      "gamp",
                      "--holdout",
                      0,
                      "--max-iterations",
                      16);
                  return traffic.lastIterations(1);
                },
                DenseSuite::products));
    spark.stop();
    Bench.table(
        "gamp at M = 1,000 and N = 20,000, counted as 3M²N operations",
        "Measure",
        "gamp",
        "dgemm",
        "Ratio");
    Bench.ratio(
        "GFLOPS on " + Sparks.CORES + " cores",
        3e-9 * ROWS * ROWS * COLUMNS / runs.get(0).get("iterationSeconds"),
        2e-9 * ROWS * ROWS * ROWS * PRODUCTS * Sparks.CORES / runs.get(1).seconds());
    Traffic.print("that", runs.get(0));
  }

  private static Figures products() {
    Matrix factor = Matrix.of(ROWS, ROWS, (i, j) -> Math.sin(i + 2.0 * j));
    return Figures.timed(
        () ->
            IntStream.range(0, Sparks.CORES)
                .parallel()
                .forEach(
                    core -> {
                      Matrix product = Matrix.zeros(ROWS, ROWS);
                      IntStream.range(0, PRODUCTS)
                          .forEach(unused -> factor.timesInto(factor, product));
                    }));
  }
}
