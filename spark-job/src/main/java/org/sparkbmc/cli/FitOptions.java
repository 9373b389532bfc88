package org.sparkbmc.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.fit.Centring;
import org.sparkbmc.engine.fit.Fitter;
import org.sparkbmc.engine.fit.Method;
import org.sparkbmc.engine.fit.Settings;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.report.Figure;
import org.sparkbmc.report.Report;
import org.sparkbmc.solver.prior.Prior;
import picocli.CommandLine.Option;

/** The options of every command that fits. */
final class FitOptions {
  private final Settings defaults = new Settings();

  @Option(
      names = "--solver",
      order = 100,
      paramLabel = "auto|gamp|exact|lowrank",
      description = "The algorithm (default: auto, which chooses on held-out cells).")
  private Method solver = defaults.solver;

  @Option(
      names = "--seed",
      order = 101,
      paramLabel = "N",
      description = "Chooses the held-out cells and the start (default: ${DEFAULT-VALUE}).")
  private long seed = defaults.seed;

  @Option(
      names = "--partitions",
      order = 102,
      paramLabel = "N",
      description = "Blocks of columns (default: from the cores and the size).")
  private int partitions = defaults.partitions;

  @Option(
      names = "--max-iterations",
      order = 103,
      paramLabel = "N",
      description = "The most iterations of a run (default: ${DEFAULT-VALUE}).")
  private int maxIterations = defaults.maxIterations;

  @Option(
      names = "--tolerance",
      order = 104,
      paramLabel = "X",
      description =
          "The relative change at which a run has converged; 0 never stops early (default:"
              + " ${DEFAULT-VALUE}).")
  private double tolerance = defaults.tolerance;

  @Option(
      names = "--holdout",
      order = 105,
      paramLabel = "SHARE",
      description = "The share of cells held out; 0 runs to convergence (default: from the size).")
  private double holdOut = defaults.holdOut;

  @Option(
      names = "--centring",
      order = 106,
      paramLabel = "auto|none|mean|rows|columns|both",
      description = "The offsets removed before gamp or exact (default: auto).")
  private Centring centring = defaults.centring;

  @Option(
      names = "--clip",
      order = 107,
      paramLabel = "auto|range|none",
      description = "Clip to the observed range (default: only on a scale such as ratings).")
  private Settings.Clip clip = defaults.clip;

  @Option(
      names = "--prior",
      order = 108,
      paramLabel = "flat|second-difference|laplacian",
      description = "The Wishart scale W; the last two smooth down the rows (default: flat).")
  private Prior prior = defaults.prior;

  @Option(
      names = "--nu",
      order = 109,
      paramLabel = "X",
      description = "The Wishart prior's degrees of freedom (default: 1; for patches 10).")
  private double nu = defaults.nu;

  @Option(
      names = "--noise-shape",
      order = 110,
      paramLabel = "X",
      description = "The noise precision's Gamma prior: a (default: ${DEFAULT-VALUE}).")
  private double noiseShape = defaults.noiseShape;

  @Option(
      names = "--noise-rate",
      order = 111,
      paramLabel = "X",
      description = "The noise precision's Gamma prior: b (default: ${DEFAULT-VALUE}).")
  private double noiseRate = defaults.noiseRate;

  @Option(
      names = "--gamp-passes",
      order = 112,
      paramLabel = "N",
      description = "GAMP passes in an iteration (default: ${DEFAULT-VALUE}).")
  private int gampPasses = defaults.gampPasses;

  @Option(
      names = "--no-momentum",
      order = 113,
      description = "Run gamp without momentum, as the paper does.")
  private boolean noMomentum;

  @Option(
      names = "--components",
      order = 114,
      paramLabel = "N",
      description = "Fit a mixture of N covariances with exact (default: 1; for patches 9).")
  private int components = defaults.components;

  @Option(
      names = "--max-rank",
      order = 115,
      paramLabel = "N",
      description = "The most that lowrank's rank may grow to (default: ${DEFAULT-VALUE}).")
  private int maxRank = defaults.maxRank;

  @Option(
      names = "--pattern-features",
      order = 116,
      paramLabel = "N",
      description = "The size of lowrank's summary of which cells are observed (default: chosen).")
  private int patternFeatures = defaults.patternFeatures;

  @Option(
      names = "--max-held-out-rmse",
      order = 117,
      paramLabel = "X",
      description = "Fail, and keep the previous outputs, above this held-out error.")
  private double maxHeldOutRmse = defaults.maxHeldOutRmse;

  @Option(
      names = "--checkpoint-dir",
      order = 118,
      paramLabel = "DIR",
      description = "Save progress here; the same command resumes from it.")
  private String checkpointDir = defaults.checkpointDir;

  @Option(
      names = "--checkpoint-interval",
      order = 119,
      paramLabel = "N",
      description = "Iterations between checkpoints (default: ${DEFAULT-VALUE}).")
  private int checkpointInterval = defaults.checkpointInterval;

  @Option(
      names = "--report",
      order = 120,
      paramLabel = "FILE.html",
      description = "Write a self-contained page on how far the run can be trusted.")
  private String report = "";

  String report() {
    return report;
  }

  Settings plan() {
    return settings();
  }

  void validate() {
    settings();
  }

  Fitter fitter(Job job, Duplicates duplicates, Optional<Model> earlier) {
    Settings settings = settings();
    settings.duplicates = duplicates;
    return new Fitter(settings, earlier, job.console());
  }

  /** Validated settings. */
  Settings settings() {
    Settings settings = new Settings();
    settings.solver = solver;
    settings.seed = seed;
    settings.partitions = partitions;
    settings.maxIterations = maxIterations;
    settings.tolerance = tolerance;
    settings.holdOut = holdOut;
    settings.centring = centring;
    settings.clip = clip;
    settings.prior = prior;
    settings.nu = nu;
    settings.noiseShape = noiseShape;
    settings.noiseRate = noiseRate;
    settings.gampPasses = gampPasses;
    settings.momentum = !noMomentum;
    settings.components = components;
    settings.maxRank = maxRank;
    settings.patternFeatures = patternFeatures;
    settings.maxHeldOutRmse = maxHeldOutRmse;
    settings.checkpointDir = checkpointDir;
    settings.checkpointInterval = checkpointInterval;
    settings.validate();
    return settings;
  }

  static void writeReport(
      Job job,
      Path path,
      String input,
      Model model,
      Map<Double, Double> testCoverage,
      List<Figure> figures)
      throws IOException {
    Report page =
        new Report(
            input,
            job.console().notes(),
            job.console().warnings(),
            model.training(),
            model.shared().calibration().coverage(),
            testCoverage,
            job.seconds(),
            figures);
    job.storage().write(path, page::writeTo);
  }
}
