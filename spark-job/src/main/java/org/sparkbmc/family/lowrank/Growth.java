package org.sparkbmc.family.lowrank;

import java.io.Serializable;
import java.util.Arrays;
import org.sparkbmc.linalg.Kernels;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Block;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Columns;

/**
 * Adds directions to a model from a randomised SVD of its residuals. The start is one such step.
 */
final class Growth {
  private static final int PASSES = 3;

  /** The share of the residual variance that the first directions start with, and later ones. */
  private static final double FIRST_SHARE = 0.5;

  private static final double LATER_SHARE = 0.1;

  /** How far above the rest a singular value must stand to be more than noise. */
  private static final double STANDS_OUT = 1.3;

  private record Message(Table basis, float[] weights, Table rowMeans, Matrix rotation)
      implements Serializable {}

  private Growth() {}

  /**
   * The leading directions of the residuals, for columns that {@code rotation} brings up to date.
   */
  static Subspace search(
      FactorPosterior posterior,
      Matrix rotation,
      RowSide side,
      int count,
      long salt,
      Columns<FactorColumns> columns) {
    float[] weights = Subspace.weights(side.counts());
    return Subspace.find(
        side.keys(),
        salt,
        count,
        PASSES,
        basis ->
            columns
                .sum(
                    new Message(basis, weights, posterior.factors().mean(), rotation),
                    Growth::multiply)
                .sum());
  }

  /** The number of directions that stand out from the median of those found. */
  static int outstanding(Subspace found) {
    double[] values = found.singularValues();
    return (int)
        Arrays.stream(values).filter(x -> x > STANDS_OUT * values[values.length / 2]).count();
  }

  private static Subspace.Product multiply(Message message, Block block, FactorColumns state) {
    Kernels kernels = Kernels.create(block.cells().total());
    Cells cells = block.cells();
    Table means = state.factors().mean().transform(message.rotation());
    float[] x = new float[means.width()];
    return Subspace.multiply(
        cells,
        message.basis(),
        message.weights(),
        (j, entries) -> {
          means.read(j, x);
          ColumnSweep.residuals(kernels, block, j, message.rowMeans(), x, entries);
          float weight = Subspace.weight(cells.count(j));
          for (int l = 0; l < cells.count(j); l++) {
            entries[l] *= weight;
          }
        });
  }

  /** Appends the first {@code count} directions; the columns' new factors start at 0. */
  static FactorPosterior append(FactorPosterior posterior, Table directions, int count) {
    int rank = posterior.rank();
    int width = Slots.width(rank + count);
    double share = rank > 0 ? LATER_SHARE : FIRST_SHARE;
    // Sampling flattens the singular values; shared out by them, every direction would fade at
    // once.
    double total = Vectors.sum(Vectors.of(count, d -> 1.0 / (d + 1)));
    double[] energies = Vectors.of(count, d -> share * posterior.noiseVariance() / (d + 1) / total);
    Table mean = posterior.factors().mean().slots(0, width);
    for (int d = 0; d < count; d++) {
      double scale = Math.sqrt(energies[d] * mean.size());
      for (int i = 0; i < mean.size(); i++) {
        mean.set(i, Slots.FIRST_FACTOR + rank + d, scale * directions.get(i, d));
      }
    }
    return new FactorPosterior(
        rank + count,
        new Factors(mean, posterior.factors().variance().slots(0, width)),
        posterior.rowAttributes(),
        posterior.rowPrior().grown(rank, Vectors.map(energies, x -> 1 / x)),
        posterior.columnPrior().grown(rank, Vectors.filled(count, 1)),
        posterior.pattern(),
        posterior.noiseVariance() * (1 - share),
        Vectors.concat(posterior.energies(), energies));
  }
}
