package org.sparkbmc.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.BlockId;
import org.apache.spark.storage.BroadcastBlockId;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.testing.SparkTest;
import scala.collection.JavaConverters;

/** A model's blocks last as long as the model: no shorter, and no longer. */
@Tag("slow")
class ModelLifetimeTest extends SparkTest {
  private final SparkSession session = SparkSession.builder().getOrCreate();
  private final Dataset<Row> ratings =
      session
          .range(0, 600, 1, 2)
          .selectExpr("id % 41 user", "id % 30 item", "3 + sin(id % 41) * cos(id % 30) rating");

  private static MatrixCompleter completer(boolean clicks) {
    return new MatrixCompleter().setImplicitPrefs(clicks).setMaxIter(2).setNumPartitions(2);
  }

  @SuppressWarnings("deprecation")
  private static List<BlockId> blocks() {
    return JavaConverters.seqAsJavaList(
        SparkEnv.get().blockManager().getMatchingBlockIds(id -> true));
  }

  /** What the release of every executor does. The driver keeps its broadcasts. */
  private static void loseCachedBlocks() {
    List<BlockId> cached = blocks().stream().filter(RDDBlockId.class::isInstance).toList();
    assertThat(cached).isNotEmpty();
    cached.forEach(id -> SparkEnv.get().blockManager().removeBlock(id, true));
  }

  private static List<Row> lists(MatrixCompletionModel model) {
    return model.recommendForAllUsers(3).collectAsList();
  }

  private static void collectGarbageUntil(BooleanSupplier done) throws InterruptedException {
    for (int round = 0; round < 100 && !done.getAsBoolean(); round++) {
      System.gc();
      Thread.sleep(100);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLoadedModelReadsLostBlocksAgainButNeverAnotherModels(boolean clicks) throws IOException {
    String location = path("model").toString();
    MatrixCompletionModel fitted = completer(clicks).fit(ratings);
    fitted.save(location);
    List<Row> expected = lists(fitted);
    MatrixCompletionModel loaded = MatrixCompletionModel.load(location);
    loseCachedBlocks();
    assertThat(lists(loaded)).isEqualTo(expected);
    assertThatThrownBy(() -> lists(fitted)).hasStackTraceContaining("checkpoint folder");

    completer(clicks)
        .fit(ratings.selectExpr("user", "item", "rating + 1 rating"))
        .write()
        .overwrite()
        .save(location);
    loseCachedBlocks();
    assertThatThrownBy(() -> lists(loaded)).hasStackTraceContaining("was replaced");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFittedModelOutlivesItsBlocksWithACheckpointFolder(boolean clicks) throws IOException {
    MatrixCompletionModel model =
        completer(clicks).setCheckpointDir(folder.toString()).fit(ratings);
    List<Row> expected = lists(model);
    loseCachedBlocks();
    assertThat(lists(model)).isEqualTo(expected);
    model.unpersist();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theFoldsOfACrossValidationFreeTheirBlocksBroadcastsAndFiles() throws InterruptedException {
    Set<BlockId> before = Set.copyOf(blocks());
    Supplier<List<BlockId>> added =
        () ->
            blocks().stream()
                .filter(id -> id instanceof RDDBlockId || id instanceof BroadcastBlockId)
                .filter(id -> !before.contains(id))
                .toList();
    MatrixCompleter completer =
        completer(false).setSolver("lowrank").setCheckpointDir(folder.toString());
    double[] errors =
        new CrossValidator()
            .setEstimator(completer)
            .setEvaluator(new RegressionEvaluator().setLabelCol("rating"))
            .setNumFolds(2)
            .setEstimatorParamMaps(
                new ParamGridBuilder().addGrid(completer.maxIter(), new int[] {1, 2}).build())
            .fit(ratings)
            .avgMetrics();
    assertThat(errors).hasSize(2);
    collectGarbageUntil(() -> added.get().isEmpty() && folder.toFile().list().length == 0);
    assertThat(added.get()).isEmpty();
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "1g"})
  void aQueryOutlivesTheModelThatMadeIt(String limit) throws InterruptedException {
    session.conf().set(Transformation.BROADCAST_LIMIT, limit);
    MatrixCompletionModel model = completer(false).setSolver("lowrank").fit(ratings);
    Dataset<Row> scored = model.transform(ratings);
    session.conf().unset(Transformation.BROADCAST_LIMIT);
    java.lang.ref.WeakReference<Object> watched = new java.lang.ref.WeakReference<>(model);
    model = null;
    collectGarbageUntil(() -> watched.refersTo(null));
    assertThat(watched.refersTo(null)).isTrue();
    // Spark's cleaner works on a thread of its own.
    Thread.sleep(500);
    assertThat(scored.where("abs(prediction - rating) < 2").count()).isEqualTo(600);
  }
}
