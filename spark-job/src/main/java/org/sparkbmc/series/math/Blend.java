package org.sparkbmc.series.math;

import java.io.Serializable;
import java.util.List;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Vectors;

/**
 * The weights of the corrections in {@link Opinions}, fitted on held-out cells. Cells next to an
 * observation and cells deep in an outage each have their own. With none, the first guess stands.
 */
public record Blend(double[] near, double[] far) implements Serializable {
  private static final int NEAR = 2;

  /** The prior's precision, raised because the errors in one run are far from independent. */
  private static final double PRECISION = 40;

  static Blend fit(List<Probe> probes) {
    return new Blend(
        weights(probes.stream().filter(probe -> isNear(probe.opinions())).toList()),
        weights(probes.stream().filter(probe -> !isNear(probe.opinions())).toList()));
  }

  private static boolean isNear(Opinions.Cell cell) {
    return cell.depth() <= NEAR;
  }

  private static double[] weights(List<Probe> probes) {
    int count = probes.size();
    int features = count == 0 ? 0 : probes.get(0).opinions().corrections().length;
    Matrix corrections =
        Matrix.of(features, count, (k, c) -> probes.get(c).opinions().corrections()[k]);
    double[] errors =
        Vectors.of(count, c -> probes.get(c).score() - probes.get(c).opinions().mean());
    Ridge ridge = new Ridge(features).add(corrections, errors);
    double[] weights = new double[features];
    // The penalty is in proportion to the noise, which the last weights estimate.
    for (int round = 0; round < 3; round++) {
      Matrix fitted = corrections.transposeTimes(new Matrix(features, 1, weights));
      double noise = fitted.minus(new Matrix(count, 1, errors)).squaredNorm() / Math.max(1, count);
      weights = ridge.withPenalty(PRECISION * noise);
    }
    return weights;
  }

  public double mean(Opinions.Cell cell) {
    double[] own = isNear(cell) ? near : far;
    // A depth that no held-out cell had borrows the other's weights.
    double[] weights = own.length > 0 ? own : isNear(cell) ? far : near;
    return cell.mean()
        + Vectors.dot(
            weights, cell.corrections(), Math.min(weights.length, cell.corrections().length));
  }
}
