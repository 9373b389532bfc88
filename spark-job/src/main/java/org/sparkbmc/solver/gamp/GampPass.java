package org.sparkbmc.solver.gamp;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkbmc.linalg.Eigen;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Cells;

/**
 * What the driver broadcasts, and GAMP itself (Yang et al., Algorithm 2) on a panel of columns.
 * Every outer iteration starts from ψ = 0 and φ = {@code floor}: only the means carry over.
 */
final class GampPass implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Of the passes after the first; undamped GAMP can oscillate when U is far from random. */
  private static final double DAMPING = 0.5;

  private final Eigen covariance;
  private final double noisePrecision;
  private final double floor;
  private final int passes;
  private transient @Nullable Matrix precision;

  GampPass(Eigen covariance, double noisePrecision, double floor, int passes) {
    this.covariance = covariance;
    this.noisePrecision = noisePrecision;
    this.floor = floor;
    this.passes = passes;
  }

  int rows() {
    return covariance.values().length;
  }

  /** Takes each column of a panel once its means are final. */
  interface Receiver {
    /** The variances φ are valid during the call. */
    void accept(int column, double[] variance);
  }

  /** Updates {@code start}, the columns from {@code first} on, into {@code mean}. */
  void run(Cells cells, int first, Matrix start, Matrix mean, Receiver receiver) {
    if (passes == 1) {
      onePass(cells, first, start, mean, receiver);
    } else {
      allPasses(cells, first, start, mean, receiver);
    }
  }

  /** P = U diag(1/(λ + φ)) Uᵀ, made once in each executor. */
  private synchronized Matrix precision() {
    if (precision == null) {
      precision = covariance.apply(lambda -> 1 / (lambda + floor));
    }
    return precision;
  }

  /** The rows of U∘U sum to 1, so the first pass is r = μ − τ·Pμ with τ = 1/diag(P). */
  private void onePass(Cells cells, int first, Matrix start, Matrix mean, Receiver receiver) {
    Matrix p = precision();
    double[] tau = Vectors.map(p.diagonal(), x -> 1 / x);
    double[] variance = new double[tau.length];
    p.timesInto(start, mean);
    double[] r = mean.data();
    double[] mu = start.data();
    for (int j = 0; j < mean.columns(); j++) {
      int base = j * tau.length;
      for (int i = 0; i < tau.length; i++) {
        r[base + i] = mu[base + i] - tau[i] * r[base + i];
      }
      System.arraycopy(tau, 0, variance, 0, tau.length);
      observe(cells, first + j, r, base, variance, 0);
      receiver.accept(j, variance);
    }
  }

  void allPasses(Cells cells, int first, Matrix start, Matrix mean, Receiver receiver) {
    Matrix u = covariance.vectors();
    Matrix squares = u.squared();
    int size = u.rows();
    int count = start.columns();
    double[] mu = mean.data();
    double[] psi = new double[mu.length];
    System.arraycopy(start.data(), 0, mu, 0, mu.length);
    Matrix variance = new Matrix(size, count, Vectors.filled(mu.length, floor));
    for (int pass = 0; pass < passes; pass++) {
      double step = pass == 0 ? 1 : DAMPING;
      double[] z = u.transposeTimes(mean).data();
      double[] tauP = squares.transposeTimes(variance).data();
      double[] tauS = Vectors.of(mu.length, at -> 1 / (covariance.values()[at % size] + tauP[at]));
      Arrays.setAll(
          psi, at -> (1 - step) * psi[at] - step * (z[at] - tauP[at] * psi[at]) * tauS[at]);
      double[] inverseTauR = squares.times(new Matrix(size, count, tauS)).data();
      Arrays.setAll(variance.data(), at -> 1 / inverseTauR[at]);
      double[] r = u.times(new Matrix(size, count, psi)).data();
      Arrays.setAll(r, at -> mu[at] + r[at] / inverseTauR[at]);
      for (int j = 0; j < count; j++) {
        observe(cells, first + j, r, j * size, variance.data(), j * size);
      }
      Arrays.setAll(mu, at -> (1 - step) * mu[at] + step * r[at]);
    }
    for (int j = 0; j < count; j++) {
      receiver.accept(j, variance.column(j));
    }
  }

  /**
   * The paper's g_in: turns (r, τ) into (μ, φ) at a column's observed cells; elsewhere they are
   * equal.
   */
  private void observe(
      Cells cells, int column, double[] mean, int meanAt, double[] variance, int varianceAt) {
    for (int c = cells.start()[column]; c < cells.end()[column]; c++) {
      int i = cells.rows()[c];
      double tau = variance[varianceAt + i];
      double shrink = 1 / (1 + noisePrecision * tau);
      variance[varianceAt + i] = tau * shrink;
      mean[meanAt + i] = (tau * noisePrecision * cells.values()[c] + mean[meanAt + i]) * shrink;
    }
  }
}
