package org.sparkbmc.solver.lowrank;

import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Count;
import org.sparkbmc.solver.Solver;

/**
 * Takes new observations into a low-rank model without a refit: the solver's own steps, on the
 * chosen rows and columns alone, with the priors and the noise held fixed.
 */
public final class FactorFoldIn {
  private static final int ITERATIONS = 20;

  /** The blocks and the rows after a fold-in. Blocks hold only the cells that bear on it. */
  public record Result(FactorPosterior posterior, Solver.Export<FactorColumns> export) {}

  private FactorFoldIn() {}

  /**
   * Updates the rows and columns that are free.
   *
   * @param posterior the model, with the new rows appended
   * @param columns blocks whose one attribute is 1 for a free column and 0 for the others
   */
  public static Result run(
      FactorPosterior posterior,
      long[] rowCounts,
      boolean[] freeRows,
      Columns<FactorColumns> columns) {
    int width = posterior.width();
    int attributes = posterior.columnAttributes();
    Table features =
        posterior.pattern().rowFeatures(columns, rowCounts).beside(posterior.rowAttributes());
    columns.initialise(
        posterior.pattern(),
        (pattern, block) ->
            new Columns.Step<>(
                FactorColumns.start(
                    pattern, width, block, block.carried().slots(2 * width, attributes)),
                new Count(0)));
    FactorPosterior current = posterior;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      ColumnSweep.Message message =
          new ColumnSweep.Message(
              current.factors(),
              current.columnPrior(),
              Matrix.identity(width),
              current.noiseVariance());
      ColumnSweep.Sums sums =
          columns.advance(
              message,
              (shared, block, state) ->
                  ColumnSweep.run(shared, block, state, j -> block.attributes().get(j, 0) > 0));
      current =
          current.withFactors(
              RowStep.take(current, features, sums, columns, i -> freeRows[i]).rows());
    }
    return new Result(current, (block, state) -> state.export(attributes));
  }
}
