package org.sparkbmc.solver.gamp;

import java.io.Serializable;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Symmetric;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Block;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Errors;

/**
 * A block's means in this iteration and the one before, in panels of columns that fit the cache and
 * keep BLAS calls short. Momentum looks ahead to mean + β·(mean − previous).
 */
public record GampColumns(Matrix[] means, Matrix[] previous) implements Serializable {
  private static final int PANEL = 256;

  /** The broadcast: GAMP's inputs, and β for the look-ahead before and after the update. */
  record Update(GampPass pass, double momentumBefore, double momentumAfter)
      implements Serializable {}

  /** Starts from the observed values, with zeros or an earlier model's means in the gaps. */
  static Columns.Step<GampColumns, GampStatistics> start(int rows, Block block) {
    Matrix[] means = new Matrix[(block.columns() + PANEL - 1) / PANEL];
    Matrix scatter = Matrix.zeros(rows, rows);
    Cells cells = block.normalised();
    Table carried = block.carried();
    for (int p = 0; p < means.length; p++) {
      int first = p * PANEL;
      means[p] =
          Matrix.of(
              rows,
              Math.min(PANEL, block.columns() - first),
              (i, j) -> carried.width() > 0 ? carried.get(first + j, i) : 0);
      for (int j = 0; j < means[p].columns(); j++) {
        for (int c = cells.start()[first + j]; c < cells.end()[first + j]; c++) {
          means[p].set(cells.rows()[c], j, cells.values()[c]);
        }
      }
      means[p].addGramToLower(scatter);
    }
    return new Columns.Step<>(
        new GampColumns(means, means),
        new GampStatistics(
            Symmetric.ofLower(scatter), block.columns(), 0, 0, 0, 0, new Errors(0, 0, 0)));
  }

  static Columns.Step<GampColumns, GampStatistics> update(
      Update update, Block block, GampColumns state) {
    int rows = update.pass().rows();
    Matrix[] next = new Matrix[state.means.length];
    Cells cells = block.normalised();
    Sums sums = new Sums(rows);
    Matrix ahead = Matrix.zeros(rows, 0);
    Matrix variance = ahead;
    for (int p = 0; p < next.length; p++) {
      Matrix mean = state.means[p];
      if (ahead.columns() != mean.columns()) {
        ahead = Matrix.zeros(rows, mean.columns());
        variance = Matrix.zeros(rows, mean.columns());
      }
      next[p] = Matrix.zeros(rows, mean.columns());
      lookAhead(mean.data(), state.previous[p].data(), update.momentumBefore(), ahead.data());
      update.pass().run(cells, p * PANEL, ahead, next[p], variance);
      sums.addMovement(mean.data(), ahead.data(), next[p].data(), variance.data());
      sums.addObserved(cells, p * PANEL, mean, ahead, next[p], variance);
      lookAhead(next[p].data(), mean.data(), update.momentumAfter(), ahead.data());
      ahead.addGramToLower(sums.scatter);
    }
    GampColumns updated = new GampColumns(next, state.means);
    Errors errors = block.errors((j, c) -> updated.mean(block.heldOut().rows()[c], j));
    return new Columns.Step<>(
        updated,
        new GampStatistics(
            Symmetric.ofLower(sums.scatter.plusDiagonal(sums.spread)),
            block.columns(),
            block.cells().total(),
            sums.residuals,
            sums.overshoot,
            sums.moved,
            errors));
  }

  private static void lookAhead(
      double[] mean, double[] previous, double momentum, double[] target) {
    for (int at = 0; at < target.length; at++) {
      target[at] = mean[at] + momentum * (mean[at] - previous[at]);
    }
  }

  double mean(int row, int column) {
    return means[column / PANEL].get(row, column % PANEL);
  }

  Table export(int rows, int columns) {
    Table table = Table.zeros(rows, columns);
    for (int p = 0; p < means.length; p++) {
      float[] panel = Vectors.toFloats(means[p].data());
      System.arraycopy(panel, 0, table.data(), p * PANEL * rows, panel.length);
    }
    return table;
  }

  /** Running sums over a block's panels. */
  private static final class Sums {
    final Matrix scatter;
    final double[] spread;
    double residuals;
    double overshoot;
    double moved;

    Sums(int rows) {
      scatter = Matrix.zeros(rows, rows);
      spread = new double[rows];
    }

    /** Over every cell of a panel; all four arrays are column-major with one layout. */
    void addMovement(double[] old, double[] ahead, double[] next, double[] variance) {
      double against = 0;
      double squares = 0;
      for (int base = 0; base < old.length; base += spread.length) {
        for (int i = 0; i < spread.length; i++) {
          int at = base + i;
          double step = next[at] - old[at];
          against += (ahead[at] - next[at]) * step / variance[at];
          squares += step * step;
          spread[i] += variance[at];
        }
      }
      overshoot += against;
      moved += squares;
    }

    /** Adds the residuals, and takes the observed cells back out of the overshoot. */
    void addObserved(
        Cells cells, int first, Matrix old, Matrix ahead, Matrix next, Matrix variance) {
      for (int j = 0; j < next.columns(); j++) {
        for (int c = cells.start()[first + j]; c < cells.end()[first + j]; c++) {
          int i = cells.rows()[c];
          double mean = next.get(i, j);
          double residual = cells.values()[c] - mean;
          residuals += residual * residual + variance.get(i, j);
          overshoot -= (ahead.get(i, j) - mean) * (mean - old.get(i, j)) / variance.get(i, j);
        }
      }
    }
  }
}
