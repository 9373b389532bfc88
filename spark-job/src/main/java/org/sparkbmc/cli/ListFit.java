package org.sparkbmc.cli;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.fit.Fitter;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.UserNoise;
import org.sparkbmc.engine.plan.Plan;
import org.sparkbmc.lists.ListOptions;
import org.sparkbmc.lists.ListQuality;
import org.sparkbmc.lists.RankerTraining;
import org.sparkbmc.lists.Recommender;
import org.sparkbmc.lists.RecommenderFitter;
import org.sparkbmc.report.Section;
import picocli.CommandLine.Command;

/** The options of a fit that concern its lists, and what the summary and the report say of them. */
@Command
final class ListFit extends PlanFlags {
  ListFit() {
    super(ListOptions.ALL);
  }

  boolean isImplicit() {
    return plan().get(ListOptions.IMPLICIT);
  }

  /** A fitter whose checkpoints go once the job's outputs are in place. */
  RecommenderFitter fitter(Job job, Plan others) {
    Plan own = plan();
    RecommenderFitter fitter =
        new RecommenderFitter(
            others
                .with(ListOptions.RANK_BY, own.get(ListOptions.RANK_BY))
                .with(ListOptions.MIN_HELD_OUT_NDCG, own.get(ListOptions.MIN_HELD_OUT_NDCG)),
            job.console());
    job.afterCommit(fitter::discardCheckpoints);
    return fitter;
  }

  /** Takes a fitted model and its record. */
  static Recommender record(Job job, Recommender model) {
    job.scope().onClose(model::close);
    model.ratings().ifPresent(ratings -> recordRatings(job, ratings));
    model.rankerTraining().ifPresent(training -> recordRanker(job, training));
    job.summary().put("implicit", model.ratings().isEmpty());
    job.summary().put("rankBy", Names.of(model.rankBy()));
    return model;
  }

  private static void recordRatings(Job job, Model ratings) {
    job.record(new Fitter.Fit(ratings, List.of()));
    UserNoise noise = ratings.shared().noise();
    if (!Double.isNaN(noise.latestRmse())) {
      job.summary().put("latestRmse", noise.latestRmse());
      job.console()
          .note(
              String.format(
                  Locale.ROOT,
                  "the RMSE on users' latest ratings is about %.4g; intervals are scaled by %.3f",
                  noise.latestRmse(),
                  noise.drift()));
    }
  }

  /** Where there is a model of ratings too, the keys that both have describe that one. */
  private static void recordRanker(Job job, RankerTraining training) {
    Map<String, Object> summary = job.summary();
    summary.putIfAbsent("solver", training.solver());
    summary.putIfAbsent("iterations", 1);
    summary.putIfAbsent("rank", training.rank());
    summary.putIfAbsent("rows", training.users());
    summary.putIfAbsent("columns", training.items());
    summary.putIfAbsent("observations", training.events());
    summary.putIfAbsent("blas", training.blas());
    summary.merge("fitSeconds", training.seconds(), (a, b) -> (double) a + (double) b);
    job.seconds().put("ranking", training.seconds());
    ListQuality quality = training.heldOut();
    summary.put("heldOutTop", quality.top());
    quality
        .figures()
        .forEach((name, value) -> summary.put("heldOut" + StringUtils.capitalize(name), value));
    if (quality.users() > 0) {
      job.sections().add(section("Lists on held-out events", quality));
    }
  }

  static Section section(String title, ListQuality quality) {
    return new Section(
        title,
        String.format(
            Locale.ROOT,
            "The top %d of %,d users, among all items that they have not touched.",
            quality.top(),
            quality.users()),
        List.of(
            List.of("Measure", "Value"),
            row("NDCG", quality.ndcg()),
            row("NDCG of the most popular items", quality.popularityNdcg()),
            row("Recall", quality.recall()),
            row("Share of lists with a hit", quality.hitRate()),
            row("Share of the items in some list", quality.catalogueCoverage())),
        List.of());
  }

  private static List<String> row(String name, double value) {
    return List.of(name, String.format(Locale.ROOT, "%.4f", value));
  }
}
