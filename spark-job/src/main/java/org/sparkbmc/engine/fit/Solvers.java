package org.sparkbmc.engine.fit;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Symmetric;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Hashes;
import org.sparkbmc.solver.Normalisation;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.Solver;
import org.sparkbmc.solver.dense.DensePosterior;
import org.sparkbmc.solver.dense.Gaussian;
import org.sparkbmc.solver.exact.ExactSolver;
import org.sparkbmc.solver.gamp.GampSolver;
import org.sparkbmc.solver.lowrank.FactorPosterior;
import org.sparkbmc.solver.lowrank.LowRankSolver;
import org.sparkbmc.solver.lowrank.RowSide;
import org.sparkbmc.solver.prior.Gamma;
import org.sparkbmc.solver.prior.Prior;
import org.sparkbmc.solver.prior.Wishart;

/** Sets a solver up for a problem. */
record Solvers(Problem problem, Settings settings, Optional<Posterior> earlier) {
  /** The spread of the random means that tell a mixture's components apart at the start. */
  private static final double JITTER = 0.5;

  /** A centred prior already explains the data, so the noise starts low. */
  private static final double CENTRED_NOISE = 1e-3;

  Solver<?, ?> create(Method method, Normalisation normalisation) {
    Gamma noise = new Gamma(settings.noiseShape, settings.noiseRate);
    if (method == Method.LOWRANK) {
      RowSide side =
          new RowSide(
              problem.rowKeys(),
              problem.counts().rowCounts(),
              problem.rowAttributes(),
              problem.counts().columns());
      return new LowRankSolver(
          side,
          noise,
          new LowRankSolver.Options(settings.maxRank, settings.patternFeatures),
          earlier.map(FactorPosterior.class::cast).orElse(null));
    }
    int rows = problem.rows().size();
    double range = problem.range().width() / normalisation.spread() / normalisation.scale();
    Wishart prior = new Wishart(settings.prior.inverseScale(rows, range), settings.nu);
    Optional<DensePosterior> dense = earlier.map(DensePosterior.class::cast);
    if (method == Method.GAMP) {
      return new GampSolver(
          settings.prior,
          prior,
          noise,
          new GampSolver.Options(settings.gampPasses, settings.momentum),
          dense.orElse(null));
    }
    if (!settings.priorCentres.isEmpty()) {
      List<Wishart> centred =
          settings.priorCentres.stream()
              .map(
                  centre ->
                      new Wishart(centre.covariance().toMatrix().scaled(settings.nu), settings.nu))
              .toList();
      return new ExactSolver(
          new DensePosterior(settings.priorCentres, CENTRED_NOISE, false), centred, noise);
    }
    DensePosterior start =
        dense.orElseGet(
            () -> new DensePosterior(components(rows), 0.1, settings.prior != Prior.FLAT));
    return new ExactSolver(start, Collections.nCopies(start.components().size(), prior), noise);
  }

  private List<Gaussian> components(int rows) {
    int count = settings.components;
    Symmetric identity = Symmetric.ofLower(Matrix.identity(rows));
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new Gaussian(
                    1.0 / count,
                    Vectors.of(
                        rows,
                        i ->
                            count == 1
                                ? 0
                                : JITTER
                                    * (2 * Hashes.unit(Hashes.of(k, problem.rowKeys()[i])) - 1)),
                    identity))
        .toList();
  }
}
