package org.sparkbmc.cli;

import java.io.IOException;
import java.util.List;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.model.Intervals;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.Predictions;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.MatrixReader;
import org.sparkbmc.io.Output;
import org.sparkbmc.io.Sheet;
import org.sparkbmc.linalg.Vectors;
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
  String input() {
    return cells;
  }

  @Override
  void run(Job job) throws IOException {
    Output output = output(job, table);
    MatrixFile file =
        MatrixReader.read(job.source(cells, inputOptions.options()), MatrixReader.Purpose.IDS);
    Shards<Chunk> asked = file.cells(MatrixFile.Naming.LABELS);
    Model model = model(job);
    Shards<Predictions> predictions = model.predict(asked);
    Intervals intervals = model.shared().intervals(level.value());
    output.write(
        new Sheet(
            List.of(
                file.names().get(0),
                file.names().get(1),
                "prediction",
                "stddev",
                "lower",
                "upper",
                "known"),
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
                                answers.known()[c])))));
    long[] counts =
        predictions
            .map(answers -> new long[] {answers.known().length, answers.unknown()})
            .reduce("count predictions", Vectors::add);
    warnOfUnknown(job, counts[1], counts[0], "cells");
    job.summary().put("predictions", counts[0]);
    job.summary().put("unknown", counts[1]);
  }
}
