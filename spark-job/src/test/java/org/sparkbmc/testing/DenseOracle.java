package org.sparkbmc.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.sparkbmc.linalg.Matrix;

/** The paper's M × M formulas, on Commons Math and none of the project's own algebra. */
public final class DenseOracle {
  private DenseOracle() {}

  /** The posterior N(mean, covariance) of one column. */
  public record ColumnPosterior(double[] mean, RealMatrix covariance) {}

  public static RealMatrix of(Matrix matrix) {
    double[][] rows = new double[matrix.rows()][];
    Arrays.setAll(
        rows,
        i -> IntStream.range(0, matrix.columns()).mapToDouble(j -> matrix.get(i, j)).toArray());
    return MatrixUtils.createRealMatrix(rows);
  }

  public static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix).getSolver().getInverse();
  }

  /** Q = (γ·O + Σ)⁻¹ and μ = γ·Q·O·y, for a column y with NaN in its gaps. */
  public static ColumnPosterior posterior(
      Matrix covariance, double noisePrecision, double[] column) {
    double[] weights =
        Arrays.stream(column).map(y -> Double.isNaN(y) ? 0 : noisePrecision).toArray();
    RealMatrix q =
        inverse(inverse(of(covariance)).add(MatrixUtils.createRealDiagonalMatrix(weights)));
    return new ColumnPosterior(
        q.operate(
            Arrays.stream(column).map(y -> Double.isNaN(y) ? 0 : noisePrecision * y).toArray()),
        q);
  }

  public static void assertClose(Matrix actual, RealMatrix expected, double tolerance) {
    assertThat(of(actual).subtract(expected).getFrobeniusNorm()).isLessThan(tolerance);
  }
}
