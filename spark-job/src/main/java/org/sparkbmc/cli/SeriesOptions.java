package org.sparkbmc.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.plan.Options;
import org.sparkbmc.engine.plan.Plan;
import org.sparkbmc.series.Order;
import org.sparkbmc.window.TimeSeries;
import picocli.CommandLine.Option;

/** The flags that say whether, and which way, a file holds time series. */
abstract class SeriesOptions extends PlanFlags {
  @Option(
      names = "--time-axis",
      order = 5,
      paramLabel = "rows|columns",
      description = "Whether each row or each column is a time step (default: detect).")
  TimeSeries.Axis timeAxis = TimeSeries.Axis.AUTO;

  SeriesOptions() {
    super(List.of(Order.OPTION));
  }

  Order order() {
    return plan().get(Order.OPTION);
  }

  /** Empty if series are not wanted. An option of another model asks for that model. */
  Optional<SeriesFinder> finder(Job job, MatrixCommand command) {
    Plan plan = command.fitOptions.plan();
    List<String> others = new ArrayList<>(SeriesFinder.matrixOptions(plan));
    if (command.joinsOnIds()) {
      others.add("--init-model or side information");
    }
    if (command.inputOptions.duplicates() != Duplicates.MEAN) {
      others.add(Options.DUPLICATES.flag());
    }
    BaseCommand.require(
        order() != Order.ALWAYS || others.isEmpty(),
        "--order always cannot be combined with " + String.join(", ", others));
    if (order() == Order.NEVER || !others.isEmpty()) {
      return Optional.empty();
    }
    // To name the time axis is to say that there is one.
    Order order = timeAxis == TimeSeries.Axis.AUTO ? order() : Order.ALWAYS;
    return Optional.of(new SeriesFinder(job, plan.with(Order.OPTION, order), timeAxis));
  }
}
