package org.sparkbmc.cli;

import java.io.IOException;
import org.sparkbmc.io.Output;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command that uses a model writes its table. */
final class TableOptions {
  @Option(
      names = "--output",
      order = 2,
      required = true,
      paramLabel = "OUT",
      description = "A .csv or .xlsx file, a Spark output folder, or table:NAME.")
  private String target = "";

  @Mixin private final FormatOption format = new FormatOption();

  /** Stages the output, which must not replace the model. */
  Output stage(Job job, String model) throws IOException {
    job.protect(job.storage().resolve(model));
    Output output = job.output(target, format.format);
    BaseCommand.require(!output.isMarket(), "only complete and generate write Matrix Market");
    return output;
  }
}
