package org.sparkbmc.family.lowrank;

import java.util.Arrays;
import org.sparkbmc.linalg.Table;

/**
 * What the driver knows of the rows.
 *
 * @param keys a hash of each row's id and the seed
 * @param counts each row's cells
 * @param attributes the rows' side information
 * @param columns the number of columns
 */
public record RowSide(long[] keys, long[] counts, Table attributes, long columns) {
  int size() {
    return keys.length;
  }

  long cells() {
    return Arrays.stream(counts).sum();
  }
}
