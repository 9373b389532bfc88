package org.sparkbmc.engine.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.data.AssembledBlock;
import org.sparkbmc.engine.data.BlockCounts;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.data.RoutedCells;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.model.Baseline;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.SharedModel;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Block;
import org.sparkbmc.solver.Bounds;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Mergeable;
import org.sparkbmc.solver.Normalisation;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.dense.DenseFoldIn;
import org.sparkbmc.solver.dense.DensePosterior;
import org.sparkbmc.solver.lowrank.FactorColumns;
import org.sparkbmc.solver.lowrank.FactorFoldIn;
import org.sparkbmc.solver.lowrank.FactorPosterior;

/**
 * Adds observations to a model without a refit. A new value replaces the old one of its cell. With
 * {@code lowrank}, the users that have new cells and the items that had none are estimated, and all
 * else stays as it was.
 */
public final class FoldIn {
  /** A block after the merge; {@code changed} and {@code known} are by column. */
  private record Merged(ColumnBlock block, boolean[] changed, boolean[] known, BlockCounts added)
      implements Serializable {}

  private record Size(long columns, long[] rowCounts) implements Mergeable<Size> {
    @Override
    public Size plus(Size other) {
      return new Size(columns + other.columns, Vectors.add(rowCounts, other.rowCounts));
    }
  }

  private record Updated(Posterior posterior, Shards<ColumnBlock> columns) {}

  private FoldIn() {}

  /** Returns a new model and leaves the old one usable. The chunks are read twice. */
  public static Model of(
      Model model, Shards<Chunk> observations, Duplicates policy, Observer observer) {
    SharedModel head = model.shared();
    Shards<Chunk> chunks = head.orientation().apply(observations);
    Set<String> ids = new LinkedHashSet<>(model.rows().ids());
    ids.addAll(RowIndex.sorted(RowIndex.asRead(chunks)).ids());
    RowIndex rows = new RowIndex(ids);
    int size = rows.size();
    try (Scope scope = new Scope()) {
      Shards<Merged> merged =
          scope.own(
              RoutedCells.route(
                      chunks,
                      scope.share(chunks.spark(), rows),
                      head.placement(),
                      RoutedCells.Cargo.VALUES)
                  .zip(
                      model.columns(),
                      (pieces, old) -> merge(old, AssembledBlock.of(pieces, size, policy), size))
                  .cache("folded-in observations"));
      BlockCounts added = merged.map(Merged::added).reduce("fold in", BlockCounts::plus);
      added.reportRepeats(policy, rows, head.orientation(), observer);
      Size total = merged.map(block -> size(block.block(), size)).reduce("fold in", Size::plus);
      int[] previous = model.rows().findAll(rows);
      Shards<Cells> cells = merged.map(block -> block.block().cells());
      Shared<Normalisation> normalisation =
          scope.share(chunks.spark(), Normaliser.carry(head.normalisation(), previous, cells));
      Baseline baseline =
          head.baseline().withOffsets(Normaliser.carry(head.baseline().offsets(), previous, cells));
      Updated updated =
          head.posterior() instanceof FactorPosterior factors
              ? factors(
                  head,
                  factors.select(previous),
                  merged,
                  normalisation,
                  freeRows(head, added),
                  total,
                  scope)
              : dense((DensePosterior) head.posterior(), merged, normalisation, scope);
      return new Model(
          new SharedModel(
              head.orientation(),
              head.placement(),
              total.rowCounts(),
              normalisation.get(),
              baseline,
              updated.posterior(),
              head.calibration(),
              head.bounds(),
              head.range()),
          rows,
          updated.columns(),
          model
              .training()
              .resized(
                  head.orientation().pick((long) size, total.columns()),
                  head.orientation().pick(total.columns(), (long) size),
                  Arrays.stream(total.rowCounts()).sum()));
    }
  }

  private static Size size(ColumnBlock block, int rows) {
    long[] counts = new long[rows];
    for (int row : block.cells().rows()) {
      counts[row]++;
    }
    return new Size(block.ids().length, counts);
  }

