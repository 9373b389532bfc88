package org.sparkbmc.engine.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.solver.dense.Gaussian;
import org.sparkbmc.solver.prior.Prior;

/**
 * Every option of a fit, with its default. The command line and the estimator both fill one in. It
 * stays on the driver, and is not changed once a fit has started.
 */
public final class Settings {
  /** The value of a numeric setting that the fit chooses. */
  public static final int AUTOMATIC = -1;

  /** Whether predictions are clipped to the observed range. */
  public enum Clip {
    AUTO,
    RANGE,
    NONE
  }

  public Method solver = Method.AUTO;
  public long seed = 0;
  public int partitions = AUTOMATIC;
  public int maxIterations = 1000;
  public double tolerance = 1e-5;
  public double holdOut = AUTOMATIC;
  public Centring centring = Centring.AUTO;
  public Clip clip = Clip.AUTO;
  public Duplicates duplicates = Duplicates.MEAN;
  public Prior prior = Prior.FLAT;
  public double nu = 1;
  public double noiseShape = 1e-10;
  public double noiseRate = 1e-10;
  public int gampPasses = 1;
  public boolean momentum = true;
  public int components = 1;
  public int maxRank = 254;
  public int patternFeatures = AUTOMATIC;
  public double maxHeldOutRmse = Double.POSITIVE_INFINITY;
  public String checkpointDir = "";
  public int checkpointInterval = 5;

  /** Tells apart the checkpoints of fits that are parts of one job; otherwise 0. */
  public int checkpointPart = 0;

  /** For patches: where a mixture starts and its priors are centred, over the user's rows by id. */
  public List<Gaussian> priorCentres = List.of();

  /**
   * The share to hold out: enough cells to stop and calibrate on, and few enough to leave a hard
   * problem solvable. Of under 200 cells, those held out would say too little and be missed too
   * much.
   */
  public static double defaultHoldOut(long cells) {
    return cells < 200
        ? 0
        : Math.min(0.1, Math.max(2000.0 / cells, Math.min(0.03, 100_000.0 / cells)));
  }

  /** Whether the user's rows must carry the covariance, even if they are the longer side. */
  boolean fixesOrientation() {
    return prior != Prior.FLAT || !priorCentres.isEmpty();
  }

  /** Refuses a value out of range, or options that contradict each other. */
  public void validate() {
    require(
        partitions == AUTOMATIC || (partitions >= 1 && partitions <= Placement.BUCKETS),
        "partitions must be from 1 to " + Placement.BUCKETS);
    require(maxIterations >= 1, "max-iterations must be at least 1");
    require(tolerance >= 0 && tolerance < 1, "tolerance must be at least 0 and below 1");
    require(
        holdOut == AUTOMATIC || (holdOut >= 0 && holdOut <= 0.5), "holdout must be from 0 to 0.5");
    require(
        nu > 0 && noiseShape > 0 && noiseRate > 0 && Double.isFinite(nu + noiseShape + noiseRate),
        "nu, noise-shape and noise-rate must be positive numbers");
    require(gampPasses >= 1, "gamp-passes must be at least 1");
    require(components >= 1 && components <= 256, "components must be from 1 to 256");
    require(maxRank >= 0, "max-rank must be at least 0");
    require(
        patternFeatures >= AUTOMATIC && patternFeatures <= 512,
        "pattern-features must be from 0 to 512");
    require(maxHeldOutRmse >= 0, "max-held-out-rmse must be at least 0");
    require(
        checkpointInterval >= 1 || checkpointInterval == -1,
        "checkpoint-interval must be at least 1, or -1 for none");
    require(
        prior == Prior.FLAT || solver != Method.LOWRANK,
        "the prior " + Names.of(prior) + " needs the solver gamp or exact");
    require(
        components == 1 || solver == Method.AUTO || solver == Method.EXACT,
        "more than one component needs the solver exact");
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }

  /** The settings that decide the result, by name. */
  Map<String, String> describe() {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("solver", solver);
    values.put("seed", seed);
    values.put("max-iterations", maxIterations);
    values.put("tolerance", tolerance);
    values.put("holdout", holdOut == AUTOMATIC ? "auto" : holdOut);
    values.put("centring", centring);
    values.put("clip", clip);
    values.put("duplicates", duplicates);
    values.put("prior", prior);
    values.put("nu", nu);
    values.put("noise-shape", noiseShape);
    values.put("noise-rate", noiseRate);
    values.put("gamp-passes", gampPasses);
    values.put("momentum", momentum);
    values.put("components", components);
    values.put("max-rank", maxRank);
    values.put("pattern-features", patternFeatures == AUTOMATIC ? "auto" : patternFeatures);
    Map<String, String> texts = new LinkedHashMap<>();
    values.forEach(
        (name, value) ->
            texts.put(
                name, value instanceof Enum<?> constant ? Names.of(constant) : value.toString()));
    return texts;
  }
}
