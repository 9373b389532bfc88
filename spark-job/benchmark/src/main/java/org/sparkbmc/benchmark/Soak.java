package org.sparkbmc.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.apache.commons.io.FileUtils;
import org.sparkbmc.InputException;

/**
 * Kills runs of one job at random moments, and checks what each leaves and what a rerun gives. A
 * moment is a delay after a line of progress, or after the output's first byte, so that it falls
 * inside the run however busy the machine is.
 */
final class Soak {
  /**
   * Writing is brief and is where a partial output would come from, so it gets a share of its own.
   */
  private static final double WHILE_WRITING = 1.0 / 3;

  private static final long POLL_NANOS = 3_000_000;

  private final SoakJob job;
  private final Victim.Source victims;
  private final Path earlier;
  private final Path folder;
  private final String before;
  private final String expected;

  /** The nanoseconds from each line of progress to the next, and last those of the writing. */
  private final List<Long> stages = new ArrayList<>();

  private int faults;
  private int kills;
  private int reruns;
  private int recoveries;

  private interface Condition {
    boolean holds() throws IOException;
  }

  /** Runs the job once undisturbed, for its result and its pace. */
  Soak(SoakJob job, Victim.Source victims, Path scratch) throws IOException {
    this.job = job;
    this.victims = victims;
    earlier = job.earlierOutput(scratch);
    folder = scratch.resolve("job");

    before = job.read(earlier);
    restore();
    Victim run = ExecutorVictim.start(job.arguments(folder));
    await(run, () -> lines(run) > 0);
    while (run.isRunning() && !job.isWriting(folder)) {
      long seen = lines(run);
      stages.add(await(run, () -> lines(run) > seen || job.isWriting(folder)));
      // Lines that came together have no time between them.
      while (stages.size() < lines(run) - 1) {
        stages.add(0L);
      }
    }
    stages.add(await(run, () -> !job.isWriting(folder)));
    boolean succeeded = run.status() == 0;
    expected = job.read(folder);
    if (!succeeded || expected.equals(before) || expected.lines().count() < 2) {
      throw new InputException(job.name() + " fails even without a kill: " + run.log());
    }
  }

  private void restore() throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
    FileUtils.copyDirectory(earlier.toFile(), folder.toFile());
  }

  private static long lines(Victim run) throws IOException {
    return run.log().lines().count();
  }

  /** Returns the nanoseconds until the condition held or the run ended. */
  private static long await(Victim run, Condition condition) throws IOException {
    long started = System.nanoTime();
    while (run.isRunning() && !condition.holds()) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    return System.nanoTime() - started;
  }

  void killOnce(RandomGenerator random) throws IOException {
    int last = stages.size() - 1;
    int stage = last == 0 || random.nextDouble() < WHILE_WRITING ? last : random.nextInt(last);
    double share = random.nextDouble();
    // A run that ends before its kill does not count, and the next is killed sooner.
    for (int attempt = 0; ; attempt++) {
      restore();
      Victim run = victims.start(job.arguments(folder));
      int after = attempt < 2 ? stage : 0;
      await(run, () -> lines(run) > 0);
      await(run, () -> (after < last && lines(run) > after) || job.isWriting(folder));
      long due = System.nanoTime() + (long) Math.scalb(share * stages.get(after), -2 * attempt);
      await(run, () -> System.nanoTime() >= due);
      if (run.kill()) {
        check(run, after == last ? "the writing" : "line " + (after + 1));
        return;
      }
      if (run.status() != 0) {
        throw new InputException(job.name() + " failed before its kill: " + run.log());
      }
    }
  }

  private void check(Victim killed, String moment) throws IOException {
    kills++;
    Victim last = killed;
    if (killed.status() != 0) {
      reruns++;
      if (!List.of(before, expected).contains(job.read(folder))) {
        report(moment, "the output was neither the old one nor the new one", killed);
      }
      if (killed instanceof ExecutorVictim) {
        report(moment, "the job did not outlive the executor", killed);
      }
      last = ExecutorVictim.start(job.arguments(folder));
    }
    if (last.status() != 0 || !job.read(folder).equals(expected)) {
      report(moment, "the result was not that of an undisturbed run", last);
    }
    if (!job.leftovers(folder).isEmpty()) {
      report(moment, "it left " + job.leftovers(folder), last);
    }
    recoveries += last.log().contains("resuming") || last.log().contains("was lost") ? 1 : 0;
  }

  private void report(String moment, String fault, Victim run) throws IOException {
    faults++;
    System.err.println(job.name() + ", killed at " + moment + ": " + fault + "\n" + run.log());
  }

  /** Prints a row of the suite's table, and returns the number of faults. */
  int print(String process) {
    Bench.row(process, job.name(), kills, reruns, recoveries, faults);
    return faults;
  }
}
