package org.sparkbmc.engine.fit;

import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sparkbmc.solver.Solver;
import org.sparkbmc.solver.prior.Prior;

/**
 * When a run ends. Each rule depends on the trace alone, so a resumed run ends at the same place.
 *
 * @param steadyPatience the iterations without progress that end a solver that does not overfit
 * @param steadyProgress what counts as progress for such a solver
 */
record Stopping(Settings settings, int steadyPatience, double steadyProgress) {
  /** Below this relative held-out error the data is clean, and more iterations only help. */
  private static final double CLEAN = 1e-2;

  /** The relative fall of the held-out error that counts as progress. */
  private static final double PROGRESS = 4e-4;

  private static final int FIRST_JUDGEMENT = 12;

  /**
   * With fewer held-out cells their error wavers, and iterations are cheap, so a run waits longer.
   */
  private static final int MANY_CELLS = 10_000;

  /** The rules for a fit. One that starts from a model has no slow start to wait out. */
  static Stopping of(Settings settings, Preparation preparation) {
    return preparation.isWarm()
        ? new Stopping(settings, 2, 5 * PROGRESS)
        : new Stopping(settings, preparation.problem().heldOut() < MANY_CELLS ? 6 : 2, PROGRESS);
  }

  static boolean isClean(Trace trace) {
    return trace.bestScore() < CLEAN;
  }

  /** A tolerance of 0 asks for every iteration. */
  boolean exhaustive() {
    return settings.tolerance == 0;
  }

  /**
   * Ends a run with held-out cells when it is clean, has stalled, or cannot catch up.
   *
   * @param rival the best score of the runs before
   * @param sibling the best score of the same solver, with another centring
   */
  Predicate<Trace> trial(Solver<?, ?> solver, double rival, double sibling, int limit) {
    return trace -> {
      int t = trace.size();
      if (t >= limit || exhaustive()) {
        return t >= limit;
      }
      if (isClean(trace) || trace.at(t).change() < settings.tolerance / 10) {
        return true;
      }
      // A mixture that leaves its prior's centre gets worse for a while before it gets better.
      int patience =
          solver.overfits()
              ? Math.max(settings.priorCentres.isEmpty() ? 8 : 16, t / 3)
              : steadyPatience;
      // Under a smoothness prior the best centring may be one that creeps ahead late.
      boolean creeps = settings.prior != Prior.FLAT;
      double progress = !solver.overfits() ? steadyProgress : creeps ? PROGRESS : 3 * PROGRESS;
      boolean growing =
          !solver.overfits()
              && IntStream.rangeClosed(Math.max(1, t - 4), t)
                  .anyMatch(at -> trace.at(at).change() >= 1);
      boolean stalled =
          t > patience
              && !growing
              && trace.bestScore() > (1 - progress) * trace.bestScore(t - patience);
      // Would its pace over the last half of its iterations, kept for six times as long, suffice?
      // Against the same solver there is no slow start to allow for.
      double pace = t < FIRST_JUDGEMENT ? 0 : trace.bestScore() / trace.bestScore(t / 2);
      boolean hopeless =
          trace.bestScore() * Math.pow(pace, 6) > rival
              || (!creeps && t >= 2 * FIRST_JUDGEMENT && trace.bestScore() * pace > sibling);
      return stalled || hopeless;
    };
  }

  /** Ends a run without held-out cells at the limit, or once it no longer moves. */
  Predicate<Trace> convergence(int limit) {
    return trace ->
        trace.size() >= limit
            || (trace.size() > 1 && trace.at(trace.size()).change() < settings.tolerance);
  }
}
