package org.sparkbmc.cli;

import org.sparkbmc.io.Output;
import picocli.CommandLine.Option;

/** The format of an output that is not one CSV file. */
final class FormatOption {
  @Option(
      names = "--format",
      order = 50,
      paramLabel = "parquet|orc|json|csv|mtx",
      description = "The format of an output whose path does not end in .csv (default: parquet).")
  Output.Format format = Output.Format.PARQUET;
}
