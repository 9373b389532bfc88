package org.sparkbmc.cli;

import picocli.CommandLine.Option;

/** The level of the intervals. */
final class LevelOption {
  @Option(
      names = "--level",
      order = 40,
      paramLabel = "P",
      description =
          "The share of new observations that an interval holds (default: ${DEFAULT-VALUE}).")
  private double level = 0.9;

  double value() {
    BaseCommand.require(level > 0 && level < 1, "--level must lie between 0 and 1, such as 0.95");
    return level;
  }
}
