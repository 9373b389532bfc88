package org.sparkbmc.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.data.Observations;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.testing.Problems;
import org.sparkbmc.testing.SparkTest;

class CheckpointsTest extends SparkTest {
  private final Matrix observed = Problems.observe(Problems.lowRank(12, 60, 2, 1), 0.7, 0.2, 2);
  private final List<String> messages = new ArrayList<>();

  private static final class Crash extends RuntimeException {}

  /** Fits, and crashes in the given iteration, counted over all runs. */
  private Fitter.Fit fitUntil(Settings settings, int crash) throws IOException {
    AtomicInteger done = new AtomicInteger();
    Observer observer =
        new Observer() {
          @Override
          public void iteration(String run, int iteration, double rmse, double seconds) {
            if (done.incrementAndGet() == crash) {
              throw new Crash();
            }
          }

          @Override
          public void note(String message) {
            messages.add(message);
          }

          @Override
          public void warn(String message) {
            messages.add(message);
          }
        };
    return new Fitter(settings, Optional.empty(), observer).fit(Observations.of(shards(observed)));
  }

  private Settings checkpointed(Method solver, Path directory) {
    Settings settings = settings(solver);
    settings.checkpointDir = directory.toString();
    settings.checkpointInterval = 2;
    settings.partitions = 2;
    return settings;
  }

  private void assertSameAsUninterrupted(Model resumed, Method solver) throws IOException {
    Settings plain = checkpointed(solver, folder);
    plain.checkpointDir = "";
    assertThat(means(resumed, observed).data())
        .containsExactly(means(fit(observed, plain), observed).data());
  }

  private void crash(Settings settings, int iteration) {
    assertThatThrownBy(() -> fitUntil(settings, iteration)).isInstanceOf(Crash.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "GAMP"})
  void aFitThatKeepsCrashingEndsWithTheSameBits(Method solver) throws IOException {
    Fitter.Fit fit = null;
    while (fit == null) {
      try {
        fit = fitUntil(checkpointed(solver, folder), 9);
      } catch (Crash e) {
        assertThat(children(children(folder).get(0))).hasSizeBetween(1, 2);
      }
    }
    assertThat(messages).anyMatch(message -> message.startsWith("resuming"));
    assertSameAsUninterrupted(fit.model(), solver);
    fit.discardCheckpoints();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aTornCheckpointFallsBackToTheOneBefore() throws IOException {
    Settings settings = checkpointed(Method.LOWRANK, folder);
    crash(settings, 5);
    Files.writeString(
        children(children(folder).get(0)).get(1).resolve("current/part-00001.json"), "{");
    Model resumed = fitUntil(settings, -1).model();
    assertThat(String.join("\n", messages)).contains("is damaged", "after iteration 2");
    assertSameAsUninterrupted(resumed, Method.LOWRANK);
  }

  @Test
  void aCheckpointOfOtherSettingsIsNotUsed() throws IOException {
    Settings settings = checkpointed(Method.EXACT, folder);
    crash(settings, 3);
    settings.seed = 1;
    fitUntil(settings, -1);
    assertThat(String.join("\n", messages))
        .contains("other data or settings")
        .doesNotContain("resuming");
  }

  @ParameterizedTest
  @EnumSource(names = {"GAMP", "EXACT", "LOWRANK"})
  void aCheckpointOfFormatOneResumes(Method solver) throws IOException {
    Model resumed =
        fitUntil(checkpointed(solver, fixture("checkpoints-v1/" + Names.of(solver))), -1).model();
    assertThat(messages).anyMatch(message -> message.startsWith("resuming"));
    assertThat(
            Problems.rmseInGaps(means(resumed, observed), Problems.lowRank(12, 60, 2, 1), observed))
        .isLessThan(0.25);
  }
}
