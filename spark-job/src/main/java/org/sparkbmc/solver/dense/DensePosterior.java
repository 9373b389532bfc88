package org.sparkbmc.solver.dense;

import java.util.List;
import org.sparkbmc.linalg.Eigen;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.Predictor;
import org.sparkbmc.solver.Units;

/**
 * The distribution of the columns, with full covariances. Variances always come from an exact pass.
 * So do means, unless the columns' states hold GAMP's own.
 *
 * @param smooth whether the prior ties each row to its neighbours
 */
public record DensePosterior(List<Gaussian> components, double noiseVariance, boolean smooth)
    implements Posterior {
  @Override
  public int rows() {
    return components.get(0).mean().length;
  }

  /** The second moment of a column, over all components. */
  public Matrix covariance() {
    Matrix total = Matrix.zeros(rows(), rows());
    for (Gaussian component : components) {
      Matrix moment =
          component.covariance().toMatrix().plus(new Matrix(rows(), 1, component.mean()).gram());
      total = total.plus(moment.scaled(component.weight()));
    }
    return total;
  }

  @Override
  public double[] spectrum() {
    return Eigen.of(covariance()).values();
  }

  @Override
  public boolean coversUnobserved() {
    return false;
  }

  public Mixture mixture() {
    return new Mixture(components, noiseVariance);
  }

  /** Reorders the rows; {@code previous[i]} is row i's index here, or -1 for a new row. */
  public DensePosterior select(int[] previous) {
    return new DensePosterior(
        components.stream().map(c -> c.select(previous)).toList(), noiseVariance, smooth);
  }

  @Override
  public Predictor predictor(Cells cells, Units units, Table states) {
    return new DensePredictor(this, units.normalise(cells), states);
  }
}
