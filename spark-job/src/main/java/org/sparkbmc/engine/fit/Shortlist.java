package org.sparkbmc.engine.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.sparkbmc.solver.prior.Prior;

/**
 * The runs worth trying, in order, and why. Several are tried only where that is cheap.
 *
 * @param reason what about the data or the options narrowed the solvers down
 */
record Shortlist(List<Candidate> candidates, String reason) {
  /** Floating-point operations in an iteration up to which {@code auto} tries a dense solver. */
  private static final double GAMP_BUDGET = 3e10;

  private static final double EXACT_BUDGET = 1e10;

  /** On a sparser matrix a free covariance overfits, unless it has very few rows. */
  private static final double DENSE_ENOUGH = 0.1;

  /** A simpler centring is tried only if its offsets alone differ by this factor in error. */
  private static final double WORTH_A_RUN = 1.01;

  /**
   * Draws up the list.
   *
   * @param baseline the held-out score of a centring's offsets alone
   */
  static Shortlist of(
      Problem problem, Settings settings, Capacity capacity, ToDoubleFunction<Centring> baseline) {
    Shortlist solvers = solvers(problem, settings, capacity);
    List<Candidate> candidates = new ArrayList<>();
    for (Candidate candidate : solvers.candidates()) {
      if (candidate.solver() == Method.LOWRANK) {
        candidates.add(candidate);
      } else {
        centrings(problem, settings, baseline)
            .forEach(centring -> candidates.add(new Candidate(candidate.solver(), centring)));
      }
    }
    return new Shortlist(
        problem.heldOut() == 0 ? candidates.subList(0, 1) : candidates, solvers.reason());
  }

  /** The solver that the options leave no choice about, or AUTO. */
  static Method forced(Settings settings) {
    return settings.solver != Method.AUTO
        ? settings.solver
        : settings.components > 1
            ? Method.EXACT
            : settings.prior != Prior.FLAT ? Method.GAMP : Method.AUTO;
  }

  private static Shortlist solvers(Problem problem, Settings settings, Capacity capacity) {
    if (forced(settings) != Method.AUTO) {
      return only(
          List.of(forced(settings)),
          settings.priorCentres.isEmpty()
              ? "the options ask for it"
              : "it fits the mixture of patches");
    }
    if (problem.hasAttributes()) {
      return only(List.of(Method.LOWRANK), "only it uses side information");
    }
    if (problem.heldOut() == 0) {
      return only(List.of(Method.LOWRANK), "no cells are held out, and it does not overfit");
    }
    double rows = problem.rows().size();
    double cubed = rows * rows * rows;
    boolean dense =
        problem.density() >= DENSE_ENOUGH
            || (rows <= 200 && problem.counts().cells() > 20 * rows * rows);
    List<Method> methods = new ArrayList<>(List.of(Method.LOWRANK));
    if (dense
        && 3 * rows * rows * problem.counts().columns() + 10 * cubed <= GAMP_BUDGET
        && capacity.obstacle(Method.GAMP).isEmpty()) {
      methods.add(Method.GAMP);
    }
    if (dense
        && problem.counts().cubedLengths() + 4 * cubed <= EXACT_BUDGET
        && capacity.obstacle(Method.EXACT).isEmpty()) {
      methods.add(Method.EXACT);
    }
    String shape =
        String.format(
            Locale.ROOT,
            "%,d by %,d with %.2g%% observed is ",
            problem.userRows(),
            problem.userColumns(),
            Math.min(99, 100 * problem.density()));
    return only(
        methods,
        shape
            + (methods.size() > 1
                ? "small and dense enough to compare solvers"
                : dense ? "too large to try a dense solver" : "too sparse for a dense solver"));
  }

  private static Shortlist only(List<Method> methods, String reason) {
    return new Shortlist(
        methods.stream().map(method -> new Candidate(method, Centring.MEAN)).toList(), reason);
  }

  private static List<Centring> centrings(
      Problem problem, Settings settings, ToDoubleFunction<Centring> baseline) {
    if (settings.centring != Centring.AUTO) {
      return List.of(settings.centring.oriented(problem.orientation()));
    }
    if (problem.heldOut() == 0) {
      return List.of(settings.holdOut == 0 ? Centring.NONE : Centring.ROWS);
    }
    List<Centring> centrings = new ArrayList<>();
    if (baseline.applyAsDouble(Centring.BOTH) * WORTH_A_RUN
        < Math.min(baseline.applyAsDouble(Centring.ROWS), baseline.applyAsDouble(Centring.NONE))) {
      centrings.add(Centring.BOTH);
    }
    if (baseline.applyAsDouble(Centring.ROWS) * WORTH_A_RUN
        < baseline.applyAsDouble(Centring.NONE)) {
      centrings.add(Centring.ROWS);
    }
    centrings.add(Centring.NONE);
    return centrings;
  }
}
