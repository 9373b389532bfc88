package org.sparkbmc.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sparkbmc.InputException;

/** Measurements that need a JVM of their own. */
final class Processes {
  private Processes() {}

  /** Runs {@link Contender} with this JVM's flags. */
  static Figures contender(Object... arguments) {
    return run(command(List.of(), arguments));
  }

  /**
   * Runs {@link Contender} confined to one core. Spark's local[1] alone would leave the other cores
   * to the compiler and the collector.
   */
  static Figures contenderOnOneCore(Object... arguments) {
    return run(command(List.of("taskset", "--cpu-list", firstAllowedCore()), arguments));
  }

  private static String firstAllowedCore() {
    Path status = Path.of("/proc/self/status");
    try (Stream<String> lines = Files.lines(status)) {
      return lines
          .filter(line -> line.startsWith("Cpus_allowed_list:"))
          .findFirst()
          .orElseThrow()
          .split("\\D+", -1)[1];
    } catch (IOException e) {
      throw new InputException(
          "confining a process to one core needs Linux: cannot read " + status);
    }
  }

  private static List<String> command(List<String> prefix, Object... arguments) {
    List<String> command = new ArrayList<>(prefix);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Contender.class.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return command;
  }

  /**
   * Returns the numbers that the process prints as JSON, and its whole time as "processSeconds".
   */
  static Figures run(List<String> command) {
    try {
      long started = System.nanoTime();
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String out = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new InputException("a measured process failed with status " + process.exitValue());
      }
      return Figures.parse(out).with("processSeconds", (System.nanoTime() - started) / 1e9);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
