package org.sparkbmc.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.solver.Hashes;
import org.sparkbmc.table.Ensemble.View;

/**
 * Fits a table: single Gaussians first, then mixtures around them, with each fold's cells held out.
 * Those cells choose each column's blend and calibrate it, and then join the last iterations.
 */
public final class TableFitter {
  /** A full covariance of more columns is too slow; such data is a matrix. */
  public static final int MOST_COLUMNS = 500;

  private static final int GAUSSIAN_ITERATIONS = 5;
  private static final int MIXTURE_ITERATIONS = 7;
  private static final int FINAL_ITERATIONS = 3;

  /** A table of fewer cells is fitted on the driver, sooner than a job for each pass would be. */
  private static final int FEW_CELLS = 4000;

  private static final int ROWS_IN_A_BLOCK = 1250;
  private static final int MOST_BLOCKS = 16;

  /** In each column's calibration, that of all columns counts as this many cells. */
  private static final int POOLED_CELLS = 100;

  private static final int PROBE_ROWS = 1000;

  private final Optional<SparkContext> spark;
  private final long seed;
  private final Observer observer;

  /**
   * Held-out errors of a quick fit, over each column's standard deviation and averaged.
   *
   * @param gaussian of one Gaussian on the values as they are
   * @param mixtures of the best of a few warped mixtures
   */
  public record Probe(double gaussian, double mixtures) {}

  /** With no context, every pass runs in this thread. */
  public TableFitter(Optional<SparkContext> spark, long seed, Observer observer) {
    this.spark = spark;
    this.seed = seed;
    this.observer = observer;
  }

  public TableModel fit(Sample sample) {
    check(sample);
    List<Margin> margins = sample.margins();
    Menu menu = Menu.of(margins, sample.rows().rows(), seed);
    try (Scope scope = new Scope()) {
      Passes passes = passes(sample.rows(), scope);
      Ensemble ensemble = train(margins, menu, sample.rows(), passes);
      double[][] weights =
          passes
              .sum("blend", new HeldOut(ensemble, menu.folds()), Blend::measure, Blend::plus)
              .weights();
      ensemble = ensemble.keeping(r -> Arrays.stream(weights).anyMatch(column -> column[r] > 0));
      List<Scorecard> cards = score(ensemble, menu.folds(), weights, passes);
      Calibration whole = pooled(cards, margins);
      Calibration half =
          menu.folds().count() > 1
              ? pooled(score(ensemble.halved(), menu.folds(), weights, passes), margins)
              : whole;
      List<Calibration> calibrations =
          IntStream.range(0, cards.size())
              .mapToObj(
                  c ->
                      cards
                          .get(c)
                          .calibration()
                          .leaningOn(whole, margins.get(c).smooth() ? POOLED_CELLS : 0))
              .toList();
      int patience = patience(sample.rows());
      return new TableModel(
          new TableModel.State(
              ensemble.iterated(
                  passes, view(menu.folds().emptied(), 2), patience * FINAL_ITERATIONS),
              weights,
              calibrations.stream()
                  .map(each -> each.extrapolated(half, whole, menu.folds().count()))
                  .toList(),
              IntStream.range(0, cards.size())
                  .mapToObj(c -> describe(sample, c, cards.get(c), calibrations.get(c)))
                  .toList(),
              new TableModel.Training(
                  sample.census().rows(),
                  sample.census().observations(),
                  sample.rows().rows(),
                  patience * (GAUSSIAN_ITERATIONS + FINAL_ITERATIONS) + MIXTURE_ITERATIONS)));
    }
  }

  /** Tries a few small mixtures on a few rows, on the driver. */
  public Probe probe(Sample sample) {
    Sample few = sample.thinned(PROBE_ROWS);
    List<Margin> margins = few.margins();
    Menu menu = Menu.probe(margins, few.rows().rows(), seed);
    Ensemble ensemble = train(margins, menu, few.rows(), Passes.local(List.of(few.rows())));
    Blend blend = Blend.measure(new HeldOut(ensemble, menu.folds()), few.rows());
    return new Probe(
        blend.error(0),
        IntStream.range(1, menu.recipes().size()).mapToDouble(blend::error).min().orElseThrow());
  }

