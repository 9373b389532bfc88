package org.sparkbmc.engine.fit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.spark.SparkException;
import org.sparkbmc.FitException;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.data.Observations;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.solver.Hashes;

/** Fits a model. The command line and the Spark ML estimator both come here. */
public final class Fitter {
  /** How often a fit is replayed after losing state with an executor. */
  private static final int RECOVERIES = 8;

  /** A model, and the checkpoints to discard once it is safely stored. */
  public record Fit(Model model, List<Checkpoints> checkpoints) {
    public void discardCheckpoints() throws IOException {
      for (Checkpoints each : checkpoints) {
        each.discard();
      }
    }
  }

  private final Settings settings;
  private final Optional<Model> earlier;
  private final Observer observer;

  /** Starts from {@code earlier} if it is given. */
  public Fitter(Settings settings, Optional<Model> earlier, Observer observer) {
    settings.validate();
    this.settings = settings;
    this.earlier = earlier;
    this.observer = observer;
  }

  public Fit fit(Observations input) throws IOException {
    long started = System.nanoTime();
    Method forced = forcedSolver(input);
    try (Scope scope = new Scope()) {
      Indexer indexer = new Indexer(input, settings, earlier, scope);
      int blocks =
          settings.partitions == Settings.AUTOMATIC ? indexer.defaultBlocks() : settings.partitions;
      indexer.capacity(blocks).require(forced == Method.AUTO ? Method.LOWRANK : forced);
      Problem problem = indexer.index(blocks, observer);
      if (problem.heldOut() == 0 && Double.isFinite(settings.maxHeldOutRmse)) {
        throw new InputException(
            "max-held-out-rmse needs held-out cells, and this fit has none: it has too few new"
                + " observations, or holdout is 0");
      }
      Optional<Checkpoints> checkpoints = checkpoints(problem);
      Optional<Checkpoints.Step> step = latest(checkpoints);
      if (step.isPresent() && step.get().progress().blocks() != blocks) {
        // The default follows the cluster's size, which may have changed since the checkpoint.
        problem.blocks().close();
        problem = indexer.index(step.get().progress().blocks(), Observer.SILENT);
      }
      Preparation preparation = new Preparation(problem, settings, earlier);
      Shortlist shortlist =
          earlier.isPresent()
              ? new Shortlist(
                  List.of(WarmStart.candidate(earlier.get())), "the initial model has it")
              : Shortlist.of(
                  problem,
                  settings,
                  indexer.capacity(blocks),
                  centring -> preparation.baseline(centring).score());
      ModelAssembler outcome =
          new ModelAssembler(preparation, shortlist, settings, earlier, started);
      try (Search search =
          new Search(preparation, shortlist.candidates(), settings, checkpoints, observer)) {
        if (step.isPresent()) {
          search.rewind(step);
        }
        return new Fit(survive(search, outcome, checkpoints), checkpoints.stream().toList());
      }
    }
  }

  private Model survive(Search search, ModelAssembler outcome, Optional<Checkpoints> checkpoints)
      throws IOException {
    for (int losses = 0; ; losses++) {
      try {
        return outcome.model(search.run(), search.trials());
      } catch (Exception e) {
        Throwable cause = e instanceof SparkException ? e.getCause() : e;
        if (cause instanceof ArithmeticException) {
          throw new FitException(
              "the fit failed numerically: "
                  + cause.getMessage()
                  + "; try another solver, or look for extreme values",
              e);
        }
        if (!Shards.isLoss(e)) {
          throw e;
        }
        if (losses == RECOVERIES) {
          throw new FitException(
              "executors were lost "
                  + (RECOVERIES + 1)
                  + " times; check their memory, and set a checkpoint folder to keep progress",
              e);
        }
        observer.warn(
            "an executor was lost with part of the state; the fit goes back and repeats that work");
        search.rewind(latest(checkpoints));
      }
    }
  }

  private Method forcedSolver(Observations input) {
    Method forced = Shortlist.forced(settings);
    if (earlier.isPresent()) {
      Method initial = WarmStart.candidate(earlier.get()).solver();
      if (forced != Method.AUTO && forced != initial) {
        throw new InputException(
            "the initial model was fitted with "
                + Names.of(initial)
                + ", so it cannot start "
                + Names.of(forced));
      }
      forced = initial;
    }
    if (input.hasAttributes() && forced != Method.AUTO && forced != Method.LOWRANK) {
      throw new InputException(
          "side information needs the solver lowrank, not " + Names.of(forced));
    }
    return forced;
  }

  private Optional<Checkpoints> checkpoints(Problem problem) throws IOException {
    if (settings.checkpointDir.isEmpty() || settings.checkpointInterval < 1) {
      return Optional.empty();
    }
    String inputs =
        settings.describe()
            + " "
            + settings.partitions
            + " "
            + problem.orientation()
            + " "
            + earlier
                .map(model -> model.training().trainedAt() + model.training().observations())
                .orElse("");
    Checkpoints checkpoints =
        new Checkpoints(
            problem.blocks().spark(),
            settings.checkpointDir,
            Hashes.of(problem.fingerprint(), Hashes.of(inputs)),
            settings.checkpointPart);
    checkpoints.reportOthers(observer);
    return Optional.of(checkpoints);
  }

  private Optional<Checkpoints.Step> latest(Optional<Checkpoints> checkpoints) throws IOException {
    return checkpoints.isPresent() ? checkpoints.get().latest(observer) : Optional.empty();
  }
}
