package org.sparkbmc.cli;

import picocli.CommandLine.Option;
import org.sparkbmc.io.Output;
/** The format of an output that is not one CSV file. */
final class FormatOption {
  @Option(names = "--format", order = 50, paramLabel = "parquet|orc|json|csv|mtx", description = "The format of an output whose path does not end in .csv (default: parquet).")
  Output.Format format = Output.Format.PARQUET;
}
