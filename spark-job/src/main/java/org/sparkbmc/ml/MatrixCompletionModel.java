package org.sparkbmc.ml;

import java.util.Optional;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.fit.FoldIn;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.engine.spark.Scope;

/** A fitted matrix. Its columns stay cached on the executors until {@link #unpersist}. */
public final class MatrixCompletionModel extends org.apache.spark.ml.Model<MatrixCompletionModel>
    implements ModelParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final String uid;
  private final Param<?>[] params;
  private final transient Model fitted;
  private final IdTypes idTypes;

  MatrixCompletionModel(String uid, Model fitted, IdTypes idTypes) {
    this.uid = uid;
    this.fitted = fitted;
    this.idTypes = idTypes;
    params = OptionParams.create(this, StageOptions.OF_MODEL);
    OptionParams.setDefaults(this, StageOptions.OF_MODEL);
  }

  @Override
  public Param<?>[] params() {
    return params;
  }

  /** Reads what {@link #write} or the command line saved. */
  public static MLReader<MatrixCompletionModel> read() {
    return new Persistence.Loader();
  }

  public static MatrixCompletionModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new Persistence.Saver(this, fitted, idTypes);
  }

  @Override
  public String uid() {
    return uid;
  }

  /** The copy shares this model's cached data. */
  @Override
  public MatrixCompletionModel copy(ParamMap extra) {
    return copyValues(new MatrixCompletionModel(uid, fitted, idTypes), extra).setParent(parent());
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return Schemas.withOutputs(this, schema);
  }

  /** Adds the prediction, and the uncertainty columns that are set. Rows may change their order. */
  @Override
  public Dataset<Row> transform(Dataset<?> dataset) {
    return Transformation.apply(this, fitted, dataset.toDF());
  }

  /** Returns a model that also knows these observations, of known or new ids, without a refit. */
  public MatrixCompletionModel foldIn(Dataset<?> observations) {
    Schemas.checkValues(this, observations.schema());
    try (Scope scope = new Scope()) {
      Model updated =
          FoldIn.of(
              fitted,
              Schemas.cells(this, observations, scope),
              Names.parse(Duplicates.class, getDuplicates()),
              new LogObserver());
      return copyValues(
              new MatrixCompletionModel(
                  uid, updated, idTypes.widen(IdTypes.of(this, observations.schema()))),
              ParamMap.empty())
          .setParent(parent());
    }
  }

  /** For each user, {@code recommendations}: an array of (item, rating, stddev), best first. */
  public Dataset<Row> recommendForAllUsers(int numItems) {
    return views().recommendations(TopN.Side.ROWS, numItems, Optional.empty());
  }

  /** The same for the known users in the dataset's user column. */
  public Dataset<Row> recommendForUserSubset(Dataset<?> dataset, int numItems) {
    return views().recommendations(TopN.Side.ROWS, numItems, Optional.of(dataset));
  }

  public Dataset<Row> recommendForAllItems(int numUsers) {
    return views().recommendations(TopN.Side.COLUMNS, numUsers, Optional.empty());
  }

  public Dataset<Row> recommendForItemSubset(Dataset<?> dataset, int numUsers) {
    return views().recommendations(TopN.Side.COLUMNS, numUsers, Optional.of(dataset));
  }

  /**
   * For {@code lowrank}: {@code id}, {@code features} and {@code offset}. Before clipping, a
   * prediction is the inner product of the features plus both offsets.
   */
  public Dataset<Row> userFactors() {
    return views().factors(TopN.Side.ROWS);
  }

  public Dataset<Row> itemFactors() {
    return views().factors(TopN.Side.COLUMNS);
  }

  /**
   * For {@code gamp} and {@code exact}: {@code id1}, {@code id2} and {@code covariance}, over the
   * side that {@link MatrixCompletionSummary#covarianceSide} names.
   */
  public Dataset<Row> covariance() {
    return views().covariance();
  }

  public int rank() {
    return fitted.training().rank();
  }

  public MatrixCompletionSummary summary() {
    return new MatrixCompletionSummary(
        fitted.training(), fitted.shared().orientation().pick("user", "item"));
  }

  /** Frees the cached data now. Neither this model nor a copy of it can be used afterwards. */
  public void unpersist() {
    fitted.close();
  }

  private Views views() {
    return new Views(this, fitted, idTypes);
  }

  private <T> MatrixCompletionModel with(Param<T> param, T value) {
    set(param, value);
    return this;
  }

  public MatrixCompletionModel setUserCol(String value) {
    return with(userCol(), value);
  }

  public MatrixCompletionModel setItemCol(String value) {
    return with(itemCol(), value);
  }

  public MatrixCompletionModel setPredictionCol(String value) {
    return with(predictionCol(), value);
  }

  public MatrixCompletionModel setStddevCol(String value) {
    return with(stddevCol(), value);
  }

  public MatrixCompletionModel setLowerCol(String value) {
    return with(lowerCol(), value);
  }

  public MatrixCompletionModel setUpperCol(String value) {
    return with(upperCol(), value);
  }

  public MatrixCompletionModel setKnownCol(String value) {
    return with(knownCol(), value);
  }

  public MatrixCompletionModel setLevel(double value) {
    return with(level(), value);
  }

  public MatrixCompletionModel setColdStartStrategy(String value) {
    return with(coldStartStrategy(), value);
  }

  public MatrixCompletionModel setRatingCol(String value) {
    return with(ratingCol(), value);
  }

  public MatrixCompletionModel setDuplicates(String value) {
    return with(duplicates(), value);
  }

  public MatrixCompletionModel setExcludeObserved(boolean value) {
    return with(excludeObserved(), value);
  }

  public MatrixCompletionModel setRankBy(String value) {
    return with(rankBy(), value);
  }
}
