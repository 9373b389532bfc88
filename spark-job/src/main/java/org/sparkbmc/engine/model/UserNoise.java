package org.sparkbmc.engine.model;

import java.io.Serializable;

/**
 * How much wider or narrower each user's intervals are than the model's one noise level gives. A
 * user's variance is scaled by the mean of a Gamma posterior, (κ + Σe / typical) / (κ + n), where e
 * is the squared standardised residual of each of their n cells.
 *
 * @param typical the mean of e over all cells
 * @param shrinkage κ, in cells; infinite if the users do not differ
 * @param rowScales of the standard deviation, if the users are the engine's rows; otherwise empty
 * @param drift scales every standard deviation, for what is to come is harder than what is past
 * @param latestRmse the error on users' latest cells; NaN if the cells have no times
 */
public record UserNoise(
    double typical, double shrinkage, double[] rowScales, double drift, double latestRmse)
    implements Serializable {
  /** One level for everyone. */
  public static final UserNoise NONE =
      new UserNoise(1, Double.POSITIVE_INFINITY, new double[0], 1, Double.NaN);

  public boolean isPersonal() {
    return Double.isFinite(shrinkage);
  }

  /** The scale of the standard deviation for a user with this sum of e over so many cells. */
  double scale(double sum, long cells) {
    return isPersonal() ? Math.sqrt((shrinkage + sum / typical) / (shrinkage + cells)) : 1;
  }

  public UserNoise withDrift(double factor, double rmse) {
    return new UserNoise(typical, shrinkage, rowScales, factor, rmse);
  }
}
