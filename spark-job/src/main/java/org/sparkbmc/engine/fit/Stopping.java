package org.sparkbmc.engine.fit;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sparkbmc.solver.Solver;

/**
 * When a run ends. Each rule depends on the trace alone, so a resumed run ends at the same place.
 */
record Stopping(Settings settings, Preparation preparation, int candidates) {
  /** Below this relative held-out error the data is clean, and more iterations only help. */
  private static final double CLEAN = 1e-2;

  private static final int FIRST_JUDGEMENT = 12;

  /** Iterations on all cells after a trial that had converged. */
  private static final int FINISHING = 3;

  /** Iterations when nothing can be held out, for solvers that overfit and for the other. */
  private static final int BLIND_DENSE = 30;

  private static final int BLIND = 200;

  /**
   * The best scores of the trials before.
   *
   * @param sibling that of the same solver, with another centring
   */
  record Rivals(double best, double sibling) {}

  static boolean isClean(Trace trace) {
    return trace.bestScore() < CLEAN;
  }

  /** A tolerance of 0 asks for every iteration. */
  private boolean exhaustive() {
    return settings.tolerance == 0;
  }

  /** Ends a run with held-out cells when it is clean, has stalled, or cannot catch up. */
  Predicate<Trace> trial(Method method, Solver<?, ?> solver, Rivals rivals) {
    if (exhaustive()) {
      return trace -> trace.size() >= settings.maxIterations;
    }
    Patience patience = Patience.of(method, candidates, settings, preparation);
    return trace ->
        trace.size() >= Math.min(patience.limit(), settings.maxIterations)
            || isClean(trace)
            || trace.at(trace.size()).change() < settings.tolerance / 10
            || hasStalled(trace, solver, patience)
            || isHopeless(trace, rivals, patience);
  }

  private static boolean hasStalled(Trace trace, Solver<?, ?> solver, Patience patience) {
    int t = trace.size();
    int window = solver.overfits() ? Math.max(patience.least(), t / 3) : patience.least();
    boolean growing =
        !solver.overfits()
            && IntStream.rangeClosed(Math.max(1, t - 4), t)
                .anyMatch(at -> trace.at(at).change() >= 1);
    return t > window
        && !growing
        && trace.bestScore() > (1 - patience.progress()) * trace.bestScore(t - window);
  }

  /**
   * Whether its pace over the last half of its iterations, kept for six times as long, would not
   * suffice. Against the same solver there is no slow start to allow for.
   */
  private static boolean isHopeless(Trace trace, Rivals rivals, Patience patience) {
    int t = trace.size();
    double pace = t < FIRST_JUDGEMENT ? 0 : trace.bestScore() / trace.bestScore(t / 2);
    return trace.bestScore() * Math.pow(pace, 6) > rivals.best()
        || (!patience.creeps()
            && t >= 2 * FIRST_JUDGEMENT
            && trace.bestScore() * pace > rivals.sibling());
  }

  /**
   * Ends the run on all cells where the winning trial says, or once it no longer moves.
   *
   * @param done the trial's iterations, if this run goes on from them
   */
  Predicate<Trace> finalRun(Method method, Optional<Trace> winner, int done) {
    int limit = Math.min(settings.maxIterations - done, finalIterations(method, winner, done));
    return trace ->
        trace.size() >= limit
            || (trace.size() > 1 && trace.at(trace.size()).change() < settings.tolerance);
  }

  private int finalIterations(Method method, Optional<Trace> winner, int done) {
    if (exhaustive() || settings.holdOut == 0 || winner.filter(Stopping::isClean).isPresent()) {
      return Integer.MAX_VALUE;
    }
    if (winner.isEmpty()) {
      return preparation.isWarm() ? FINISHING : method == Method.LOWRANK ? BLIND : BLIND_DENSE;
    }
    if (done > 0) {
      return FINISHING;
    }
    return method == Method.LOWRANK ? winner.get().size() + FINISHING : winner.get().best();
  }
}
