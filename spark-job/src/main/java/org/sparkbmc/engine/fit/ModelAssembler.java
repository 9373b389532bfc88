package org.sparkbmc.engine.fit;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.model.Baseline;
import org.sparkbmc.engine.model.Calibration;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.SharedModel;
import org.sparkbmc.engine.model.Training;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.linalg.Backend;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.lowrank.FactorPosterior;

/** Turns the final run into a model, with the record of how it was trained. */
final class ModelAssembler {
  /** The least normalised noise variance claimed when no held-out cell can vouch for less. */
  private static final double UNPROVEN_NOISE = 0.1;

  private static final int LONGEST_SPECTRUM = 1000;

  private final Preparation preparation;
  private final Problem problem;
  private final Shortlist shortlist;
  private final Settings settings;
  private final Optional<Model> earlier;
  private final long started;
  private final double indexingSeconds;

  ModelAssembler(
      Preparation preparation,
      Shortlist shortlist,
      Settings settings,
      Optional<Model> earlier,
      long started) {
    this.preparation = preparation;
    this.problem = preparation.problem();
    this.shortlist = shortlist;
    this.settings = settings;
    this.earlier = earlier;
    this.started = started;
    indexingSeconds = elapsed();
  }

  private double elapsed() {
    return (System.nanoTime() - started) / 1e9;
  }

  Model model(Search.Result result, List<Trial> trials) {
    Optional<Trial> winner = Trial.winner(trials);
    // A clean fit has gone on far past the error that was measured.
    double heldOutVariance =
        winner
            .filter(trial -> !Stopping.isClean(trial.trace()))
            .map(Trial::heldOutVariance)
            .orElse(0.0);
    Posterior posterior = result.loop().posterior(heldOutVariance);
    Calibration calibration =
        winner
            .map(Trial::calibration)
            .or(() -> earlier.map(model -> model.shared().calibration()))
            .orElseGet(
                () ->
                    Calibration.none(
                        Math.max(
                            posterior.noiseVariance(),
                            posterior.coversUnobserved() ? 0 : UNPROVEN_NOISE)));
    Baseline baseline =
        preparation
            .normaliser(
                posterior.coversUnobserved() && problem.heldOut() > 0
                    ? SplitBlock.View.TRAINING
                    : SplitBlock.View.ALL)
            .fit(Centring.BOTH);
    SharedModel head =
        new SharedModel(
            problem.orientation(),
            problem.placement(),
            problem.counts().rowCounts(),
            result.normalisation(),
            baseline,
            posterior,
            calibration,
            problem.bounds(),
            problem.range());
    Shards<ColumnBlock> columns =
        problem
            .blocks()
            .zip(
                result.loop().states(),
                (block, states) -> new ColumnBlock(block.ids(), block.all(), states))
            .keep("model columns");
    return new Model(head, problem.rows(), columns, training(result, trials, posterior));
  }

  private Training training(Search.Result result, List<Trial> trials, Posterior posterior) {
    Optional<Trial> winner = Trial.winner(trials);
    double baselineRmse = preparation.baseline(Centring.BOTH).rmse();
    double[] spectrum = posterior.spectrum();
    int rank =
        posterior instanceof FactorPosterior factors
            ? factors.rank()
            : denseRank(
                spectrum,
                Math.max(
                    posterior.noiseVariance(), winner.map(Trial::heldOutVariance).orElse(0.0)));
    List<Training.Run> runs =
        new ArrayList<>(
            trials.stream()
                .map(trial -> trial.trace().named(preparation.name(trial.candidate())))
                .toList());
    runs.add(result.loop().trace().named(preparation.name(result.candidate()) + " on all cells"));
    return new Training(
        Names.of(result.candidate().solver()),
        Names.of(result.candidate().centring().oriented(problem.orientation())),
        choice(result, trials, posterior),
        result.iterations(),
        rank,
        problem.userRows(),
        problem.userColumns(),
        problem.counts().cells(),
        problem.heldOut(),
        winner.map(Trial::rmse).orElse(Double.NaN),
        baselineRmse,
        Math.sqrt(posterior.noiseVariance())
            * result.normalisation().spread()
            * result.normalisation().scale(),
        Arrays.copyOf(spectrum, Math.min(spectrum.length, LONGEST_SPECTRUM)),
        runs,
        seconds(runs),
        settings.describe(),
        Backend.name(),
        problem.blocks().spark().version(),
        Instant.now().toString());
  }

  /** Counts the eigenvalues above the largest that noise alone would give at this density. */
  private int denseRank(double[] spectrum, double noise) {
    double edge =
        noise
            * Math.pow(
                1 + Math.sqrt((double) problem.rows().size() / problem.counts().columns()), 2)
            / problem.density();
    return (int)
        Arrays.stream(spectrum).filter(value -> value > Math.max(edge, 1e-4 * spectrum[0])).count();
  }

  private Map<String, Double> seconds(List<Training.Run> runs) {
    double[] each = runs.stream().mapToDouble(run -> Vectors.sum(run.seconds())).toArray();
    Map<String, Double> seconds = new LinkedHashMap<>();
    seconds.put("indexing", indexingSeconds);
    seconds.put("trials", Vectors.sum(each) - each[each.length - 1]);
    seconds.put("final run", each[each.length - 1]);
    seconds.put(
        "starts and calibration", Math.max(0, elapsed() - indexingSeconds - Vectors.sum(each)));
    return seconds;
  }

  private String choice(Search.Result result, List<Trial> trials, Posterior posterior) {
    StringBuilder line = new StringBuilder("chose ").append(preparation.name(result.candidate()));
    if (posterior instanceof FactorPosterior factors) {
      line.append(" with ").append(factors.pattern().size()).append(" pattern features");
    }
    line.append(": ").append(shortlist.reason());
    if (!trials.isEmpty()) {
      line.append(
          trials.stream()
              .map(
                  trial ->
                      String.format(
                          Locale.ROOT,
                          "%s %.4g",
                          preparation.name(trial.candidate()),
                          trial.rmse()))
              .collect(Collectors.joining(", ", "; held-out RMSE ", "")));
    }
    if (!trials.isEmpty() && preparation.normaliser(SplitBlock.View.TRAINING).mixedUnits()) {
      line.append("; the variables differ widely in scale, so each is standardised");
    }
    return line.toString();
  }
}
