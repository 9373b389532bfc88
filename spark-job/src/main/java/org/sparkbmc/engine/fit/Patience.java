package org.sparkbmc.engine.fit;

import org.sparkbmc.solver.prior.Prior;

/**
 * How long a trial waits for its held-out error to fall.
 *
 * @param least the fewest iterations without progress that end it
 * @param progress the relative fall that counts as progress
 * @param limit the most iterations that it may take
 * @param creeps whether a centring that starts behind another may still overtake it late
 */
record Patience(int least, double progress, int limit, boolean creeps) {
  private static final double PROGRESS = 4e-4;
  private static final int UNLIMITED = Integer.MAX_VALUE;

  /**
   * With fewer held-out cells their error wavers, and iterations are cheap, so a run waits longer.
   */
  private static final int MANY_CELLS = 10_000;

  /** The most that {@code lowrank} may spend while dense solvers are waiting. */
  private static final int SCOUTING = 60;

  private static final Patience DENSE = new Patience(8, 3 * PROGRESS, UNLIMITED, false);
  private static final Patience SMOOTH = new Patience(8, PROGRESS, UNLIMITED, true);

  /**
   * A mixture that leaves its prior's centre gets worse for a while. It then improves for a hundred
   * iterations, but by little after the first 25.
   */
  private static final Patience PATCHES = new Patience(16, 3 * PROGRESS, 25, false);

  /** For a solver among this many candidates. */
  static Patience of(Method solver, int candidates, Settings settings, Preparation preparation) {
    if (solver != Method.LOWRANK) {
      return !settings.priorCentres.isEmpty()
          ? PATCHES
          : settings.prior == Prior.FLAT ? DENSE : SMOOTH;
    }
    int limit = candidates > 1 ? SCOUTING : UNLIMITED;
    // A fit that starts from a model has no slow start to wait out.
    return preparation.isWarm()
        ? new Patience(2, 5 * PROGRESS, limit, false)
        : new Patience(
            preparation.problem().heldOut() < MANY_CELLS ? 6 : 2, PROGRESS, limit, false);
  }
}
