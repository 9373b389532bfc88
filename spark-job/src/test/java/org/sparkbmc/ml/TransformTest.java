package org.sparkbmc.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.testing.SparkTest;

/** The three ways of a transform: an expression, batches, and rows sent to their blocks. */
class TransformTest extends SparkTest {
  private final SparkSession session = SparkSession.builder().getOrCreate();

  @AfterEach
  void restoreTheLimit() {
    session.conf().unset(Transformation.BROADCAST_LIMIT);
  }

  /** Ratings of so many users and items, in which each id occurs. */
  private Dataset<Row> ratings(int users, int items, int count) {
    return session
        .range(0, count, 1, 2)
        .selectExpr(
            "id % " + users + " user", "(id + id div " + users + " * 7) % " + items + " item")
        .selectExpr("*", "3 + sin(user) * cos(item) rating");
  }

  /** "wide" has too many cells for their answers to be remembered. */
  private MatrixCompletionModel fit(String kind) {
    MatrixCompleter completer =
        new MatrixCompleter().setMaxIter(2).setHoldOut(0).setNumPartitions(3).setKnownCol("known");
    return switch (kind) {
      case "clicks" -> completer.setImplicitPrefs(true).fit(ratings(30, 41, 300));
      case "wide" ->
          completer.setSolver("exact").setStddevCol("stddev").fit(ratings(101, 20_000, 30_000));
      default -> completer.setSolver(kind).setStddevCol("stddev").fit(ratings(41, 30, 600));
    };
  }

  /** Some ids are unknown, and some are null. */
  private Dataset<Row> asked(int partitions) {
    return session
        .range(0, 640, 1, partitions)
        .selectExpr("id", "nullif(id * 7 % 45, 3) user", "string(nullif(id % 33, 5)) item");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lowrank", "gamp", "wide", "clicks"})
  void aBroadcastKeepsPartitionsAndOrderAndAgreesWithTheBlocks(String kind) {
    MatrixCompletionModel model = fit(kind);
    Dataset<Row> asked = asked(8);
    Dataset<Row> mapped = model.transform(asked);
    assertThat(mapped.schema()).isEqualTo(model.transformSchema(asked.schema()));
    assertThat(mapped.javaRDD().glom().map(List::size).collect()).hasSize(8).containsOnly(80);
    List<Row> rows = mapped.collectAsList();
    assertThat(rows.stream().map(row -> row.getLong(0))).isSorted().hasSize(640);
    assertThat(rows.stream().map(row -> row.<Boolean>getAs("known"))).contains(true, false);

    session.conf().set(Transformation.BROADCAST_LIMIT, "0");
    Dataset<Row> routed = model.transform(asked);
    assertThat(routed.rdd().getNumPartitions()).isEqualTo(9);
    List<Row> expected = new ArrayList<>(routed.collectAsList());
    expected.sort(Comparator.comparing(row -> row.getLong(0)));
    for (String name :
        kind.equals("clicks") ? List.of("prediction") : List.of("prediction", "stddev")) {
      assertThat(numbers(rows, name)).containsExactly(numbers(expected, name), within(1e-5));
    }
    assertThat(rows.stream().map(row -> row.<Boolean>getAs("known")).toList())
        .isEqualTo(expected.stream().map(row -> row.<Boolean>getAs("known")).toList());
  }

  private static double[] numbers(List<Row> rows, String name) {
    return rows.stream().mapToDouble(row -> row.<Double>getAs(name)).toArray();
  }

  @Test
  void aFilterReachesTheFileAndTheInputsColumnsStayItsOwn() {
    asked(1).write().parquet(path("asked").toString());
    Dataset<Row> file = session.read().parquet(path("asked").toString());
    MatrixCompletionModel model = fit("lowrank");
    Dataset<Row> one = model.transform(file).where(file.col("id").equalTo(17));
    assertThat(one.queryExecution().executedPlan().toString()).contains("EqualTo(id,17)");
    assertThat(one.count()).isOne();

    Dataset<Row> joined = file.crossJoin(session.sql("select -1 user, 'x' `a.b`"));
    Dataset<Row> scored = model.setColdStartStrategy("drop").transform(joined);
    assertThat(scored.columns()).startsWith("id", "user", "item", "user", "a.b", "prediction");
    assertThat(scored.count()).isPositive().isEqualTo(model.transform(file).count());

    session.conf().set(Transformation.BROADCAST_LIMIT, "much");
    assertThatThrownBy(() -> model.transform(file)).hasMessageContaining("takes a size");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"lowrank", "wide"})
  void aStreamGetsTheAnswersOfABatchWhateverTheLimit(String kind)
      throws TimeoutException, StreamingQueryException {
    asked(2).write().parquet(path("in").toString());
    MatrixCompletionModel model = fit(kind).setColdStartStrategy("drop");
    List<Row> expected = model.transform(asked(2)).select("id", "prediction").collectAsList();
    session.conf().set(Transformation.BROADCAST_LIMIT, "0");
    Dataset<Row> stream =
        session
            .readStream()
            .schema(asked(2).schema())
            .option("maxFilesPerTrigger", 1)
            .parquet(path("in").toString());
    StreamingQuery query =
        model
            .transform(stream)
            .select("id", "prediction")
            .writeStream()
            .format("memory")
            .queryName(kind)
            .option("checkpointLocation", path("progress").toString())
            .trigger(Trigger.AvailableNow())
            .start();
    query.awaitTermination();
    assertThat(session.table(kind).collectAsList())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }
}
