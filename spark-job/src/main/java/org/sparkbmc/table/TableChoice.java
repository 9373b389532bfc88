package org.sparkbmc.table;

import java.util.Locale;
import java.util.function.Supplier;

/**
 * Whether {@code auto} takes a grid of numbers for a table or for a matrix, and why.
 *
 * @param reason completes "chose mixture: …"
 */
public record TableChoice(boolean table, String reason) {
  /** Fewer columns leave no room for a low rank. */
  private static final int FEW_COLUMNS = 10;

  private static final int MANY_COLUMNS = 100;
  private static final int ROWS_FOR_A_COLUMN = 5;
  private static final double LEAST_DENSITY = 0.25;

  /** Below this error, over the standard deviation, a Gaussian has found a low rank. */
  private static final double LOW_RANK_ERROR = 0.6;

  /** Mixtures must lower that Gaussian's error by this factor. */
  private static final double WORTH_MIXTURES = 0.98;

  /**
   * The size of a grid.
   *
   * @param oneQuantity whether its columns seem to be alike, as a matrix's are
   */
  public record Grid(long rows, int columns, long observations, boolean oneQuantity) {}

  /** The rules read from top to bottom; only the last needs the probe. */
  public static TableChoice of(Grid grid, Supplier<TableFitter.Probe> probe) {
    boolean tall = grid.rows() >= (long) ROWS_FOR_A_COLUMN * grid.columns();
    if (grid.columns() > TableFitter.MOST_COLUMNS) {
      return new TableChoice(false, "too wide for a table");
    }
    if (!grid.oneQuantity() && (tall || grid.columns() <= MANY_COLUMNS)) {
      return new TableChoice(true, "the columns are variables in units of their own");
    }
    if (grid.columns() < FEW_COLUMNS && grid.rows() >= 2L * grid.columns()) {
      return new TableChoice(true, "the columns are too few for a low rank");
    }
    if (!tall
        || grid.columns() > MANY_COLUMNS
        || grid.observations() < LEAST_DENSITY * grid.rows() * grid.columns()) {
      return new TableChoice(false, "too wide or too sparse for mixtures");
    }
    TableFitter.Probe errors = probe.get();
    return new TableChoice(
        errors.gaussian() > LOW_RANK_ERROR
            || errors.mixtures() < WORTH_MIXTURES * errors.gaussian(),
        String.format(
            Locale.ROOT,
            "in a quick trial, the held-out error over the standard deviation was %.3f for one"
                + " Gaussian and %.3f for a mixture",
            errors.gaussian(),
            errors.mixtures()));
  }
}
