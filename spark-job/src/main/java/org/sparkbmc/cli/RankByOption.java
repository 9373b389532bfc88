package org.sparkbmc.cli;

import org.jspecify.annotations.Nullable;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.lists.Recommender;
import picocli.CommandLine.Option;

/** What the lists of a saved model rank by. */
final class RankByOption {
  @Option(
      names = "--rank-by",
      order = 6,
      paramLabel = "relevance|prediction|lower|upper",
      description =
          "Rank by what a user is likely to choose and like, by the predicted value, or by a bound"
              + " of its interval (default: as the model was fitted).")
  private TopN.@Nullable Criterion criterion;

  boolean isGiven() {
    return criterion != null;
  }

  TopN.Criterion of(Recommender model) {
    return model.resolve(criterion == null ? model.rankBy() : criterion);
  }
}
