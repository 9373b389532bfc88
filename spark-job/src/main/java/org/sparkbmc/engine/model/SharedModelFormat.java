package org.sparkbmc.engine.model;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.data.Placement;
import org.sparkbmc.linalg.Symmetric;
import org.sparkbmc.solver.Bounds;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.dense.DensePosterior;
import org.sparkbmc.solver.dense.Gaussian;
import org.sparkbmc.solver.lowrank.FactorPosterior;
import org.sparkbmc.solver.lowrank.FactorPrior;
import org.sparkbmc.solver.lowrank.Factors;
import org.sparkbmc.solver.lowrank.PatternSummary;
import org.sparkbmc.solver.lowrank.SidePrior;
import org.sparkbmc.solver.lowrank.Standardiser;

/** The names under which a {@link SharedModel} is saved. They are part of the model format. */
final class SharedModelFormat {
  private SharedModelFormat() {}

  static Parameters encode(SharedModel head) {
    Parameters out = new Parameters();
    out.put(
        "placement", Arrays.stream(head.placement().blockOfBucket()).asDoubleStream().toArray());
    out.put("normalisation", head.normalisation());
    out.put("baseline", head.baseline().offsets());
    out.put("baseline.variances", head.baseline().rowVariance(), head.baseline().columnVariance());
    out.put(
        "calibration",
        head.calibration().gain(),
        head.calibration().noise(),
        head.calibration().knee());
    out.put("calibration.quantiles", head.calibration().quantiles());
    out.put("calibration.coverage", head.calibration().coverage());
    out.put("bounds", head.bounds().low(), head.bounds().high());
    out.put("range", head.range().low(), head.range().high());
    out.put("noiseVariance", head.posterior().noiseVariance());
    if (head.posterior() instanceof DensePosterior dense) {
      encode(dense, out);
    } else {
      encode((FactorPosterior) head.posterior(), out);
    }
    return out;
  }

  static SharedModel decode(Parameters in, Orientation orientation, int blocks, long[] rowCounts) {
    Posterior posterior = in.has("rank") ? factors(in) : dense(in);
    if (posterior.rows() != rowCounts.length) {
      throw new IllegalArgumentException("its files disagree on the number of rows");
    }
    return new SharedModel(
        orientation,
        new Placement(blocks, Arrays.stream(in.get("placement")).mapToInt(x -> (int) x).toArray()),
        rowCounts,
        in.normalisation("normalisation"),
        new Baseline(
            in.normalisation("baseline"),
            in.get("baseline.variances")[0],
            in.get("baseline.variances")[1]),
        posterior,
        decodeCalibration(in),
        new Bounds(in.get("bounds")[0], in.get("bounds")[1]),
        new Bounds(in.get("range")[0], in.get("range")[1]));
  }

  private static Calibration decodeCalibration(Parameters in) {
    double[] values = in.get("calibration");
    return new Calibration(
        values[0],
        values[1],
        values.length > 2 ? values[2] : Calibration.NO_KNEE,
        in.get("calibration.quantiles"),
        in.get("calibration.coverage"));
  }

  private static void encode(DensePosterior posterior, Parameters out) {
    out.put("smooth", posterior.smooth() ? 1 : 0);
    out.put("weights", posterior.components().stream().mapToDouble(Gaussian::weight).toArray());
    for (int k = 0; k < posterior.components().size(); k++) {
      out.put("mean." + k, posterior.components().get(k).mean());
      out.put("covariance." + k, posterior.components().get(k).covariance().packed());
    }
  }

  private static DensePosterior dense(Parameters in) {
    double[] weights = in.get("weights");
    return new DensePosterior(
        IntStream.range(0, weights.length)
            .mapToObj(
                k ->
                    new Gaussian(
                        weights[k],
                        in.get("mean." + k),
                        new Symmetric(in.get("mean." + k).length, in.get("covariance." + k))))
            .toList(),
        in.number("noiseVariance"),
        in.number("smooth") != 0);
  }

  private static void encode(FactorPosterior posterior, Parameters out) {
    out.put("rank", posterior.rank());
    out.put("energies", posterior.energies());
    out.put("factors.mean", posterior.factors().mean().toMatrix());
    out.put("factors.variance", posterior.factors().variance().toMatrix());
    out.put("attributes", posterior.rowAttributes().toMatrix());
    out.put("pattern.size", posterior.pattern().size());
    out.put("pattern.basis", posterior.pattern().basis().toMatrix());
    encode("row", posterior.rowPrior(), posterior.pattern().rows(), out);
    encode("column", posterior.columnPrior(), posterior.pattern().columns(), out);
  }

  private static void encode(
      String side, SidePrior prior, Standardiser standardiser, Parameters out) {
    out.put(side + ".weights", prior.observed().weights());
    out.put(side + ".precision", prior.observed().precision());
    out.put(side + ".unobserved.weights", prior.unobserved().weights());
    out.put(side + ".unobserved.precision", prior.unobserved().precision());
    out.put(side + ".featureMeans", standardiser.means());
    out.put(side + ".featureScales", standardiser.scales());
  }

  private static FactorPosterior factors(Parameters in) {
    Function<String, FactorPrior> named =
        name -> new FactorPrior(in.matrix(name + ".weights"), in.get(name + ".precision"));
    Function<String, SidePrior> prior =
        side -> new SidePrior(named.apply(side), named.apply(side + ".unobserved"));
    Function<String, Standardiser> standardiser =
        side -> new Standardiser(in.get(side + ".featureMeans"), in.get(side + ".featureScales"));
    return new FactorPosterior(
        (int) in.number("rank"),
        new Factors(in.table("factors.mean"), in.table("factors.variance")),
        in.table("attributes"),
        prior.apply("row"),
        prior.apply("column"),
        new PatternSummary(
            (int) in.number("pattern.size"),
            in.table("pattern.basis"),
            standardiser.apply("row"),
            standardiser.apply("column")),
        in.number("noiseVariance"),
        in.get("energies"));
  }
}
