package org.sparkbmc.engine.model;

import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.RowIndex;

/** Predicts and ranks one block's cells, in the user's units. It belongs to one task. */
public interface Scorer {
  /** Scores whole columns for ranking. */
  interface Tile {
    /** Makes the columns {@code from} up to {@code to} available. */
    void load(int from, int to);

    /** Writes a loaded column's score for each row. */
    void scores(int column, double[] target);
  }

  ColumnBlock block();

  RowIndex index();

  /** Answers a chunk, in the user's orientation, whose columns all belong to this block. */
  Predictions predict(Chunk asked);

  /** Answers cells by their place in {@code columnIds} and their row; -1 is an unknown row. */
  Predictions predict(String[] columnIds, int[] columns, int[] rows);

  /** Answers cells of one column; an index of -1 is an unknown id. */
  Predictions predict(int column, int[] rows);

  /** For up to so many columns at once; {@code reach} standard deviations are added to a score. */
  Tile tile(int columns, double reach);
}
