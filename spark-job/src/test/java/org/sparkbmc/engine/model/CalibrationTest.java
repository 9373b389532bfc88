package org.sparkbmc.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Bounds;

class CalibrationTest {
  @Test
  void theGainIsNotExtrapolatedBeyondTheHeldOutVariances() {
    SplittableRandom random = new SplittableRandom(1);
    double[] variances = Vectors.of(20_000, c -> random.nextDouble());
    Calibration calibration =
        Calibration.fit(
            Vectors.map(variances, v -> Math.sqrt(5 * v + 1) * random.nextGaussian()),
            variances,
            0.2);
    assertThat(calibration.variance(0.5)).isCloseTo(3.5, within(0.15));
    assertThat(calibration.variance(10) - calibration.variance(2)).isCloseTo(8, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.9, 0.97})
  void intervalsCoverFreshHeavyTailedErrorsThoughTheModelIsOverconfident(double level) {
    SplittableRandom random = new SplittableRandom(1);
    double[] variances = Vectors.of(20_000, c -> random.nextDouble());
    Supplier<double[]> errors =
        () -> Vectors.map(variances, v -> Math.sqrt(5 * v + 1) * random.nextExponential());
    Calibration calibration = Calibration.fit(errors.get(), variances, 0.2);
    double reach = calibration.intervals(level, Bounds.NONE).known();
    double[] fresh = errors.get();
    long covered =
        IntStream.range(0, fresh.length)
            .filter(c -> fresh[c] <= reach * Math.sqrt(calibration.variance(variances[c])))
            .count();
    assertThat((double) covered / fresh.length).isCloseTo(level, within(0.015));
  }
}
