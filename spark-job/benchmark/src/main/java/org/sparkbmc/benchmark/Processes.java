package org.sparkbmc.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sparkbmc.InputException;

/** Measurements that need a JVM of their own. */
final class Processes {
  private Processes() {}

  /** Runs {@link Contender} with this JVM's flags. */
  static Figures contender(Object... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Contender.class.getName()));
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    return run(command);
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
