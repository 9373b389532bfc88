package org.sparkbmc.cli;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Survey;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.window.TimeSeries;
import picocli.CommandLine.Option;

/** Fills a grid of time series through windows of neighbouring steps. */
final class SeriesCompleter implements Completer {
  private static final String OTHER_WINDOWS = "choosing the window";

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

  @Override
  public void validate(CompleteCommand command) {
    BaseCommand.require(
        window.matches("|auto|[1-9]\\d{0,3}"), "--window takes a number of time steps, or auto");
    BaseCommand.require(
        window.isEmpty() || !command.joinsOnIds(),
        "--window cannot be combined with side information or --init-model");
  }

  @Override
  public Optional<Filling> fit(CompleteRequest request, MatrixFile file) throws IOException {
    if (window.isEmpty()) {
      return Optional.empty();
    }
    if (!(file instanceof MatrixFile.Grid grid)) {
      throw new InputException(
          "--window needs a grid, and " + request.input() + " was not read as one");
    }
    Job job = request.job();
    Shards<Chunk> cells = grid.cells(MatrixFile.Naming.POSITIONS);
    TimeSeries series =
        job.timed(
            OTHER_WINDOWS,
            () ->
                TimeSeries.fit(
                    new TimeSeries.Grid(cells, grid.rows(), grid.columns()),
                    timeAxis,
                    window.equals("auto") ? TimeSeries.AUTOMATIC : Integer.parseInt(window),
                    request.plan(),
                    job.console()));
    Model model = job.record(series.fitted());
    job.seconds().merge(OTHER_WINDOWS, -model.training().fitSeconds(), Double::sum);
    job.summary()
        .putAll(
            Map.of(
                "window", series.window(),
                "rows", grid.rows(),
                "columns", grid.columns(),
                "observations", Survey.of(cells.map(Chunk::withoutGaps)).cells()));
    return Optional.of(request.filling(file, series, model));
  }
}
