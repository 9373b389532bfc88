package org.sparkbmc.cli;

import java.util.List;
import java.util.Optional;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.plan.Option;
import org.sparkbmc.engine.plan.Plan;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.table.TableFile;
import org.sparkbmc.lists.ListOptions;
import org.sparkbmc.report.TableSections;
import org.sparkbmc.table.ImputeOptions;
import org.sparkbmc.table.TableAsMatrix;
import picocli.CommandLine.Command;

/** The part of {@code fit} that takes a table. */
@Command
final class TableFit extends PlanFlags {
  private static final List<Option<?>> OPTIONS =
      List.of(ImputeOptions.BOUNDS, ImputeOptions.SAMPLE_ROWS);

  TableFit() {
    super(OPTIONS);
  }

  /** A model that holds the file's rows too, if the file is a table. */
  Optional<Model> fit(Job job, MatrixCommand command, MatrixFile file, Plan lists) {
    if (!ListOptions.ALL.stream().allMatch(lists::isDefault)) {
      BaseCommand.require(
          OPTIONS.stream().allMatch(plan()::isDefault),
          "--bounds and --sample-rows are for tables, and the options of lists are for matrices");
      return Optional.empty();
    }
    return FittedTable.of(job, command, plan(), FittedTable.demand(plan()), file)
        .map(fitted -> withRows(job, command, fitted));
  }

  private static Model withRows(Job job, MatrixCommand command, FittedTable fitted) {
    fitted.describeColumns(job);
    if (!command.fitOptions.report().isEmpty()) {
      job.sections().addAll(TableSections.of(fitted.model(), fitted.sample()));
    }
    TableFile file = fitted.input().file();
    return new TableAsMatrix(fitted.model())
        .withRows(
            fitted.input().table().blocks(),
            file.rowIds(MatrixFile.Naming.LABELS),
            file.columnIds(MatrixFile.Naming.LABELS),
            fitted.training());
  }
}
