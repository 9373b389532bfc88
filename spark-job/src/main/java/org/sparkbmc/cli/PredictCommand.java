package org.sparkbmc.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.model.Intervals;
import org.sparkbmc.engine.model.Predictions;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.MatrixReader;
import org.sparkbmc.io.Output;
import org.sparkbmc.io.Sheet;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.lists.Recommender;
import org.sparkbmc.series.SeriesCompletion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Predict the listed cells, with error bars.")
final class PredictCommand extends ModelCommand {
  @Parameters(
      paramLabel = "CELLS",
      description = "A row id and a column id on each line; further fields are ignored.")
  private String cells = "";

  @Mixin private final TableOptions table = new TableOptions();

  @Override
  List<String> ownInputs() {
    return List.of(cells);
  }

  @Override
  void run(Job job) throws IOException {
    Output output = output(job, table);
    MatrixFile file =
        MatrixReader.read(job.source(cells, inputOptions.options()), MatrixReader.Purpose.IDS);
    Shards<Chunk> asked = file.cells(MatrixFile.Naming.LABELS);
    Recommender model = predictor(job);
    Optional<SeriesCompletion> series = series(job);
    Shards<Predictions> predictions =
        series.isPresent()
            ? job.scope().own(series.get().predict(asked).cache("predictions"))
            : model.predictions().predict(asked);
    output.write(
        model.ratings().isPresent()
            ? values(
                file.names(),
                asked,
                predictions,
                series.isPresent()
                    ? series.get().intervals(level.value())
                    : model.intervals(level.value()))
            : scores(file.names(), asked, predictions));
    long[] counts =
        predictions
            .map(answers -> new long[] {answers.known().length, answers.unknown()})
            .reduce("count predictions", Vectors::add);
    warnOfUnknown(job, counts[1], counts[0], "cells");
    job.summary().put("predictions", counts[0]);
    job.summary().put("unknown", counts[1]);
  }

  private static Sheet values(
      List<String> names,
      Shards<Chunk> asked,
      Shards<Predictions> predictions,
      Intervals intervals) {
    return new Sheet(
        List.of(names.get(0), names.get(1), "prediction", "stddev", "lower", "upper", "known"),
        List.of(
            Sheet.Kind.TEXT,
            Sheet.Kind.TEXT,
            Sheet.Kind.NUMBER,
            Sheet.Kind.NUMBER,
            Sheet.Kind.NUMBER,
            Sheet.Kind.NUMBER,
            Sheet.Kind.FLAG),
        true,
        asked.zip(
            predictions,
            (chunk, answers) ->
                new Sheet.Page(
                    chunk.size(),
                    c ->
                        List.of(
                            chunk.rowId(c),
                            chunk.columnId(c),
                            answers.means()[c],
                            answers.stddevs()[c],
                            intervals.lower(answers, c),
                            intervals.upper(answers, c),
                            answers.known()[c]))));
  }

  /** A model of implicit feedback gives each cell its relevance, which has no error bar. */
  private static Sheet scores(
      List<String> names, Shards<Chunk> asked, Shards<Predictions> predictions) {
    return new Sheet(
        List.of(names.get(0), names.get(1), "score", "known"),
        List.of(Sheet.Kind.TEXT, Sheet.Kind.TEXT, Sheet.Kind.NUMBER, Sheet.Kind.FLAG),
        true,
        asked.zip(
            predictions,
            (chunk, answers) ->
                new Sheet.Page(
                    chunk.size(),
                    c ->
                        List.of(
                            chunk.rowId(c),
                            chunk.columnId(c),
                            answers.means()[c],
                            answers.known()[c]))));
  }
}
