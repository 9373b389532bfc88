package org.sparkbmc.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.model.Metrics;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.ModelStore;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.report.Figure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "fit", description = "Fit a model and save it.")
final class FitCommand extends MatrixCommand {
  private static final List<Double> REPORTED_LEVELS = List.of(0.5, 0.8, 0.9, 0.95);

  @Option(
      names = "--model",
      order = 1,
      required = true,
      paramLabel = "DIR",
      description = "Where to save the model.")
  private String location = "";

  @Option(
      names = "--test",
      order = 2,
      paramLabel = "FILE",
      description = "Also score these cells. They have no effect on the fit.")
  private String test = "";

  @Mixin private final LevelOption level = new LevelOption();

  @Override
  void validate() {
    super.validate();
    level.value();
  }

  @Override
  String[] inputs() {
    return Stream.concat(Arrays.stream(super.inputs()), Stream.of(test)).toArray(String[]::new);
  }

  @Override
  void run(Job job) throws IOException {
    Path folder = job.stage(location);
    Optional<Path> report = job.stageIfGiven(fitOptions.report());
    Scope cached = new Scope();
    job.scope().onClose(cached::close);
    MatrixFile file = read(job, cached);
    Optional<Shards<Chunk>> cells =
        test.isEmpty()
            ? Optional.empty()
            : Optional.of(job.timed("reading", () -> inputOptions.moreCells(job, test)));
    Model model = fit(job, file, MatrixFile.Naming.LABELS, cached::close);
    job.time("writing", () -> ModelStore.write(model, job.storage(), folder));
    if (cells.isPresent()) {
      Map<String, Object> scores = EvaluateCommand.score(job, model, cells.get(), level.value());
      job.summary().put("test", scores);
      scores.forEach(job.summary()::putIfAbsent);
    }
    if (report.isPresent()) {
      Map<Double, Double> coverage = new TreeMap<>();
      cells.ifPresent(
          asked ->
              REPORTED_LEVELS.forEach(
                  nominal -> coverage.put(nominal, Metrics.of(model, asked, nominal).coverage())));
      FitOptions.writeReport(
          job,
          report.get(),
          input,
          model,
          coverage,
          file instanceof MatrixFile.Grid grid
              ? Figure.ofGrid(
                  file.cells(MatrixFile.Naming.LABELS),
                  grid.offsets(),
                  grid.rows(),
                  grid.columns(),
                  model)
              : List.of());
    }
  }
}
