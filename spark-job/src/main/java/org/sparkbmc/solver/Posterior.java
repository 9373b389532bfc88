package org.sparkbmc.solver;

import java.io.Serializable;
import org.sparkbmc.linalg.Table;

/** The part of a fitted model that all columns share. Everything here is in normalised units. */
public interface Posterior extends Serializable {
  int rows();

  double noiseVariance();

  /** The variance of a column along each principal direction, descending. */
  double[] spectrum();

  /** Whether it predicts for a row or column with no cells better than plain offsets do. */
  boolean coversUnobserved();

  /** Joins this with one block's cells, in the user's units, and its columns' stored states. */
  Predictor predictor(Cells cells, Units units, Table states);
}
