package org.sparkbmc.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.sparkbmc.cli.Main;

/**
 * A run in this JVM's Spark application. The executors, one of which is killed, are its children.
 */
record ExecutorVictim(CompletableFuture<Integer> run, ByteArrayOutputStream err) implements Victim {
  static ExecutorVictim start(List<String> arguments) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    return new ExecutorVictim(
        CompletableFuture.supplyAsync(
            () ->
                Main.run(
                    arguments.toArray(String[]::new),
                    new PrintStream(OutputStream.nullOutputStream(), true, UTF_8),
                    new PrintStream(err, true, UTF_8))),
        err);
  }

  @Override
  public String log() {
    return err.toString(UTF_8);
  }

  @Override
  public boolean isRunning() {
    return !run.isDone();
  }

  /** Takes the oldest executor, which holds the most. */
  @Override
  public boolean kill() {
    Optional<ProcessHandle> oldest =
        ProcessHandle.current()
            .children()
            .filter(child -> child.info().command().orElse("").endsWith("/java"))
            .min(
                Comparator.comparing(
                    child -> child.info().startInstant().orElse(java.time.Instant.MAX)));
    boolean hit =
        isRunning() && oldest.filter(ProcessHandle::destroyForcibly).isPresent() && isRunning();
    run.join();
    return hit;
  }

  @Override
  public int status() {
    return run.join();
  }
}
