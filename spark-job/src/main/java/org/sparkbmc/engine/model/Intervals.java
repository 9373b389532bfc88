package org.sparkbmc.engine.model;

import java.io.Serializable;
import org.sparkbmc.solver.Bounds;

/** Intervals at one level, as multiples of the standard deviation for known and unknown ids. */
public record Intervals(double known, double unknown, Bounds bounds) implements Serializable {
  public double lower(Predictions predictions, int cell) {
    return bounds.clip(predictions.means()[cell] - reach(predictions, cell));
  }

  public double upper(Predictions predictions, int cell) {
    return bounds.clip(predictions.means()[cell] + reach(predictions, cell));
  }

  private double reach(Predictions predictions, int cell) {
    return predictions.stddevs()[cell] * (predictions.known()[cell] ? known : unknown);
  }
}
