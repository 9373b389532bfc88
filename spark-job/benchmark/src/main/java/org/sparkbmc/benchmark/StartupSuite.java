package org.sparkbmc.benchmark;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** The README's first example beside a Spark job that does nothing. */
record StartupSuite(Bench bench) {
  void run() {
    String root = System.getProperty("bmc.root");
    List<String> example =
        List.of(
            root + "/submit-scripts/bmc",
            "complete",
            root + "/test-data/ratings.csv",
            "--output",
            bench.scratch("filled.csv"),
            "--overwrite",
            "--quiet");
    // The launcher's first run records its class-data archive.
    Processes.run(example);
    List<Figures> runs =
        bench.compare(List.of(() -> Processes.run(example), () -> Processes.contender("empty")));
    Bench.table("Start-up", "Measure", "The README's example", "An empty RDD job", "Ratio");
    Bench.ratio(
        "Whole process (s)", runs.get(0).get("processSeconds"), runs.get(1).get("processSeconds"));
  }

  static Figures emptyJob() {
    try (JavaSparkContext spark = new JavaSparkContext(Sparks.conf(Sparks.CORES))) {
      return Figures.none().with("count", (double) spark.parallelize(List.of(1, 2)).count());
    }
  }
}
