package org.sparkbmc.ml;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.SharedModel;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Normalisation;
import org.sparkbmc.solver.Posterior;

/** A model's top-N lists, factors and covariance as DataFrames. */
record Views(ModelParams params, Model model, IdTypes ids) {
  Dataset<Row> recommendations(TopN.Side side, int count, Optional<Dataset<?>> subset) {
    if (count < 1) {
      throw new InputException("a list needs at least one entry, not " + count);
    }
    TopN.Side other = side == TopN.Side.ROWS ? TopN.Side.COLUMNS : TopN.Side.ROWS;
    TopN request =
        new TopN(
            side,
            count,
            Names.parse(TopN.Criterion.class, params.getRankBy()),
            params.getLevel(),
            params.getExcludeObserved() ? TopN.Observed.EXCLUDE : TopN.Observed.INCLUDE);
    IdTypes types = ids;
    JavaRDD<Row> rows =
        request
            .of(model, subset.map(dataset -> ids(dataset, column(side))))
            .flatten(
                lists ->
                    lists.stream()
                        .map(
                            list ->
                                RowFactory.create(
                                    types.value(side, list.id()),
                                    list.entries().stream()
                                        .map(
                                            entry ->
                                                RowFactory.create(
                                                    types.value(other, entry.id()),
                                                    entry.prediction(),
                                                    entry.stddev()))
                                        .toArray(Row[]::new)))
                        .iterator());
    StructType entry =
        new StructType()
            .add(column(other), ids.type(other))
            .add("rating", DataTypes.DoubleType)
            .add("stddev", DataTypes.DoubleType);
    return frame(
        rows,
        new StructType()
            .add(column(side), ids.type(side))
            .add("recommendations", DataTypes.createArrayType(entry)));
  }

  private String column(TopN.Side side) {
    return side == TopN.Side.ROWS ? params.getUserCol() : params.getItemCol();
  }

  private static Shards<String[]> ids(Dataset<?> dataset, String name) {
    Schemas.typeOf(dataset.schema(), name);
    return Frames.chunks(
            dataset.where(Frames.column(name).isNotNull()),
            List.of(name, name),
            "the subset",
            unused -> 0.0)
        .map(Chunk::rowIds);
  }

  Dataset<Row> factors(TopN.Side side) {
    SharedModel shared = model.shared();
    Posterior.Embedding embedding =
        shared.posterior().embedding().orElseThrow(() -> lacks("factors"));
    Normalisation units = shared.normalisation();
    if (units.ownColumnScales() || Arrays.stream(units.rowScales()).anyMatch(scale -> scale != 1)) {
      throw new UnsupportedOperationException(
          "this model standardised each variable, so it is not a sum of factors and offsets");
    }
    boolean onDriver = side == covarianceSide();
    Shards<ColumnBlock> blocks =
        onDriver
            ? Shards.of(
                model.columns().spark(),
                List.of(
                    ColumnBlock.of(
                        model.rows().ids().toArray(String[]::new), embedding.rowVectors())))
            : model.columns();
    IdTypes types = ids;
    int rank = embedding.rank();
    double spread = units.spread();
    double centre = onDriver ? units.centre() : 0;
    JavaRDD<Row> rows =
        blocks.flatten(
            block ->
                IntStream.range(0, block.ids().length)
                    .mapToObj(
                        m ->
                            RowFactory.create(
                                types.value(side, block.ids()[m]),
                                Vectors.toFloats(
                                    Vectors.of(
                                        rank,
                                        d ->
                                            Math.sqrt(spread)
                                                * block
                                                    .states()
                                                    .get(m, Posterior.Embedding.FIRST_FACTOR + d))),
                                centre
                                    + spread
                                        * block
                                            .states()
                                            .get(
                                                m,
                                                onDriver
                                                    ? Posterior.Embedding.ROW_OFFSET
                                                    : Posterior.Embedding.COLUMN_OFFSET)))
                    .iterator());
    return frame(
        rows,
        new StructType()
            .add("id", ids.type(side))
            .add("features", DataTypes.createArrayType(DataTypes.FloatType, false))
            .add("offset", DataTypes.DoubleType));
  }

  Dataset<Row> covariance() {
    Matrix moment =
        model.shared().posterior().fullCovariance().orElseThrow(() -> lacks("covariance"));
    Normalisation units = model.shared().normalisation();
    double[] scales = Vectors.map(units.rowScales(), scale -> scale * units.spread());
    Matrix covariance = moment.scaledColumns(scales).transpose().scaledColumns(scales);
    TopN.Side side = covarianceSide();
    List<Object> members = model.rows().ids().stream().map(id -> ids.value(side, id)).toList();
    JavaRDD<Row> rows =
        Shards.of(model.columns().spark(), List.of(covariance))
            .flatten(
                matrix ->
                    IntStream.range(0, matrix.data().length)
                        .mapToObj(
                            at ->
                                RowFactory.create(
                                    members.get(at / matrix.rows()),
                                    members.get(at % matrix.rows()),
                                    matrix.data()[at]))
                        .iterator());
    return frame(
        rows,
        new StructType()
            .add("id1", ids.type(side))
            .add("id2", ids.type(side))
            .add("covariance", DataTypes.DoubleType));
  }

  private UnsupportedOperationException lacks(String view) {
    return new UnsupportedOperationException(
        "a model fitted with "
            + model.training().solver()
            + " has no "
            + view
            + "; a low-rank model has userFactors() and itemFactors(), and a dense one"
            + " covariance()");
  }

  private TopN.Side covarianceSide() {
    return model.shared().orientation().pick(TopN.Side.ROWS, TopN.Side.COLUMNS);
  }

  private static Dataset<Row> frame(JavaRDD<Row> rows, StructType schema) {
    return SparkSession.builder().getOrCreate().createDataFrame(rows, schema);
  }
}
