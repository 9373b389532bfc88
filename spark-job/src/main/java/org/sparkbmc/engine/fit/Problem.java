package org.sparkbmc.engine.fit;

import org.sparkbmc.engine.data.BlockCounts;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Bounds;

/**
 * A fit's input, indexed and cached.
 *
 * @param rowKeys a hash of each row's id and the seed
 * @param columnAttributes how many each column has
 * @param fingerprint a hash of the cells and the side information
 */
record Problem(
    Orientation orientation,
    Placement placement,
    RowIndex rows,
    long[] rowKeys,
    Table rowAttributes,
    int columnAttributes,
    Shards<SplitBlock> blocks,
    BlockCounts counts,
    long heldOut,
    Bounds range,
    Bounds bounds,
    long fingerprint) {
  double density() {
    return (double) counts.cells() / rows.size() / counts.columns();
  }

  boolean hasAttributes() {
    return rowAttributes.width() + columnAttributes > 0;
  }

  long userRows() {
    return orientation.pick((long) rows.size(), counts.columns());
  }

  long userColumns() {
    return orientation.pick(counts.columns(), (long) rows.size());
  }
}
