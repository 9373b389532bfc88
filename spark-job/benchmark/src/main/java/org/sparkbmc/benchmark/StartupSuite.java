package org.sparkbmc.benchmark;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** A small job beside a Spark job that does nothing, in the same kind of JVM. */
record StartupSuite(Bench bench) {
  void run() {
    String input = System.getProperty("bmc.root") + "/test-data/ratings.csv";
    List<Figures> runs =
        bench.compare(
            List.of(
                () ->
                    Processes.contender(
                        "command", "complete", input, "--output", bench.scratch("filled.csv")),
                () -> Processes.contender("empty")));
    Bench.table("Start-up", "Measure", "A small complete", "An empty RDD job", "Ratio");
    Bench.ratio(
        "Whole process (s)", runs.get(0).get("processSeconds"), runs.get(1).get("processSeconds"));
  }

  static Figures emptyJob() {
    try (JavaSparkContext spark = new JavaSparkContext(Sparks.conf(Sparks.CORES))) {
      return Figures.none().with("count", (double) spark.parallelize(List.of(1, 2)).count());
    }
  }
}
