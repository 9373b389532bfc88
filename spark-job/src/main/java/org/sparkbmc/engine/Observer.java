package org.sparkbmc.engine;

/** Receives what a user may want to know while a job runs. It is called on the driver. */
public interface Observer {
  Observer SILENT = new Observer() {};

  /** An outer iteration ended; the held-out RMSE is NaN when no cells are held out. */
  default void iteration(String run, int iteration, double heldOutRmse, double seconds) {}

  default void note(String message) {}

  default void warn(String message) {}
}
