package org.sparkbmc.family.lowrank;

import java.io.Serializable;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Block;

/** A block's state: its columns' features, and the posterior of their vectors. */
public record FactorColumns(Table features, Factors factors) implements Serializable {
  /** Starts from an earlier model's vectors where the block carries them, and otherwise at 0. */
  static FactorColumns start(PatternSummary pattern, int width, Block block, Table attributes) {
    Factors factors =
        block.carried().width() > 0
            ? Factors.split(block.carried(), width)
            : new Factors(Table.zeros(width, block.columns()), Table.zeros(width, block.columns()));
    return new FactorColumns(pattern.columnFeatures(block.pattern()).beside(attributes), factors);
  }

  /** The stored form: the vectors, and then the last {@code attributes} features. */
  Table export(int attributes) {
    return factors.joined().beside(features.slots(features.width() - attributes, attributes));
  }
}
