package org.sparkbmc.engine.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Cells;

/**
 * Top-N lists, by blocked matrix products and bounded heaps. A list for a column is made within its
 * block; a list for a row is merged from each block's best.
 *
 * @param side whose lists to make, in the user's orientation
 * @param level of the interval whose bound ranks, if one does
 */
public record TopN(Side side, int count, Criterion criterion, double level, Observed observed)
    implements Serializable {
  private static final int TILE_CELLS = 1 << 20;

  /** A side of the user's matrix. */
  public enum Side {
    ROWS,
    COLUMNS
  }

  /** What to rank by. */
  public enum Criterion {
    PREDICTION,
    LOWER,
    UPPER
  }

  /** Whether a list may hold what was already observed. */
  public enum Observed {
    EXCLUDE,
    INCLUDE
  }

  /** Makes a list for each id, or for those of the subset that the model knows. */
  public Shards<List<Ranking>> of(Model model, Optional<Shards<String[]>> subset) {
    SharedModel head = model.shared();
    double reach =
        head.intervals(level).known()
            * switch (criterion) {
              case PREDICTION -> 0;
              case LOWER -> -1;
              case UPPER -> 1;
            };
    if (head.orientation().pick(Side.COLUMNS, Side.ROWS) == side) {
      if (subset.isEmpty()) {
        return model.scorers().map(scorer -> forColumns(scorer, reach, j -> true));
      }
      return head.placement()
          .route(subset.get().map(ids -> ColumnBlock.of(ids, Table.zeros(0, ids.length))))
          .zip(
              model.scorers(),
              (pieces, scorer) -> {
                Set<String> wanted =
                    pieces.stream()
                        .flatMap(piece -> Arrays.stream(piece.ids()))
                        .collect(Collectors.toSet());
                return forColumns(scorer, reach, j -> wanted.contains(scorer.block().ids()[j]));
              });
    }
    BitSet wanted = new BitSet();
    subset.ifPresentOrElse(
        ids ->
            ids.forEach(
                "collect ids",
                part ->
                    Arrays.stream(part)
                        .mapToInt(model.rows()::find)
                        .filter(i -> i >= 0)
                        .forEach(wanted::set)),
        () -> wanted.set(0, model.rows().size()));
    int blocks = head.placement().blocks();
    return model
        .scorers()
        .<List<Ranking>>exchange(
            blocks,
            (sender, scorer) ->
                forRows(scorer, reach, wanted).stream()
                    .collect(
                        Collectors.groupingBy(
                            ranking -> Math.floorMod(ranking.id().hashCode(), blocks))))
        .map(this::merge);
  }

  /** Hands over the scores of each wanted column, with those that are left out at −∞. */
  private void scan(
      Scorer scorer, double reach, IntPredicate wanted, ObjIntConsumer<double[]> action) {
    Cells cells = scorer.block().cells();
    double[] scores = new double[scorer.index().size()];
    int step = Math.max(1, Math.min(256, TILE_CELLS / scores.length));
    Scorer.Tile tile = scorer.tile(step, reach);
    for (int from = 0; from < cells.columns(); from += step) {
      int[] columns =
          IntStream.range(from, Math.min(cells.columns(), from + step)).filter(wanted).toArray();
      if (columns.length > 0) {
        tile.load(columns[0], columns[columns.length - 1] + 1);
      }
      for (int j : columns) {
        tile.scores(j, scores);
        for (int c = cells.start()[j]; c < cells.end()[j] && observed == Observed.EXCLUDE; c++) {
          scores[cells.rows()[c]] = Double.NEGATIVE_INFINITY;
        }
        action.accept(scores, j);
      }
    }
  }

  private List<Ranking> forColumns(Scorer scorer, double reach, IntPredicate wanted) {
    List<Ranking> rankings = new ArrayList<>();
    scan(
        scorer,
        reach,
        wanted,
        (scores, j) -> {
          TopKHeap best = bestOf(scores);
          int[] rows = IntStream.range(0, best.finish()).map(best::candidate).toArray();
          Predictions predictions = scorer.predict(j, rows);
          rankings.add(
              new Ranking(
                  scorer.block().ids()[j],
                  IntStream.range(0, rows.length)
                      .mapToObj(
                          p ->
                              new Ranking.Entry(
                                  scorer.index().id(rows[p]),
                                  best.score(p),
                                  predictions.means()[p],
                                  predictions.stddevs()[p]))
                      .toList()));
        });
    return rankings;
  }

  private TopKHeap bestOf(double[] scores) {
    TopKHeap best = new TopKHeap(Math.min(count, scores.length));
    double threshold = best.threshold();
    for (int i = 0; i < scores.length; i++) {
      if (scores[i] > threshold) {
        best.add(i, scores[i]);
        threshold = best.threshold();
      }
    }
    return best;
  }

  private List<Ranking> forRows(Scorer scorer, double reach, BitSet wanted) {
    String[] ids = scorer.block().ids();
    int[] rows = wanted.stream().toArray();
    TopKHeap[] best =
        Arrays.stream(rows)
            .mapToObj(i -> new TopKHeap(Math.min(count, ids.length)))
            .toArray(TopKHeap[]::new);
    double[] thresholds = Vectors.filled(rows.length, Double.NEGATIVE_INFINITY);
    scan(
        scorer,
        reach,
        j -> true,
        (scores, j) -> {
          for (int r = 0; r < rows.length; r++) {
            if (scores[rows[r]] > thresholds[r]) {
              best[r].add(j, scores[rows[r]]);
              thresholds[r] = best[r].threshold();
            }
          }
        });
    int[] sizes = Arrays.stream(best).mapToInt(TopKHeap::finish).toArray();
    Predictions predictions =
        scorer.predict(
            ids,
            IntStream.range(0, rows.length)
                .flatMap(r -> IntStream.range(0, sizes[r]).map(best[r]::candidate))
                .toArray(),
            IntStream.range(0, rows.length)
                .flatMap(r -> IntStream.range(0, sizes[r]).map(p -> rows[r]))
                .toArray());
    List<Ranking> rankings = new ArrayList<>();
    int at = 0;
    for (int r = 0; r < rows.length; r++) {
      List<Ranking.Entry> entries = new ArrayList<>();
      for (int p = 0; p < sizes[r]; p++, at++) {
        entries.add(
            new Ranking.Entry(
                ids[best[r].candidate(p)],
                best[r].score(p),
                predictions.means()[at],
                predictions.stddevs()[at]));
      }
      rankings.add(new Ranking(scorer.index().id(rows[r]), entries));
    }
    return rankings;
  }

  private List<Ranking> merge(List<List<Ranking>> parts) {
    Map<String, List<Ranking.Entry>> byId = new LinkedHashMap<>();
    parts.forEach(
        part ->
            part.forEach(
                ranking ->
                    byId.computeIfAbsent(ranking.id(), id -> new ArrayList<>())
                        .addAll(ranking.entries())));
    Comparator<Ranking.Entry> order =
        Comparator.comparingDouble(Ranking.Entry::score)
            .reversed()
            .thenComparing(Ranking.Entry::id);
    return byId.entrySet().stream()
        .map(
            e -> new Ranking(e.getKey(), e.getValue().stream().sorted(order).limit(count).toList()))
        .toList();
  }
}
