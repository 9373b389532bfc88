package org.sparkbmc.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Bounds;

class CalibrationTest {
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
            .filter(
                c ->
                    fresh[c]
                        <= reach
                            * Math.sqrt(calibration.gain() * variances[c] + calibration.noise()))
            .count();
    assertThat((double) covered / fresh.length).isCloseTo(level, within(0.015));
  }
}
