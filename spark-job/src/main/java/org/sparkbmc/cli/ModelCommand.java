package org.sparkbmc.cli;

import java.io.IOException;
import java.util.Locale;
import org.sparkbmc.engine.fit.FoldIn;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.ModelStore;
import org.sparkbmc.io.Output;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that uses a saved model. */
abstract class ModelCommand extends BaseCommand {
  /** Above this share of cells with an unknown id, the ids are probably of the wrong kind. */
  private static final double MOSTLY = 0.5;

  @Option(
      names = "--model",
      order = 1,
      required = true,
      paramLabel = "DIR",
      description = "A model that fit saved.")
  private String location = "";

  @Option(
      names = "--observed",
      order = 30,
      paramLabel = "FILE",
      description = "Fold in these new observations first, without a refit.")
  private String observed = "";

  @Mixin final LevelOption level = new LevelOption();
  @Mixin final InputOptions inputOptions = new InputOptions();

  /** The command's own input, or nothing. */
  abstract String input();

  @Override
  void validate() {
    level.value();
  }

  @Override
  final String[] inputs() {
    return new String[] {input(), observed};
  }

  Output output(Job job, TableOptions table) throws IOException {
    return table.stage(job, location);
  }

  Model model(Job job) throws IOException {
    Model saved = job.own(ModelStore.load(job.spark(), location));
    job.summary().put("solver", saved.training().solver());
    return observed.isEmpty()
        ? saved
        : job.own(
            FoldIn.of(
                saved,
                inputOptions.moreCells(job, observed),
                inputOptions.duplicates(),
                job.console()));
  }

  static void warnOfUnknown(Job job, long unknown, long asked, String what) {
    if (unknown > MOSTLY * asked) {
      job.console()
          .warn(
              String.format(
                  Locale.ROOT,
                  "only %,d of the %,d %s are known to the model; check that the ids are spelled"
                      + " and ordered as in training",
                  asked - unknown,
                  asked,
                  what));
    }
  }
}
