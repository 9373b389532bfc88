package org.sparkbmc.ml;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.engine.model.Intervals;
import org.sparkbmc.engine.model.Predictions;
import org.sparkbmc.engine.model.ScoreMatrix;
import org.sparkbmc.engine.model.Scorer;
import scala.Tuple2;

/**
 * Sends each row to the block that holds its column and predicts it there, so the input is read
 * once and nothing is joined.
 */
record Transformation(
    int user, int item, Intervals intervals, List<String> outputs, String coldStart)
    implements Serializable {
  private static final int BATCH = 200_000;

  /** Stands for a null id, and is no id that a model has. */
  private static final String NO_ID = "\0";

  /** Fewer rows say too little about the ids to warn of them. */
  private static final int ENOUGH_TO_WARN = 20;

  static Dataset<Row> apply(
      ModelParams params, ScoreMatrix model, Intervals intervals, Dataset<Row> dataset) {
    StructType schema = Schemas.withOutputs(params, dataset.schema());
    Transformation step =
        new Transformation(
            Schemas.indexOf(schema, params.getUserCol()),
            Schemas.indexOf(schema, params.getItemCol()),
            intervals,
            Schemas.outputs(params),
            params.getColdStartStrategy().toLowerCase(Locale.ROOT));
    Placement placement = model.placement();
    int placed = model.orientation().pick(step.item, step.user);
    JavaRDD<Row> routed =
        dataset
            .javaRDD()
            .mapToPair(row -> new Tuple2<>(placement.blockOf(id(row, placed)), row))
            .partitionBy(new HashPartitioner(placement.blocks()))
            .values();
    return dataset
        .sparkSession()
        .createDataFrame(
            routed.zipPartitions(
                model.scorers().flatten(scorer -> List.of(scorer).iterator()), step::predictAll),
            schema);
  }

  private static String id(Row row, int field) {
    return row.isNullAt(field) ? NO_ID : Frames.id(row.get(field));
  }

  private Iterator<Row> predictAll(Iterator<Row> rows, Iterator<Scorer> scorers) {
    Scorer scorer = scorers.next();
    Stream<List<Row>> batches =
        Stream.iterate(batch(rows), batch -> !batch.isEmpty(), unused -> batch(rows));
    return batches.flatMap(batch -> predict(batch, scorer).stream()).iterator();
  }

  private static List<Row> batch(Iterator<Row> rows) {
    List<Row> batch = new ArrayList<>();
    while (batch.size() < BATCH && rows.hasNext()) {
      batch.add(rows.next());
    }
    return batch;
  }

  private List<Row> predict(List<Row> rows, Scorer scorer) {
    Chunk.Builder cells = new Chunk.Builder();
    rows.forEach(row -> cells.add(id(row, user), id(row, item), 0));
    Predictions answers = scorer.predict(cells.build());
    if (rows.size() >= ENOUGH_TO_WARN && 2 * answers.unknown() > rows.size()) {
      new LogObserver()
          .warn(
              "only "
                  + (rows.size() - answers.unknown())
                  + " of "
                  + rows.size()
                  + " rows have ids that are known to the model");
    }
    return IntStream.range(0, rows.size())
        .filter(c -> answers.known()[c] || !coldStart.equals("drop"))
        .mapToObj(c -> extend(rows.get(c), answers, c))
        .toList();
  }

  private Row extend(Row row, Predictions answers, int cell) {
    boolean known = answers.known()[cell];
    double hidden = known || !coldStart.equals("nan") ? 0 : Double.NaN;
    List<Object> added =
        List.of(
            answers.means()[cell] + hidden,
            answers.stddevs()[cell] + hidden,
            intervals.lower(answers, cell) + hidden,
            intervals.upper(answers, cell) + hidden,
            known);
    return RowFactory.create(
        Stream.concat(
                IntStream.range(0, row.size()).mapToObj(row::get),
                IntStream.range(0, added.size())
                    .filter(f -> !outputs.get(f).isEmpty())
                    .mapToObj(added::get))
            .toArray());
  }
}
