package org.sparkbmc.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.ml.recommendation.ALSModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkbmc.ml.MatrixCompleter;
import org.sparkbmc.ml.MatrixCompletionModel;
import org.sparkbmc.solver.Bounds;

/**
 * Generated ratings in the shape of MovieLens 25M, and a tenth of them. Each fit has its own JVM.
 */
record LargeSuite(Bench bench) {
  private static final double NOISE = 0.8;
  private static final int RANK = 10;

  /** ALS is given the true rank, and the regParam that is best on the test set. */
  private static final double BEST_RIDGE = 0.03;

  private static final Bounds UNCLIPPED = new Bounds(-100, 100);

  /** Whether to time top-N lists after the fit. */
  enum Work {
    FIT,
    FIT_AND_RANK
  }

  void run() throws IOException {
    String large = generate("large", 162_000, 59_000, 25_000_000);
    String tenth = generate("tenth", 16_200, 59_000, 2_500_000);
    List<Figures> runs =
        bench.compare(
            List.of(
                () -> Processes.contender("large", large, Sparks.CORES, Work.FIT_AND_RANK),
                () -> Processes.contender("large-als", large, 5 * Sparks.CORES),
                () -> Processes.contender("large", tenth, Sparks.CORES, Work.FIT),
                () -> Processes.contenderOnOneCore("large", large, 1, Work.FIT)));
    Figures ours = runs.get(0);
    Bench.table(
        "25 million generated ratings; the rank found is " + (int) ours.get("rank"),
        "Measure",
        "spark-bmc",
        "Baseline",
        "Ratio");
    Bench.ratio("RMSE, beside the noise put in", ours.get("rmse"), NOISE);
    Bench.ratio("RMSE, beside ALS", ours.get("rmse"), runs.get(1).get("rmse"));
    Bench.ratio("Fit, beside ALS (s)", ours.seconds(), runs.get(1).seconds());
    Bench.ratio("Peak heap, beside ALS (MB)", ours.get("heapMb"), runs.get(1).get("heapMb"));
    Bench.ratio(
        "Top 10 for all users, beside ALS (s)",
        ours.get("topSeconds"),
        runs.get(1).get("topSeconds"));
    Bench.ratio(
        "An iteration, beside a tenth of the ratings (s)",
        ours.get("iterationSeconds"),
        runs.get(2).get("iterationSeconds"));
    Bench.ratio(
        "Peak heap, beside a tenth of the ratings (MB)",
        ours.get("heapMb"),
        runs.get(2).get("heapMb"));
    Bench.ratio(
        "Fit on one core, beside all " + Sparks.CORES + " (s)",
        runs.get(3).seconds(),
        ours.seconds());
    Traffic.print("lowrank on 25 million ratings", ours);
  }

  private String generate(String name, int rows, int columns, long observations)
      throws IOException {
    String path = bench.scratch(name);
    if (!Files.exists(Path.of(path))) {
      Processes.contender(
          "command",
          "generate",
          "--output",
          path,
          "--test",
          path + "-test",
          "--rows",
          rows,
          "--columns",
          columns,
          "--observations",
          observations,
          "--rank",
          RANK,
          "--noise",
          NOISE,
          "--skewed");
      // ALS takes only whole numbers as ids.
      try (SparkSession spark = Sparks.session(Sparks.CORES)) {
        for (String part : List.of(path, path + "-test")) {
          spark
              .read()
              .parquet(part)
              .selectExpr("int(row) user", "int(column) item", "value rating")
              .write()
              .mode("overwrite")
              .parquet(part + "-typed");
        }
      }
    }
    return path;
  }

  static Figures ours(String path, int cores, Work work) throws IOException {
    try (SparkSession spark = Sparks.session(cores)) {
      Dataset<Row> training = spark.read().parquet(path + "-typed");
      List<MatrixCompletionModel> fitted = new ArrayList<>();
      Traffic traffic = new Traffic(spark.sparkContext());
      Figures figures =
          Figures.timed(() -> fitted.add(new MatrixCompleter().fit(training)))
              .with("heapMb", Contender.peakHeapMb());
      MatrixCompletionModel model = fitted.get(0);
      figures
          .with(traffic.lastIterations(2))
          .with("rank", model.rank())
          .with("rmse", Sparks.rmse(model, spark.read().parquet(path + "-test-typed"), UNCLIPPED));
      return work == Work.FIT
          ? figures
          : figures.with("topSeconds", drain(() -> model.recommendForAllUsers(10)));
    }
  }

  static Figures als(String path, int blocks) throws IOException {
    try (SparkSession spark = Sparks.session(Sparks.CORES)) {
      Dataset<Row> training = spark.read().parquet(path + "-typed");
      List<ALSModel> fitted = new ArrayList<>();
      Figures figures =
          Figures.timed(
                  () ->
                      fitted.add(
                          Sparks.als(blocks).setRank(RANK).setRegParam(BEST_RIDGE).fit(training)))
              .with("heapMb", Contender.peakHeapMb());
      figures.with(
          "rmse",
          Sparks.rmse(fitted.get(0), spark.read().parquet(path + "-test-typed"), UNCLIPPED));
      return figures.with("topSeconds", drain(() -> fitted.get(0).recommendForAllUsers(10)));
    }
  }

  private static double drain(Supplier<Dataset<Row>> lists) {
    return Figures.timed(() -> lists.get().write().format("noop").mode("overwrite").save())
        .seconds();
  }
}
