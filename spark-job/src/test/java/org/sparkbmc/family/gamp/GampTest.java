package org.sparkbmc.family.gamp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.linalg.Eigen;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.prior.Gamma;
import org.sparkbmc.solver.prior.Prior;
import org.sparkbmc.solver.prior.Wishart;
import org.sparkbmc.testing.DenseOracle;
import org.sparkbmc.testing.LocalColumns;
import org.sparkbmc.testing.Problems;

class GampTest {
  private static final double GAMMA = 20;

  private final Matrix covariance = Problems.covariance(24, 1);
  private final Matrix observed = Problems.observe(Problems.gaussian(24, 6, 2), 0.5, 0, 3);
  private final Matrix start = Problems.gaussian(24, 6, 4);

  @Test
  void convergedMeansAreTheExactPosteriorMeans() {
    Matrix mean = Matrix.zeros(24, 6);
    new GampPass(Eigen.of(covariance), GAMMA, 0.01, 1000)
        .run(Problems.cells(observed), 0, start, mean, (j, variance) -> {});
    for (int j = 0; j < 6; j++) {
      assertThat(mean.column(j))
          .containsExactly(
              DenseOracle.posterior(covariance, GAMMA, observed.column(j)).mean(), within(1e-7));
    }
  }

  @Test
  void theOnePassFormIsTheFullAlgorithmsFirstPass() {
    GampPass pass = new GampPass(Eigen.of(covariance), GAMMA, 0.01, 1);
    Matrix[] results = Stream.generate(() -> Matrix.zeros(24, 6)).limit(4).toArray(Matrix[]::new);
    pass.run(Problems.cells(observed), 0, start, results[0], into(results[1]));
    pass.allPasses(Problems.cells(observed), 0, start, results[2], into(results[3]));
    assertThat(results[0].data()).containsExactly(results[2].data(), within(1e-10));
    assertThat(results[1].data()).containsExactly(results[3].data(), within(1e-10));
  }

  @Test
  void withManyRowsSinglePrecisionAgreesWithTheFullAlgorithmInDouble() {
    int rows = GampPass.MANY_ROWS;
    Matrix means = Problems.lowRank(rows, 40, 10, 1);
    Matrix nearlySingular = means.gram().scaled(1.0 / 40).plusDiagonal(1e-4);
    Cells cells = Problems.cells(Problems.observe(means, 0.5, 0, 3));
    Eigen rounded = Eigen.of(nearlySingular, 1e-4);
    Eigen exact = Eigen.of(nearlySingular);
    assertThat(rounded.values())
        .isNotEqualTo(exact.values())
        .containsExactly(exact.values(), within(1e-4));
    assertThat(Eigen.of(nearlySingular, 1e-8).values()).isEqualTo(exact.values());
    Matrix from = means.plus(Problems.gaussian(rows, 40, 4).scaled(0.01));
    Matrix single = Matrix.zeros(rows, 40);
    Matrix full = Matrix.zeros(rows, 40);
    new GampPass(rounded, GAMMA, 2e-4, 1).run(cells, 0, from, single, (j, variance) -> {});
    new GampPass(exact, GAMMA, 2e-4, 1).allPasses(cells, 0, from, full, (j, variance) -> {});
    assertThat(Math.sqrt(single.minus(full).squaredNorm() / full.minus(from).squaredNorm()))
        .isLessThan(0.05);
  }

  private static GampPass.Receiver into(Matrix variances) {
    return (j, variance) ->
        System.arraycopy(variance, 0, variances.data(), j * variance.length, variance.length);
  }

  @Test
  void momentumRecoversACleanMatrixInFewerIterations() {
    int with = iterationsToRecover(new GampSolver.Options(1, true));
    assertThat(with).isLessThan(100);
    assertThat(iterationsToRecover(new GampSolver.Options(1, false))).isBetween(3 * with / 2, 499);
  }

  private static int iterationsToRecover(GampSolver.Options options) {
    Matrix truth = Problems.lowRank(80, 120, 14, 1);
    Matrix seen = Problems.observe(truth, 0.45, 0, 2);
    GampSolver solver =
        new GampSolver(
            Prior.FLAT,
            new Wishart(Prior.FLAT.inverseScale(80, 1), 1),
            new Gamma(1e-10, 1e-10),
            options,
            null);
    LocalColumns<GampColumns> columns = new LocalColumns<>(seen, 3);
    GampSolver.State state = solver.start(columns);
    int iterations = 0;
    while (iterations < 500
        && Problems.rmseInGaps(
                columns.means(solver.posterior(state, 0), solver.export()), truth, seen)
            > 0.02) {
      state = solver.iterate(state, columns).next();
      iterations++;
    }
    return iterations;
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 5, 20})
  void furtherPassesRecoverACleanMatrix(int passes) {
    assertThat(iterationsToRecover(new GampSolver.Options(passes, true))).isLessThan(250);
  }
}
