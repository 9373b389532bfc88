package org.sparkbmc.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Survey;
import org.sparkbmc.engine.model.Completion;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.io.CompletedMatrix;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.Output;
import org.sparkbmc.report.Figure;
import org.sparkbmc.window.TimeSeries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "complete",
    description = "Fit, then write the matrix with its gaps filled, in the input's layout.")
final class CompleteCommand extends MatrixCommand {
  private static final String OTHER_WINDOWS = "choosing the window";

  @Option(
      names = "--output",
      order = 1,
      required = true,
      paramLabel = "OUT",
      description = "A .csv or .mtx file, or a Spark output folder.")
  private String output = "";

  @Option(
      names = "--stddev-output",
      order = 2,
      paramLabel = "OUT",
      description = "Write each cell's standard deviation, in the same shape.")
  private String stddevOutput = "";

  @Option(
      names = "--denoise",
      order = 3,
      description = "Replace observed cells by their predictions too.")
  private boolean denoise;

  @Option(
      names = "--window",
      order = 4,
      paramLabel = "W|auto",
      description = "For a grid of time series: model W neighbouring time steps together.")
  private String window = "";

  @Option(
      names = "--time-axis",
      order = 5,
      paramLabel = "rows|columns",
      description = "Whether each row or each column is a time step (default: detect).")
  private TimeSeries.Axis timeAxis = TimeSeries.Axis.AUTO;

  @Option(
      names = "--max-cells",
      order = 6,
      paramLabel = "N",
      description = "Refuse to write more cells than this (default: ${DEFAULT-VALUE}).")
  private long maxCells = 1_000_000_000;

  @Mixin private final FormatOption format = new FormatOption();

  @Override
  void validate() {
    super.validate();
    require(
        window.matches("|auto|[1-9]\\d{0,3}"), "--window takes a number of time steps, or auto");
    require(
        window.isEmpty() || !joinsOnIds(),
        "--window cannot be combined with side information or --init-model");
  }

  @Override
  void run(Job job) throws IOException {
    Map<CompletedMatrix.Content, Output> outputs = new LinkedHashMap<>();
    outputs.put(
        denoise ? CompletedMatrix.Content.DENOISED : CompletedMatrix.Content.FILLED,
        job.output(output, format.format));
    if (!stddevOutput.isEmpty()) {
      outputs.put(CompletedMatrix.Content.STDDEV, job.output(stddevOutput, format.format));
    }
    Optional<Path> report = job.stageIfGiven(fitOptions.report());
    MatrixFile file = read(job, job.scope());
    MatrixFile.Naming naming =
        joinsOnIds() ? MatrixFile.Naming.LABELS : MatrixFile.Naming.POSITIONS;
    checkSize(job, file);
    if (outputs.values().stream().anyMatch(Output::isMarket)) {
      CompletedMatrix.checkMarketIds(file);
    }
    Optional<TimeSeries> series =
        window.isEmpty()
            ? Optional.empty()
            : Optional.of(job.timed(OTHER_WINDOWS, () -> fitWindows(job, file)));
    Model model =
        series.isPresent() ? job.record(series.get().fitted()) : fit(job, file, naming, () -> {});
    Completion completion = series.isPresent() ? series.get() : model;
    if (series.isPresent() && file instanceof MatrixFile.Grid grid) {
      job.seconds().merge(OTHER_WINDOWS, -model.training().fitSeconds(), Double::sum);
      job.summary()
          .putAll(
              Map.of(
                  "window",
                  series.get().window(),
                  "rows",
                  grid.rows(),
                  "columns",
                  grid.columns(),
                  "observations",
                  Survey.of(file.cells(naming).map(Chunk::withoutGaps)).cells()));
    }
    CompletedMatrix matrix = new CompletedMatrix(file, naming, completion);
    for (Map.Entry<CompletedMatrix.Content, Output> target : outputs.entrySet()) {
      job.time("writing", () -> matrix.write(target.getKey(), target.getValue()));
    }
    if (report.isPresent()) {
      FitOptions.writeReport(
          job,
          report.get(),
          input,
          model,
          Map.of(),
          file instanceof MatrixFile.Grid grid
              ? Figure.ofGrid(
                  file.cells(naming), grid.offsets(), grid.rows(), grid.columns(), completion)
              : List.of());
    }
  }

  private void checkSize(Job job, MatrixFile file) {
    Survey survey = Survey.of(file.cells(MatrixFile.Naming.POSITIONS).map(Chunk::withoutGaps));
    double cells = (double) survey.rows().size() * survey.columns().size();
    require(
        cells <= maxCells,
        String.format(
            Locale.ROOT,
            "the completed matrix would have about %,d by %,d = %,.0f cells; use fit and then"
                + " predict for chosen cells or recommend for the best ones, or raise --max-cells",
            survey.rows().size(),
            survey.columns().size(),
            cells));
    if (file instanceof MatrixFile.Grid grid
        && survey.cells() == grid.rows() * grid.columns()
        && !denoise) {
      job.console().note("the grid has no gaps, so it is written back as it is");
    }
  }

  private TimeSeries fitWindows(Job job, MatrixFile file) throws IOException {
    if (!(file instanceof MatrixFile.Grid grid)) {
      throw new InputException("--window needs a grid, and " + input + " was not read as one");
    }
    return TimeSeries.fit(
        new TimeSeries.Grid(grid.cells(MatrixFile.Naming.POSITIONS), grid.rows(), grid.columns()),
        timeAxis,
        window.equals("auto") ? TimeSeries.AUTOMATIC : Integer.parseInt(window),
        fitOptions.plan(),
        job.console());
  }
}
