package org.sparkbmc.family.lowrank;

import java.util.function.IntPredicate;
import org.sparkbmc.linalg.Kernels;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Block;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Mergeable;

/**
 * One preconditioned steepest-descent step for every row, with an exact line search. The direction
 * comes from the sweep's sums; its curvature takes a second pass over the blocks.
 */
final class RowStep {
  /** For each row, Σ (direction · z)² over its cells. */
  record Curvature(double[] sums) implements Mergeable<Curvature> {
    static Curvature of(Table directions, Block block, FactorColumns state) {
      Kernels kernels = Kernels.create(block.cells().total());
      Cells cells = block.cells();
      double[] sums = new double[directions.size()];
      float[] z = new float[directions.width()];
      float[] image = new float[cells.longest()];
      for (int j = 0; j < cells.columns(); j++) {
        int from = cells.start()[j];
        state.factors().mean().read(j, z);
        kernels.dots(directions, cells.rows(), from, cells.end()[j], z, image);
        for (int l = 0; l < cells.count(j); l++) {
          sums[cells.rows()[from + l]] += image[l] * image[l];
        }
      }
      return new Curvature(sums);
    }

    @Override
    public Curvature plus(Curvature other) {
      return new Curvature(Vectors.add(sums, other.sums));
    }
  }

  /** The rows after the step, and the expected sum of squared residuals under them. */
  record Result(Factors rows, double squaredResiduals) {}

  private final ColumnSweep.Sums sums;
  private final Factors rows;
  private final double[] ridge;
  private final Table directions;
  private final double[] slopes;

  private RowStep(FactorPosterior posterior, ColumnSweep.Sums sums) {
    this.sums = sums;
    rows = new Factors(posterior.factors().mean().copy(), posterior.factors().variance().copy());
    ridge =
        Vectors.map(
            posterior.rowPrior().observed().precision(), p -> p * posterior.noiseVariance());
    directions = Table.zeros(posterior.width(), posterior.rows());
    slopes = new double[posterior.rows()];
  }

  /** Moves the rows that are {@code free}. */
  static Result take(
      FactorPosterior posterior,
      Table features,
      ColumnSweep.Sums sums,
      Columns<FactorColumns> columns,
      IntPredicate free) {
    RowStep step = new RowStep(posterior, sums);
    Table priorMeans = features.transform(posterior.rowPrior().observed().weights());
    for (int i = 0; i < posterior.rows(); i++) {
      if (free.test(i)) {
        step.aim(i, priorMeans, posterior.noiseVariance());
      }
    }
    double[] curvature = columns.sum(step.directions, Curvature::of).sums();
    double squares = sums.squaredResiduals();
    double uncertainty = 0;
    for (int i = 0; i < posterior.rows(); i++) {
      squares += step.move(i, curvature[i]);
      uncertainty += step.uncertainty(i);
    }
    return new Result(step.rows, Math.max(0, squares) + uncertainty);
  }

  private double blur(int row, int slot) {
    return sums.moments().get(row, ridge.length + slot);
  }

  private void aim(int row, Table priorMeans, double noise) {
    for (int s = 0; s < ridge.length; s++) {
      if (ridge[s] > 0) {
        double mean = rows.mean().get(row, s);
        double inverseDiagonal = 1 / (sums.moments().get(row, s) + ridge[s]);
        double gradient =
            sums.gradient().get(row, s)
                - blur(row, s) * mean
                + ridge[s] * (priorMeans.get(row, s) - mean);
        directions.set(row, s, gradient * inverseDiagonal);
        rows.variance().set(row, s, noise * inverseDiagonal);
        slopes[row] += gradient * gradient * inverseDiagonal;
      }
    }
  }

  /** Takes the row's step and returns the change in its squared residuals. */
  private double move(int row, double dataCurvature) {
    double curvature = dataCurvature;
    double dataSlope = 0;
    for (int s = 0; s < ridge.length; s++) {
      double direction = directions.get(row, s);
      curvature += (blur(row, s) + ridge[s]) * direction * direction;
      dataSlope += direction * sums.gradient().get(row, s);
    }
    double length = curvature > 1e-30 ? slopes[row] / curvature : 0;
    for (int s = 0; s < ridge.length; s++) {
      rows.mean().set(row, s, rows.mean().get(row, s) + length * directions.get(row, s));
    }
    return length * (length * dataCurvature - 2 * dataSlope);
  }

  /** What the variances of both sides add to the row's expected squared residuals. */
  private double uncertainty(int row) {
    double sum = 0;
    for (int s = 0; s < ridge.length; s++) {
      double mean = rows.mean().get(row, s);
      sum += rows.variance().get(row, s) * sums.moments().get(row, s) + blur(row, s) * mean * mean;
    }
    return sum;
  }
}
