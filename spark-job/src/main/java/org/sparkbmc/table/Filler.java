package org.sparkbmc.table;

import org.sparkbmc.engine.spark.Shards;

/** Something that fills a table's gaps. */
public interface Filler {
  /** Answers each block, with intervals at {@code level}. */
  Shards<Fills> fill(Table table, double level);
}
