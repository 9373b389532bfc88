package org.sparkbmc.engine.iterate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sparkbmc.engine.family.Families;
import org.sparkbmc.engine.family.Setup;
import org.sparkbmc.engine.plan.Options;
import org.sparkbmc.engine.plan.Plan;

class StoppingTest {
  private static final Stopping.Rivals ALONE =
      new Stopping.Rivals(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static Stopping stopping(Plan plan) {
    return new Stopping(Families.named("gamp"), new Setup(plan, null, null, Optional.empty(), 0));
  }

  private static Trace trace(int length, IntToDoubleFunction loss, int grewAt) {
    return new Trace(
        IntStream.rangeClosed(1, length)
            .mapToObj(t -> new Trace.Point(1, loss.applyAsDouble(t), 1, t == grewAt, 0))
            .toList());
  }

  private static int end(Predicate<Trace> done, IntToDoubleFunction loss, int grewAt) {
    return IntStream.iterate(1, t -> t + 1)
        .filter(t -> done.test(trace(t, loss, grewAt)))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aTrialEndsWhenItIsCleanOrHasStalled() {
    Predicate<Trace> done = stopping(Plan.DEFAULT).trial(ALONE);
    assertThat(end(done, t -> Math.pow(0.5, t), 0)).isEqualTo(7);
    assertThat(end(done, t -> 0.5, 0)).isEqualTo(9);
  }

  @Test
  void aModelThatGrewGetsFiveMoreIterations() {
    assertThat(end(stopping(Plan.DEFAULT).trial(ALONE), t -> 0.5, 8)).isEqualTo(13);
  }

  @Test
  void aTrialThatCannotCatchUpEnds() {
    IntToDoubleFunction slow = t -> Math.pow(0.999, t);
    assertThat(end(stopping(Plan.DEFAULT).trial(new Stopping.Rivals(0.2, 1)), slow, 0))
        .isEqualTo(12);
    assertThat(end(stopping(Plan.DEFAULT).trial(new Stopping.Rivals(1, 0.9)), slow, 0))
        .isEqualTo(24);
  }

  @Test
  void aToleranceOfZeroRunsEveryIteration() {
    Plan plan = Plan.DEFAULT.with(Options.TOLERANCE, 0.0).with(Options.MAX_ITERATIONS, 40);
    assertThat(end(stopping(plan).trial(ALONE), t -> 1e-9, 0)).isEqualTo(40);
  }

  @Test
  void aFamilyThatOverfitsRunsOnAllCellsForItsBestNumberOfIterations() {
    Trace winner = trace(20, t -> 0.5 + Math.abs(t - 11), 0);
    assertThat(end(stopping(Plan.DEFAULT).finalRun(Optional.of(winner), 0), t -> Double.NaN, 0))
        .isEqualTo(11);
  }
}
