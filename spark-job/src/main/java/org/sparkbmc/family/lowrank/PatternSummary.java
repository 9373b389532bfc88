package org.sparkbmc.family.lowrank;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.sparkbmc.linalg.Kernels;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Block;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Mergeable;

/**
 * Features that say which cells a member has, from the leading singular vectors of the weighted
 * mask. They use no values. A member's features are 1, log(1 + cells) and {@code size} sums.
 *
 * @param basis for each row, its weighted singular vectors, padded
 */
public record PatternSummary(int size, Table basis, Standardiser rows, Standardiser columns)
    implements Serializable {
  private static final int PASSES = 4;

  /** With fewer cells the mask's spectrum is flatter, so its vectors take twice the passes. */
  private static final int SMALL = 300_000;

  /** A random mask has a flat spectrum after its first value; a steeper one holds information. */
  private static final double INFORMATIVE = 1.13;

  private static final int FEW = 5;
  private static final double FLAT = 1.08;

  private record Basis(Table vectors, float[] weights) implements Serializable {}

  private record Sums(Table rows, Standardiser.Sums columns) implements Mergeable<Sums> {
    @Override
    public Sums plus(Sums other) {
      return new Sums(rows.add(other.rows), columns.plus(other.columns));
    }
  }

  /** A summary and the rows' features under it. */
  record Fitted(PatternSummary summary, Table rowFeatures) {}

  static Fitted fit(Columns<?> columns, RowSide side, LowRankSolver.Options options) {
    Table vectors = vectors(columns, side, options);
    int size = vectors.width();
    Table basis = vectors.slots(0, Table.padded(Math.max(1, size)));
    for (int i = 0; i < basis.size(); i++) {
      float weight = Subspace.weight(side.counts()[i]);
      for (int s = 0; s < size; s++) {
        basis.set(i, s, basis.get(i, s) * weight);
      }
    }
    Sums sums = columns.scan(basis, (shared, block) -> sums(shared, size, block.pattern()));
    Table raw = raw(sums.rows(), size, i -> side.counts()[i]);
    PatternSummary summary =
        new PatternSummary(
            size, basis, Standardiser.Sums.of(raw).standardiser(), sums.columns().standardiser());
    return new Fitted(summary, summary.rows.apply(raw));
  }

  private static Table vectors(Columns<?> columns, RowSide side, LowRankSolver.Options options) {
    Table none = Table.zeros(0, side.size());
    int wanted = options.patternFeatures() >= 0 ? options.patternFeatures() : defaultSize(side);
    if (wanted == 0) {
      return none;
    }
    float[] weights = Subspace.weights(side.counts());
    Subspace found =
        Subspace.find(
            side.keys(),
            0,
            wanted,
            side.cells() < SMALL ? 2 * PASSES : PASSES,
            q -> columns.scan(new Basis(q, weights), PatternSummary::multiply).sum());
    double[] values = found.singularValues();
    boolean informative =
        values.length > 2 && values[1] > INFORMATIVE * values[Math.min(FEW, values.length - 1)];
    if (options.patternFeatures() > 0) {
      return found.vectors();
    }
    if (!informative) {
      return none;
    }
    // Popularity alone makes a few values stand out, and leaves the rest flat.
    boolean flat = values.length > FEW && values[FEW] < FLAT * values[values.length - 1];
    return flat ? found.vectors().slots(0, FEW) : found.vectors();
  }

  /** Too many features hurt small data, so their number grows with the root of the cells. */
  private static int defaultSize(RowSide side) {
    int size = (int) Math.min(64, 8 * Math.round(1.2 + Math.sqrt((double) side.cells()) / 100));
    return Math.min(size, side.size() / 32 * 8);
  }

  private static Subspace.Product multiply(Basis basis, Block block) {
    Cells mask = block.pattern();
    return Subspace.multiply(
        mask,
        basis.vectors(),
        basis.weights(),
        (j, entries) -> Arrays.fill(entries, 0, mask.count(j), Subspace.weight(mask.count(j))));
  }

  private static Sums sums(Table basis, int size, Cells mask) {
    Kernels kernels = Kernels.create(mask.total());
    Table columnSums = columnSums(basis, mask);
    Table rowSums = Table.zeros(basis.width(), basis.size());
    float[] weights = new float[mask.longest()];
    float[] sum = new float[basis.width()];
    for (int j = 0; j < mask.columns(); j++) {
      columnSums.read(j, sum);
      Arrays.fill(weights, 0, mask.count(j), Subspace.weight(mask.count(j)));
      kernels.scatter(rowSums, mask.rows(), mask.start()[j], mask.end()[j], weights, sum);
    }
    return new Sums(rowSums, Standardiser.Sums.of(raw(columnSums, size, mask::count)));
  }

  private static Table columnSums(Table basis, Cells mask) {
    Kernels kernels = Kernels.create(mask.total());
    Table sums = Table.zeros(basis.width(), mask.columns());
    float[] ones = Slots.ones(mask.longest());
    float[] sum = new float[basis.width()];
    for (int j = 0; j < mask.columns(); j++) {
      kernels.gather(basis, mask.rows(), mask.start()[j], mask.end()[j], ones, sum);
      sums.write(j, sum);
    }
    return sums;
  }

  private static Table raw(Table sums, int size, IntToDoubleFunction counts) {
    Table raw = Table.zeros(1 + size, sums.size());
    for (int m = 0; m < sums.size(); m++) {
      double count = counts.applyAsDouble(m);
      double scale = 1 / Math.sqrt(count + 5);
      raw.set(m, 0, Math.log1p(count));
      for (int s = 0; s < size; s++) {
        raw.set(m, 1 + s, sums.get(m, s) * scale);
      }
    }
    return raw;
  }

  Table columnFeatures(Cells mask) {
    return columns.apply(raw(columnSums(basis, mask), size, mask::count));
  }

  Table rowFeatures(Columns<?> blocks, long[] counts) {
    Sums sums =
        blocks.scan(this, (summary, block) -> sums(summary.basis, summary.size, block.pattern()));
    return rows.apply(raw(sums.rows(), size, i -> counts[i]));
  }

  PatternSummary select(int[] previous) {
    return new PatternSummary(size, basis.select(previous), rows, columns);
  }
}
