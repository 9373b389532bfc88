package org.sparkbmc.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sparkbmc.engine.model.Ranking;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixReader;
import org.sparkbmc.io.Output;
import org.sparkbmc.io.Sheet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "recommend",
    description = "List each row's best columns among those it has not observed.")
final class RecommendCommand extends ModelCommand {

  @Option(
      names = "--top",
      order = 3,
      paramLabel = "N",
      description = "The length of each list (default: ${DEFAULT-VALUE}).")
  private int top = 10;

  @Option(
      names = "--for",
      order = 4,
      paramLabel = "rows|columns",
      description = "Whose lists to make (default: rows).")
  private TopN.Side side = TopN.Side.ROWS;

  @Option(
      names = "--subset",
      order = 5,
      paramLabel = "FILE",
      description = "Only for the ids in this file's first field.")
  private String subset = "";

  @Option(
      names = "--rank-by",
      order = 6,
      paramLabel = "prediction|lower|upper",
      description = "Rank by the prediction, or by a bound of its interval.")
  private TopN.Criterion criterion = TopN.Criterion.PREDICTION;

  @Option(
      names = "--include-observed",
      order = 7,
      description = "Also list what was already observed.")
  private boolean includeObserved;

  @Mixin private final TableOptions table = new TableOptions();

  @Override
  String input() {
    return subset;
  }

  @Override
  void validate() {
    super.validate();
    require(top >= 1, "--top must be at least 1");
  }

  @Override
  void run(Job job) throws IOException {
    Output output = output(job, table);
    Optional<Shards<String[]>> ids =
        subset.isEmpty()
            ? Optional.empty()
            : Optional.of(MatrixReader.ids(job.source(subset, inputOptions.options())));
    TopN request =
        new TopN(
            side,
            top,
            criterion,
            level.value(),
            includeObserved ? TopN.Observed.INCLUDE : TopN.Observed.EXCLUDE);
    Shards<List<Ranking>> lists = job.scope().own(request.of(model(job), ids).cache("top lists"));
    long count = lists.map(part -> (long) part.size()).reduce("rank", Long::sum);
    if (ids.isPresent()) {
      long asked = ids.get().map(part -> (long) part.length).reduce("count ids", Long::sum);
      warnOfUnknown(job, asked - count, asked, "ids");
    }
    List<String> names =
        side == TopN.Side.ROWS
            ? List.of("row", "column", "rank", "prediction", "stddev")
            : List.of("column", "row", "rank", "prediction", "stddev");
    output.write(
        new Sheet(
            names,
            List.of(
                Sheet.Kind.TEXT,
                Sheet.Kind.TEXT,
                Sheet.Kind.INTEGER,
                Sheet.Kind.NUMBER,
                Sheet.Kind.NUMBER),
            true,
            Ranking.sortedById(lists).map(RecommendCommand::page)));
    job.summary().put("lists", count);
    job.summary().put("top", top);
  }

  private static Sheet.Page page(List<Ranking> lists) {
    List<List<?>> records = new ArrayList<>();
    for (Ranking list : lists) {
      for (int place = 0; place < list.entries().size(); place++) {
        Ranking.Entry entry = list.entries().get(place);
        records.add(List.of(list.id(), entry.id(), place + 1, entry.prediction(), entry.stddev()));
      }
    }
    return new Sheet.Page(records.size(), records::get);
  }
}
