package org.sparkbmc.ml;

import java.util.List;
import java.util.stream.IntStream;
import org.sparkbmc.engine.model.Training;

/** How a model was trained. It is kept when the model is saved. */
public final class MatrixCompletionSummary {
  private final Training training;
  private final String covarianceSide;

  /** One outer iteration of one run. The RMSE is NaN in the final run, which holds nothing out. */
  public record Iteration(String run, int iteration, double heldOutRmse, double seconds) {}

  MatrixCompletionSummary(Training training, String covarianceSide) {
    this.training = training;
    this.covarianceSide = covarianceSide;
  }

  /** Returns "gamp", "exact" or "lowrank". */
  public String solver() {
    return training.solver();
  }

  /** What was chosen and why, in one line. */
  public String choice() {
    return training.choice();
  }

  public int rank() {
    return training.rank();
  }

  /** The variance along each principal direction, descending, for values scaled to variance 1. */
  public double[] spectrum() {
    return training.spectrum().clone();
  }

  /** The noise's standard deviation, in the units of the values. */
  public double noiseStddev() {
    return training.noiseStddev();
  }

  /** NaN if there were too few cells to hold any out. */
  public double heldOutRmse() {
    return training.heldOutRmse();
  }

  /** The iterations behind the model, without those of runs that lost. */
  public int iterations() {
    return training.iterations();
  }

  /** The side that carries the covariance: "user" or "item". */
  public String covarianceSide() {
    return covarianceSide;
  }

  /** Every iteration of every run, in order. */
  public List<Iteration> history() {
    return training.runs().stream()
        .flatMap(
            run ->
                IntStream.range(0, run.seconds().length)
                    .mapToObj(
                        t ->
                            new Iteration(
                                run.name(), t + 1, run.heldOutRmse()[t], run.seconds()[t])))
        .toList();
  }
}
