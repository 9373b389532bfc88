package org.sparkbmc.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.engine.fit.Centring;
import org.sparkbmc.engine.fit.Method;
import org.sparkbmc.engine.fit.Settings;
import org.sparkbmc.solver.prior.Prior;

/** The params that only a fit uses. None is needed for a good result. */
public interface FitParams extends ModelParams {
  default Param<String> solver() {
    return ParamFactory.choice(this, "solver", "the algorithm", Names.all(Method.class));
  }

  default String getSolver() {
    return getOrDefault(solver());
  }

  default IntParam maxIter() {
    return new IntParam(this, "maxIter", "the most iterations of a run", ParamValidators.gtEq(1));
  }

  default int getMaxIter() {
    return (int) getOrDefault(maxIter());
  }

  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "the relative change at which a run has converged; 0 never stops early",
        ParamValidators.inRange(0, 1, true, false));
  }

  default double getTol() {
    return (double) getOrDefault(tol());
  }

  default LongParam seed() {
    return new LongParam(this, "seed", "chooses the held-out cells and the start");
  }

  default long getSeed() {
    return (long) getOrDefault(seed());
  }

  default IntParam numPartitions() {
    return new IntParam(
        this,
        "numPartitions",
        "blocks of columns, or -1 to choose",
        ParamFactory.automaticOr(1, Placement.BUCKETS));
  }

  default int getNumPartitions() {
    return (int) getOrDefault(numPartitions());
  }

  default DoubleParam holdOut() {
    return new DoubleParam(
        this,
        "holdOut",
        "the share of cells held out, or -1 to choose",
        ParamFactory.automaticOr(0, 0.5));
  }

  default double getHoldOut() {
    return (double) getOrDefault(holdOut());
  }

  default Param<String> centring() {
    return ParamFactory.choice(
        this,
        "centring",
        "the offsets removed before gamp or exact; rows are users",
        Names.all(Centring.class));
  }

  default String getCentring() {
    return getOrDefault(centring());
  }

  default Param<String> clip() {
    return ParamFactory.choice(
        this,
        "clip",
        "whether predictions are clipped to the observed range",
        Names.all(Settings.Clip.class));
  }

  default String getClip() {
    return getOrDefault(clip());
  }

  default Param<String> prior() {
    return ParamFactory.choice(
        this,
        "prior",
        "the Wishart scale; all but flat smooth across users in the order of their ids",
        Names.all(Prior.class));
  }

  default String getPrior() {
    return getOrDefault(prior());
  }

  default DoubleParam nu() {
    return new DoubleParam(
        this, "nu", "the Wishart prior's degrees of freedom", ParamValidators.gt(0));
  }

  default double getNu() {
    return (double) getOrDefault(nu());
  }

  default DoubleParam noiseShape() {
    return new DoubleParam(
        this,
        "noiseShape",
        "the shape of the noise precision's Gamma prior",
        ParamValidators.gt(0));
  }

  default double getNoiseShape() {
    return (double) getOrDefault(noiseShape());
  }

  default DoubleParam noiseRate() {
    return new DoubleParam(
        this, "noiseRate", "the rate of the noise precision's Gamma prior", ParamValidators.gt(0));
  }

  default double getNoiseRate() {
    return (double) getOrDefault(noiseRate());
  }

  default IntParam gampPasses() {
    return new IntParam(this, "gampPasses", "GAMP passes in an iteration", ParamValidators.gtEq(1));
  }

  default int getGampPasses() {
    return (int) getOrDefault(gampPasses());
  }

  default BooleanParam momentum() {
    return new BooleanParam(this, "momentum", "whether gamp uses momentum");
  }

  default boolean getMomentum() {
    return (boolean) getOrDefault(momentum());
  }

  default IntParam components() {
    return new IntParam(
        this,
        "components",
        "the number of covariances in a mixture, for exact",
        ParamValidators.inRange(1, 256));
  }

  default int getComponents() {
    return (int) getOrDefault(components());
  }

  default IntParam maxRank() {
    return new IntParam(
        this, "maxRank", "the most that lowrank's rank may grow to", ParamValidators.gtEq(0));
  }

  default int getMaxRank() {
    return (int) getOrDefault(maxRank());
  }

  default IntParam patternFeatures() {
    return new IntParam(
        this,
        "patternFeatures",
        "the size of lowrank's summary of which cells are observed, or -1 to choose",
        ParamFactory.automaticOr(0, 512));
  }

  default int getPatternFeatures() {
    return (int) getOrDefault(patternFeatures());
  }

  default DoubleParam maxHeldOutRmse() {
    return new DoubleParam(
        this, "maxHeldOutRmse", "fit fails above this held-out error", ParamValidators.gtEq(0));
  }

  default double getMaxHeldOutRmse() {
    return (double) getOrDefault(maxHeldOutRmse());
  }

  default Param<String> checkpointDir() {
    return ParamFactory.text(
        this,
        "checkpointDir",
        "where progress is saved; if empty, under the SparkContext's checkpoint folder if it has"
            + " one");
  }

  default String getCheckpointDir() {
    return getOrDefault(checkpointDir());
  }

  default IntParam checkpointInterval() {
    return new IntParam(
        this,
        "checkpointInterval",
        "iterations between checkpoints, or -1 for none",
        ParamFactory.automaticOr(1, Integer.MAX_VALUE));
  }

  default int getCheckpointInterval() {
    return (int) getOrDefault(checkpointInterval());
  }

  default Param<String> initialModel() {
    return ParamFactory.text(
        this, "initialModel", "if set, the path of a saved model to start from");
  }

  default String getInitialModel() {
    return getOrDefault(initialModel());
  }

  default StringArrayParam userFeatureCols() {
    return new StringArrayParam(
        this,
        "userFeatureCols",
        "columns of side information on the user: numbers, categories or arrays of them");
  }

  default String[] getUserFeatureCols() {
    return getOrDefault(userFeatureCols());
  }

  default StringArrayParam itemFeatureCols() {
    return new StringArrayParam(this, "itemFeatureCols", "columns of side information on the item");
  }

  default String[] getItemFeatureCols() {
    return getOrDefault(itemFeatureCols());
  }
}
