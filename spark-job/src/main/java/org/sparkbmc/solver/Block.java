package org.sparkbmc.solver;

import java.io.Serializable;
import org.sparkbmc.linalg.Table;

/**
 * What a solver sees of one partition.
 *
 * @param cells the training cells, in the user's units, so that every run shares one copy
 * @param heldOut the held-out cells, whose values only {@link #error} reads
 * @param pattern the positions of all cells
 * @param attributes the columns' side information
 * @param carried each column's state in an earlier model, for a warm start; otherwise of width 0
 */
public record Block(
    Cells cells,
    Cells heldOut,
    Cells pattern,
    Units units,
    Bounds bounds,
    Table attributes,
    Table carried)
    implements Serializable {
  public Block {
    pattern = pattern.positions();
  }

  /** Their positions alone. */
  @Override
  public Cells heldOut() {
    return heldOut.positions();
  }

  /** The error, in the user's units, of a normalised prediction for a held-out cell. */
  public double error(int column, int cell, double estimate) {
    return bounds.clip(units.toUser(heldOut.rows()[cell], column, estimate))
        - heldOut.values()[cell];
  }

  /** A normalised prediction for the held-out cell at a position of {@link #heldOut}. */
  public interface Estimate {
    double at(int column, int cell);
  }

  /** A block of cells that are already normalised, with none held out. */
  public static Block of(Cells cells, int rows) {
    Table none = Table.zeros(0, cells.columns());
    return new Block(
        cells,
        cells.filter((j, c) -> false),
        cells,
        Normalisation.identity(rows).on(cells),
        Bounds.NONE,
        none,
        none);
  }

  public int columns() {
    return cells.columns();
  }

  /** A copy of the training cells with the solver's values. */
  public Cells normalised() {
    return units.normalise(cells);
  }

  /** Scores an estimate on the held-out cells, which it is asked for column after column. */
  public Errors errors(Estimate estimate) {
    Normalisation normalisation = units.normalisation();
    double squared = 0;
    double standardised = 0;
    for (int j = 0; j < columns(); j++) {
      for (int c = heldOut.start()[j]; c < heldOut.end()[j]; c++) {
        int row = heldOut.rows()[c];
        double error = error(j, c, estimate.at(j, c));
        double relative =
            error
                / units.scale(row, j)
                * (normalisation.ownColumnScales() ? 1 : normalisation.spread());
        squared += error * error;
        standardised += relative * relative;
      }
    }
    return new Errors(heldOut.total(), squared, standardised);
  }
}
