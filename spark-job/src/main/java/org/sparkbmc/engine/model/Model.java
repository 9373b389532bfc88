package org.sparkbmc.engine.model;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.RoutedCells;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;

/** A fitted model: its shared part on the driver, and its columns cached on the executors. */
public final class Model implements Completion, AutoCloseable {
  private final SharedModel shared;
  private final RowIndex rows;
  private final Shards<ColumnBlock> columns;
  private final Training training;
  private final Scope scope = new Scope();
  private final Shared<SharedModel> broadcast;
  private final Shared<RowIndex> sharedRows;

  private record Answer(int[] positions, Predictions predictions) implements Serializable {}

  /** Takes over {@code columns}, which must be cached and laid out by the shared placement. */
  public Model(SharedModel shared, RowIndex rows, Shards<ColumnBlock> columns, Training training) {
    this.shared = shared;
    this.rows = rows;
    this.columns = scope.own(columns);
    this.training = training;
    broadcast = scope.share(columns.spark(), shared);
    sharedRows = scope.share(columns.spark(), rows);
  }

  public SharedModel shared() {
    return shared;
  }

  public RowIndex rows() {
    return rows;
  }

  public Shards<ColumnBlock> columns() {
    return columns;
  }

  public Training training() {
    return training;
  }

  /** Each block's scorer. It cannot be cached or shuffled. */
  public Shards<Scorer> scorers() {
    Shared<SharedModel> handle = broadcast;
    Shared<RowIndex> index = sharedRows;
    return columns.map(block -> new PosteriorScorer(handle.get(), index.get(), block));
  }

  @Override
  public Shards<Predictions> predict(Shards<Chunk> cells) {
    return RoutedCells.route(
            shared.orientation().apply(cells),
            sharedRows,
            shared.placement(),
            RoutedCells.Cargo.POSITIONS)
        .zip(scorers(), Model::answer)
        .exchange(cells.size(), (block, answers) -> answers)
        .map(
            answers -> {
              Predictions all =
                  Predictions.blank(
                      answers.stream().mapToInt(answer -> answer.positions().length).sum());
              answers.forEach(answer -> all.place(answer.positions(), answer.predictions()));
              return all;
            });
  }

  private static Map<Integer, Answer> answer(List<RoutedCells> pieces, Scorer scorer) {
    Map<Integer, Answer> answers = new HashMap<>();
    for (RoutedCells piece : pieces) {
      answers.put(
          piece.sender(),
          new Answer(
              piece.positions(), scorer.predict(piece.columnIds(), piece.columns(), piece.rows())));
    }
    return answers;
  }

  /** Frees the cached columns and the broadcasts. */
  @Override
  public void close() {
    scope.close();
  }
}
