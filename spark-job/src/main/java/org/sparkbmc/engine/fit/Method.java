package org.sparkbmc.engine.fit;

/** The solvers, and the choice among them. */
public enum Method {
  AUTO,
  GAMP,
  EXACT,
  LOWRANK
}
