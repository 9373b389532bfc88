package org.sparkbmc.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.model.Metrics;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.spark.Shards;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "evaluate", description = "Score a model on cells whose values are known.")
final class EvaluateCommand extends ModelCommand {
  @Parameters(paramLabel = "TEST", description = "Entries or a grid.")
  private String test = "";

  @Override
  String input() {
    return test;
  }

  @Override
  void run(Job job) throws IOException {
    Shards<Chunk> cells = inputOptions.moreCells(job, test);
    job.summary().putAll(score(job, model(job), cells, level.value()));
  }

  /** NMAE is the MAE over the range of the training values. */
  static Map<String, Object> score(Job job, Model model, Shards<Chunk> cells, double level) {
    Metrics metrics = Metrics.of(model, cells, level);
    warnOfUnknown(job, metrics.unknown(), metrics.cells(), "test cells");
    Map<String, Object> scores = new LinkedHashMap<>();
    scores.put("rmse", metrics.rmse());
    scores.put("mae", metrics.mae());
    scores.put(
        "nmae",
        metrics.mae() / (model.shared().range().width() > 0 ? model.shared().range().width() : 1));
    scores.put("errorRate", metrics.errorRate());
    scores.put("coverage", metrics.coverage());
    scores.put("level", level);
    scores.put("cells", metrics.cells());
    scores.put("unknown", metrics.unknown());
    return scores;
  }
}