  private static Merged merge(ColumnBlock old, AssembledBlock assembly, int rows) {
    String[] ids =
        Stream.concat(Arrays.stream(old.ids()), Arrays.stream(assembly.block().ids()))
            .distinct()
            .sorted()
            .toArray(String[]::new);
    ColumnBlock before = ColumnBlock.align(ids, List.of(old), old.states().width(), row -> row);
    ColumnBlock added = ColumnBlock.align(ids, List.of(assembly.block()), 0, row -> row);
    Cells.Builder cells = new Cells.Builder((int) (before.cells().total() + added.cells().total()));
    boolean[] changed = new boolean[ids.length];
    boolean[] known = new boolean[ids.length];
    BitSet replaced = new BitSet(rows);
    for (int j = 0; j < ids.length; j++) {
      Arrays.stream(added.cells().rowsOf(j)).forEach(replaced::set);
      before.copyColumn(j, cells, row -> replaced.get(row) ? -1 : row);
      added.copyColumn(j, cells, row -> row);
      cells.endColumn();
      replaced.clear();
      known[j] = before.cells().count(j) > 0;
      changed[j] = added.cells().count(j) > 0 || old.find(ids[j]) < 0;
    }
    return new Merged(
        new ColumnBlock(ids, cells.build(), before.states()), changed, known, assembly.counts());
  }

  private static boolean[] freeRows(SharedModel head, BlockCounts added) {
    boolean[] free = new boolean[added.rowCounts().length];
    for (int i = 0; i < free.length; i++) {
      boolean known = i < head.rowCounts().length && head.rowCounts()[i] > 0;
      free[i] = added.rowCounts()[i] > 0 && (head.orientation() == Orientation.AS_GIVEN || !known);
    }
    return free;
  }

  private static Block block(
      Merged merged, Normalisation normalisation, Cells.Filter needed, Table attributes) {
    Cells all = merged.block().cells();
    return new Block(
        all.filter(needed),
        all.filter((j, c) -> false),
        all,
        normalisation.on(all),
        Bounds.NONE,
        attributes,
        merged.block().states());
  }

  private static Updated factors(
      SharedModel head,
      FactorPosterior posterior,
      Shards<Merged> merged,
      Shared<Normalisation> normalisation,
      boolean[] freeRows,
      Size total,
      Scope scope) {
    boolean columnsAreUsers = head.orientation() == Orientation.TRANSPOSED;
    Shards<Block> blocks =
        scope.own(
            merged
                .map(
                    m -> {
                      Table free =
                          Table.of(
                              Matrix.of(
                                  1,
                                  m.changed().length,
                                  (unused, j) ->
                                      m.changed()[j] && (columnsAreUsers || !m.known()[j])
                                          ? 1
                                          : 0));
                      return block(
                          m,
                          normalisation.get(),
                          (j, c) -> free.get(j, 0) > 0 || freeRows[m.block().cells().rows()[c]],
                          free);
                    })
                .cache("cells to fold in"));
    try (SparkColumns<FactorColumns> columns = new SparkColumns<>(blocks, "fold in")) {
      FactorFoldIn.Result result =
          FactorFoldIn.run(posterior, total.rowCounts(), freeRows, columns);
      Shards<Table> states = blocks.zip(columns.states(), result.export()::of);
      return new Updated(
          result.posterior(),
          merged
              .zip(states, (m, table) -> new ColumnBlock(m.block().ids(), m.block().cells(), table))
              .keep("model columns"));
    }
  }

  private static Updated dense(
      DensePosterior posterior,
      Shards<Merged> merged,
      Shared<Normalisation> normalisation,
      Scope scope) {
    Shards<Block> blocks =
        merged.map(
            m -> block(m, normalisation.get(), (j, c) -> true, Table.zeros(0, m.changed().length)));
    Shared<DenseFoldIn.Extension> extension =
        scope.share(
            merged.spark(),
            DenseFoldIn.extend(
                posterior,
                normalisation.get().rowOffsets().length,
                new SparkColumns<>(blocks, "fold in")));
    return new Updated(
        extension.get().posterior(),
        merged
            .zip(
                blocks,
                (m, block) ->
                    new ColumnBlock(
                        m.block().ids(),
                        m.block().cells(),
                        DenseFoldIn.states(extension.get(), block, m.changed())))
            .keep("model columns"));
  }
}