  /** Makes {@code count} imputers for multiple imputation, each with parameters of its own. */
  public List<Imputation> imputations(TableModel model, Sample sample, int count) {
    try (Scope scope = new Scope()) {
      return Imputation.bootstrap(model.state(), passes(sample.rows(), scope), count, seed);
    }
  }

  private void check(Sample sample) {
    List<Variable> variables = sample.variables();
    if (sample.census().observations() == 0) {
      throw new InputException("the table has no values to learn from");
    }
    if (variables.size() > MOST_COLUMNS) {
      throw new InputException(
          "a table may have "
              + MOST_COLUMNS
              + " columns to model, and this one has "
              + variables.size()
              + "; leave some out, or complete it as a matrix of numbers");
    }
    for (int c = 0; c < variables.size(); c++) {
      Variable variable = variables.get(c);
      if (sample.census().observed()[c] == 0) {
        observer.warn("the column " + variable.name() + " has no values, so it is left empty");
      } else if (sample.census().least()[c] < variable.low()
          || sample.census().greatest()[c] > variable.high()) {
        observer.warn(
            "the column " + variable.name() + " has values outside its bounds; they are kept");
      }
    }
  }

  /** The blocks depend on the rows alone, so a fit has the same bits on any cluster. */
  private Passes passes(RowBlock rows, Scope scope) {
    if (rows.cells().length < FEW_CELLS) {
      return Passes.local(List.of(rows));
    }
    int count = Math.min(MOST_BLOCKS, 2 * (1 + (rows.rows() - 1) / (2 * ROWS_IN_A_BLOCK)));
    List<RowBlock> blocks =
        IntStream.range(0, count)
            .mapToObj(b -> rows.slice(b * rows.rows() / count, (b + 1) * rows.rows() / count))
            .toList();
    return spark.isPresent()
        ? Passes.distributed(spark.get(), blocks, scope)
        : Passes.local(blocks);
  }

  /** EM is slow where a few gaps are a large share of the data, and there it costs nothing. */
  private static int patience(RowBlock rows) {
    return rows.cells().length < FEW_CELLS / 10 ? 10 : 1;
  }

  private View view(Folds folds, int stage) {
    return new View(folds, Hashes.of(seed, stage), 0);
  }

  private Ensemble train(List<Margin> margins, Menu menu, RowBlock rows, Passes passes) {
    return Ensemble.start(margins, menu.recipes(), menu.folds().count(), rows.rows())
        .iterated(passes, view(menu.folds(), 0), patience(rows) * GAUSSIAN_ITERATIONS)
        .grown(rows, menu.folds())
        .iterated(passes, view(menu.folds(), 1), MIXTURE_ITERATIONS);
  }

  private static List<Scorecard> score(
      Ensemble ensemble, Folds folds, double[][] weights, Passes passes) {
    return passes.sum(
        "calibrate",
        new Scorecard.Trial(new HeldOut(ensemble, folds), weights),
        Scorecard::measure,
        Scorecard::plus);
  }

  private static Calibration pooled(List<Scorecard> cards, List<Margin> margins) {
    return IntStream.range(0, cards.size())
        .filter(c -> margins.get(c).smooth())
        .mapToObj(c -> cards.get(c).calibration())
        .reduce(Calibration.empty(), Calibration::plus);
  }

  private static ColumnScore describe(
      Sample sample, int column, Scorecard card, Calibration calibration) {
    Variable variable = sample.variables().get(column);
    double power = variable.categorical() ? 1 : 0.5;
    return new ColumnScore(
        variable.name(),
        sample.census().rows() - sample.census().observed()[column],
        card.cells(),
        Math.pow(card.loss(), power),
        Math.pow(card.baselineLoss(), power),
        card.calibration().coverage(calibration.tail(Calibration.USUAL_LEVEL)));
  }
}
