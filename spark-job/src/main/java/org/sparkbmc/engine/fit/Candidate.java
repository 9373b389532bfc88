package org.sparkbmc.engine.fit;

import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Orientation;

/** A solver with a centring in the engine's terms. */
record Candidate(Method solver, Centring centring) {

  String name(Orientation orientation) {
    return Names.of(solver)
        + (solver == Method.LOWRANK
            ? ""
            : " (centring " + Names.of(centring.oriented(orientation)) + ")");
  }
}
