package org.sparkbmc.table;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The held-out errors of a quick fit to a corner of a table of numbers, each over its column's
 * standard deviation, and averaged.
 *
 * @param gaussian of one Gaussian on the values as they are
 * @param mixtures of the better of a warped Gaussian and a small warped mixture
 */
record Probe(double gaussian, double mixtures) {
  static final int COLUMNS = 24;

  private static final int ROWS = 1000;
  private static final int GAUSSIAN_ITERATIONS = 15;
  private static final int MIXTURE_ITERATIONS = 6;

  /** It runs on the driver. */
  static Probe of(Sample sample, long seed) {
    Sample few = sample.thinned(ROWS).narrowed(COLUMNS);
    List<Margin> margins = few.margins();
    Menu menu = Menu.probe(margins, few.rows().rows(), seed);
    Blend warped = errors(margins, menu, few.rows());
    // Warped Gaussians are shrunk more firmly, which must not count as a gain of the warps.
    Blend firm =
        errors(
            margins.stream().map(Margin::unwarped).toList(),
            new Menu(List.of(Recipe.single(Encoding.Style.WARPED)), menu.folds()),
            few.rows());
    return new Probe(
        Math.min(warped.error(0), firm.error(0)),
        IntStream.range(1, menu.recipes().size()).mapToDouble(warped::error).min().orElseThrow());
  }

  private static Blend errors(List<Margin> margins, Menu menu, RowBlock rows) {
    Passes passes = Passes.local(List.of(rows));
    Ensemble.View view = new Ensemble.View(menu.folds(), menu.folds().seed(), 0);
    Ensemble ensemble =
        Ensemble.start(margins, menu.recipes(), 1, rows.rows())
            .converged(passes, view, GAUSSIAN_ITERATIONS)
            .ensemble()
            .grown(rows, menu.folds())
            .iterated(passes, view, menu.recipes().size() > 1 ? MIXTURE_ITERATIONS : 0);
    return Blend.measure(new HeldOut(ensemble, menu.folds()), rows);
  }
}
