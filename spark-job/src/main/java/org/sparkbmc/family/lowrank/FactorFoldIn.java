package org.sparkbmc.family.lowrank;

import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Count;
import org.sparkbmc.solver.FoldInSolver;

/**
 * Takes new observations into a low-rank model without a refit: the solver's own steps, on the
 * chosen rows and columns alone, with the priors and the noise held fixed.
 */
record FactorFoldIn(FactorPosterior model) implements FoldInSolver<FactorColumns> {
  private static final int ITERATIONS = 20;

  @Override
  public boolean needsAllCells() {
    return false;
  }

  @Override
  public Result<FactorColumns> run(Rows rows, Columns<FactorColumns> columns) {
    FactorPosterior posterior = model.select(rows.previous());
    int width = posterior.width();
    int attributes = posterior.columnAttributes();
    Table features =
        posterior.pattern().rowFeatures(columns, rows.counts()).beside(posterior.rowAttributes());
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
                  ColumnSweep.run(shared, block, state, j -> block.attributes().get(j, FREE) > 0));
      current =
          current.withFactors(
              RowStep.take(current, features, sums, columns, i -> rows.free()[i]).rows());
    }
    return new Result<>(current, (block, state) -> state.export(attributes));
  }
}
