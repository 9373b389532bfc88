package org.sparkbmc.engine.fit;

import java.util.Locale;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.spark.Shards;

/** Whether a solver fits the driver and the executors, judged before the work starts. */
record Capacity(SparkContext spark, long rows, long columns, int blocks, Settings settings) {
  /** LAPACK indexes its workspace of 2M² numbers with an int. */
  private static final int LARGEST_DENSE = 32_000;

  /** What Spark itself needs in a heap. */
  private static final double RESERVED = 300 << 20;

  /** The width at which {@code lowrank} starts. */
  private static final int WIDTH = 32;

  /** One block's statistics. */
  private double statistics(Method method) {
    return method == Method.LOWRANK
        ? 4.0 * rows * 3 * WIDTH
        : 4.0 * rows * rows * settings.components;
  }

  private double results(Method method) {
    return statistics(method) * Math.min(blocks, Shards.FAN_IN);
  }

  /** GAMP keeps the means of three iterations, and two more of the best one. */
  private double means(Method method) {
    return method == Method.GAMP ? 40.0 * rows * columns : 0;
  }

  private double driver(Method method) {
    double own =
        method == Method.LOWRANK
            ? 4.0 * rows * 24 * WIDTH
            : 8.0 * rows * rows * (7 + 3 * settings.components);
    double tasks =
        spark.isLocal()
            ? means(method) + 4 * statistics(method) * Math.min(blocks, spark.defaultParallelism())
            : 0;
    return RESERVED + own + 2 * results(method) + tasks;
  }

  /** Says why the solver will not fit, if it will not. */
  Optional<String> obstacle(Method method) {
    String subject =
        String.format(
            Locale.ROOT,
            "the solver %s on a matrix of about %,d by %,d",
            Names.of(method),
            rows,
            columns);
    String alternative = method == Method.LOWRANK ? "" : ", or use --solver lowrank";
    long heap = Runtime.getRuntime().maxMemory();
    if (method != Method.LOWRANK && rows > LARGEST_DENSE) {
      return Optional.of(
          subject
              + " would need "
              + Names.bytes(driver(method))
              + " of driver memory, and a dense covariance has at most 32,000 rows; use --solver"
              + " lowrank");
    }
    if (driver(method) > heap) {
      return Optional.of(
          subject
              + " needs "
              + Names.bytes(driver(method))
              + " of driver memory, and there is "
              + Names.bytes(heap)
              + "; raise --driver-memory (spark.driver.memory)"
              + alternative);
    }
    long limit = spark.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    // Besides the statistics, each task sends its metrics and two small tables of hashes.
    double sent = 1.05 * results(method) + 200_000.0 * Math.min(blocks, Shards.FAN_IN);
    if (limit > 0 && sent > limit) {
      return Optional.of(
          subject
              + " sends "
              + Names.bytes(sent)
              + " to the driver in each iteration, and the limit is "
              + Names.bytes(limit)
              + "; raise spark.driver.maxResultSize"
              + alternative);
    }
    long executor = spark.getConf().getSizeAsMb("spark.executor.memory", "1g") << 20;
    double task = RESERVED + 8 * statistics(method) + means(method) / blocks;
    if (!spark.isLocal() && task > executor) {
      return Optional.of(
          subject
              + " needs "
              + Names.bytes(task)
              + " in each executor, and there is "
              + Names.bytes(executor)
              + "; raise spark.executor.memory or --partitions"
              + alternative);
    }
    return Optional.empty();
  }

  void require(Method method) {
    obstacle(method)
        .ifPresent(
            reason -> {
              throw new InputException(reason);
            });
  }
}
