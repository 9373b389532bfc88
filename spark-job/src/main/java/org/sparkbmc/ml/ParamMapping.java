package org.sparkbmc.ml;

import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.fit.Centring;
import org.sparkbmc.engine.fit.Method;
import org.sparkbmc.engine.fit.Settings;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.solver.prior.Prior;

/** The params' defaults, and their meaning as the engine's settings. */
final class ParamMapping {
  private ParamMapping() {}

  static void setModelDefaults(ModelParams stage) {
    stage.setDefault(stage.userCol(), "user");
    stage.setDefault(stage.itemCol(), "item");
    stage.setDefault(stage.predictionCol(), "prediction");
    stage.setDefault(stage.stddevCol(), "");
    stage.setDefault(stage.lowerCol(), "");
    stage.setDefault(stage.upperCol(), "");
    stage.setDefault(stage.knownCol(), "");
    stage.setDefault(stage.level(), 0.9);
    stage.setDefault(stage.coldStartStrategy(), "prior");
    stage.setDefault(stage.ratingCol(), "rating");
    stage.setDefault(stage.duplicates(), Names.of(Duplicates.MEAN));
    stage.setDefault(stage.excludeObserved(), true);
    stage.setDefault(stage.rankBy(), Names.of(TopN.Criterion.PREDICTION));
  }

  static void setFitDefaults(FitParams stage) {
    setModelDefaults(stage);
    Settings defaults = new Settings();
    stage.setDefault(stage.solver(), Names.of(defaults.solver));
    stage.setDefault(stage.maxIter(), defaults.maxIterations);
    stage.setDefault(stage.tol(), defaults.tolerance);
    stage.setDefault(stage.seed(), defaults.seed);
    stage.setDefault(stage.numPartitions(), defaults.partitions);
    stage.setDefault(stage.holdOut(), defaults.holdOut);
    stage.setDefault(stage.centring(), Names.of(defaults.centring));
    stage.setDefault(stage.clip(), Names.of(defaults.clip));
    stage.setDefault(stage.prior(), Names.of(defaults.prior));
    stage.setDefault(stage.nu(), defaults.nu);
    stage.setDefault(stage.noiseShape(), defaults.noiseShape);
    stage.setDefault(stage.noiseRate(), defaults.noiseRate);
    stage.setDefault(stage.gampPasses(), defaults.gampPasses);
    stage.setDefault(stage.momentum(), defaults.momentum);
    stage.setDefault(stage.components(), defaults.components);
    stage.setDefault(stage.maxRank(), defaults.maxRank);
    stage.setDefault(stage.patternFeatures(), defaults.patternFeatures);
    stage.setDefault(stage.maxHeldOutRmse(), defaults.maxHeldOutRmse);
    stage.setDefault(stage.checkpointDir(), defaults.checkpointDir);
    stage.setDefault(stage.checkpointInterval(), defaults.checkpointInterval);
    stage.setDefault(stage.initialModel(), "");
    stage.setDefault(stage.userFeatureCols(), new String[0]);
    stage.setDefault(stage.itemFeatureCols(), new String[0]);
  }

  static Settings settings(FitParams stage) {
    Settings settings = new Settings();
    settings.duplicates = Names.parse(Duplicates.class, stage.getDuplicates());
    settings.solver = Names.parse(Method.class, stage.getSolver());
    settings.maxIterations = stage.getMaxIter();
    settings.tolerance = stage.getTol();
    settings.seed = stage.getSeed();
    settings.partitions = stage.getNumPartitions();
    settings.holdOut = stage.getHoldOut();
    settings.centring = Names.parse(Centring.class, stage.getCentring());
    settings.clip = Names.parse(Settings.Clip.class, stage.getClip());
    settings.prior = Names.parse(Prior.class, stage.getPrior());
    settings.nu = stage.getNu();
    settings.noiseShape = stage.getNoiseShape();
    settings.noiseRate = stage.getNoiseRate();
    settings.gampPasses = stage.getGampPasses();
    settings.momentum = stage.getMomentum();
    settings.components = stage.getComponents();
    settings.maxRank = stage.getMaxRank();
    settings.patternFeatures = stage.getPatternFeatures();
    settings.maxHeldOutRmse = stage.getMaxHeldOutRmse();
    settings.checkpointDir = stage.getCheckpointDir();
    settings.checkpointInterval = stage.getCheckpointInterval();
    return settings;
  }
}
