package org.sparkbmc.cli;

import java.util.Map;
import org.sparkbmc.io.SparkFormat;
import picocli.CommandLine.Option;

/** The format of an output that is not one file. */
final class FormatOption {
  SparkFormat format = SparkFormat.DEFAULT;

  @Option(
      names = "--format",
      order = 50,
      paramLabel = "NAME",
      description =
          "The format of a folder or a new table: parquet (the default), orc, json, csv, mtx, or"
              + " any other that Spark has a source for.")
  void name(String name) {
    format = new SparkFormat(name, format.options());
  }

  @Option(
      names = "--output-option",
      order = 51,
      paramLabel = "KEY=VALUE",
      description = "An option of Spark's writer; may be repeated.")
  void options(Map<String, String> options) {
    format = new SparkFormat(format.name(), Map.copyOf(options));
  }
}
