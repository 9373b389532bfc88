package org.sparkbmc.table;

import java.util.List;
import org.apache.spark.SparkContext;
import org.sparkbmc.engine.spark.Fn;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;

/** The blocks of rows that a fit passes over, wherever they are. */
interface Passes {
  /** Gives one value to each block, and merges their statistics in the blocks' order. */
  <A, R> R sum(String name, A shared, Fn.Two<A, RowBlock, R> pass, Fn.Two<R, R, R> merge);

  /** Passes in this thread. */
  static Passes local(List<RowBlock> blocks) {
    return new Passes() {
      @Override
      public <A, R> R sum(
          String name, A shared, Fn.Two<A, RowBlock, R> pass, Fn.Two<R, R, R> merge) {
        return blocks.stream()
            .map(block -> pass.apply(shared, block))
            .reduce(merge::apply)
            .orElseThrow();
      }
    };
  }

  /** Passes on the executors, each one broadcast and one aggregation. */
  static Passes distributed(SparkContext spark, List<RowBlock> blocks, Scope scope) {
    Shards<RowBlock> shards = scope.own(Shards.of(spark, blocks).cache("table sample"));
    return new Passes() {
      @Override
      public <A, R> R sum(
          String name, A shared, Fn.Two<A, RowBlock, R> pass, Fn.Two<R, R, R> merge) {
        try (Shared<A> sent = new Shared<>(spark, shared)) {
          return shards.map(block -> pass.apply(sent.get(), block)).reduce(name, merge);
        }
      }
    };
  }
}
