package org.sparkbmc.benchmark;

import java.util.List;

/** Public tables beside scikit-learn's iterated forest. Each fit has a process of its own. */
record TablesSuite(Bench bench) {
  private static final String ROOT = System.getProperty("bmc.root", ".");
  private static final List<String> OF_NUMBERS =
      List.of("wine-white", "concrete", "airfoil", "california", "letter", "spambase");

  void run() {
    Bench.table(
        "Tables with 30% hidden", "Table", "Error", "Forest's", "Fit (s)", "Forest's (s)", "Ratio");
    for (String name : OF_NUMBERS) {
      List<Figures> runs = bench.compare(List.of(() -> ours(name), () -> forest(name)));
      double seconds = runs.get(0).get("fitSeconds");
      Bench.row(
          name,
          runs.get(0).get("error"),
          runs.get(1).get("error"),
          seconds,
          runs.get(1).seconds(),
          seconds / runs.get(1).seconds());
    }
    Figures adult = ours("adult");
    Bench.table("A table with categories", "Table", "Error", "Wrong levels", "Fit (s)");
    Bench.row("adult", adult.get("error"), adult.get("wrong"), adult.get("fitSeconds"));
  }

  private Figures ours(String name) {
    return scored(
        name,
        Processes.run(
            List.of(
                ROOT + "/submit-scripts/bmc",
                "complete",
                shown(name),
                "--output",
                filled(),
                "--overwrite",
                "--quiet")));
  }

  /** BMC_PYTHON names a Python that has scikit-learn. */
  private Figures forest(String name) {
    return scored(
        name,
        Processes.run(
            List.of(
                System.getenv().getOrDefault("BMC_PYTHON", "python3"),
                ROOT + "/spark-job/benchmark/python/forest.py",
                shown(name),
                filled())));
  }

  private Figures scored(String name, Figures run) {
    return run.with(TableErrors.of(bench.data("tables/" + name + ".csv"), shown(name), filled()));
  }

  private String shown(String name) {
    return bench.data("tables/" + name + "-observed70.csv");
  }

  private String filled() {
    return bench.scratch("table.csv");
  }
}
