package org.sparkbmc.engine.fit;

import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.dense.DensePosterior;
import org.sparkbmc.solver.lowrank.FactorPosterior;

/** Carries an earlier model over to a matrix whose ids may have come and gone. */
final class WarmStart {
  private WarmStart() {}

  static Candidate candidate(Model model) {
    return new Candidate(
        Names.parse(Method.class, model.training().solver()),
        Names.parse(Centring.class, model.training().centring())
            .oriented(model.shared().orientation()));
  }

  /** Joins each block with what the earlier model holds of its columns. */
  static Shards<SplitBlock.Whole> carry(
      Shards<SplitBlock.Whole> blocks,
      Model model,
      RowIndex rows,
      Placement placement,
      Scope scope) {
    Shared<int[]> newRow = scope.share(blocks.spark(), rows.findAll(model.rows()));
    Shared<int[]> oldRow = scope.share(blocks.spark(), model.rows().findAll(rows));
    int width =
        model
            .columns()
            .map(block -> block.states().width())
            .reduce("inspect the initial model", Math::max);
    boolean byRow = candidate(model).solver() == Method.GAMP;
    return blocks.zip(
        placement.route(model.columns()),
        (block, pieces) -> {
          ColumnBlock earlier =
              ColumnBlock.align(
                  block.assembly().block().ids(), pieces, width, row -> newRow.get()[row]);
          Table states = byRow ? reorder(earlier.states(), oldRow.get()) : earlier.states();
          return new SplitBlock.Whole(
              block.assembly(),
              block.attributes(),
              new ColumnBlock(earlier.ids(), earlier.cells(), states));
        });
  }

  private static Table reorder(Table means, int[] oldRow) {
    return Table.of(
        Matrix.of(
            oldRow.length, means.size(), (i, j) -> oldRow[i] < 0 ? 0 : means.get(j, oldRow[i])));
  }

  static Posterior posterior(Model model, RowIndex rows) {
    int[] previous = model.rows().findAll(rows);
    Posterior old = model.shared().posterior();
    return old instanceof DensePosterior dense
        ? dense.select(previous)
        : ((FactorPosterior) old).select(previous);
  }
}
