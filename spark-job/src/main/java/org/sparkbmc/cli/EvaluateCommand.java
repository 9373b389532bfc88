package org.sparkbmc.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.lists.Recommender;
import org.sparkbmc.series.SeriesCompletion;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "evaluate", description = "Score a model on cells whose values are known.")
final class EvaluateCommand extends ModelCommand {
  @Parameters(paramLabel = "TEST", description = "Entries or a grid.")
  private String test = "";

  @Mixin private final RankByOption rankBy = new RankByOption();
  @Mixin private final TestScores scoring = new TestScores();

  @Override
  List<String> ownInputs() {
    return List.of(test);
  }

  @Override
  void validate() {
    super.validate();
    scoring.validate();
  }

  @Override
  void run(Job job) throws IOException {
    MatrixFile file = TestScores.read(job, test, inputOptions);
    Recommender model = recommender(job);
    Optional<SeriesCompletion> series = series(job);
    job.summary().putAll(scoring.of(job, model, series, file, rankBy.of(model), level.value()));
  }
}
