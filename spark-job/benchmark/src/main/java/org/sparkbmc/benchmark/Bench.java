package org.sparkbmc.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkbmc.InputException;
import org.sparkbmc.cli.Main;

/** Where the suites find data and put files, and how they repeat and print a measurement. */
record Bench(Path dataFolder, Path output, int repeats) {
  String data(String name) {
    Path file = dataFolder.resolve(name).toAbsolutePath();
    if (!Files.exists(file)) {
      throw new InputException(
          file + " does not exist; docs/benchmarks.md lists the data that --data must hold");
    }
    return file.toString();
  }

  String scratch(String name) {
    return output.resolve(name).toString();
  }

  /** Takes the measurements in turn, so that a slow spell hits all alike; returns their medians. */
  List<Figures> compare(List<Supplier<Figures>> measurements) {
    List<List<Figures>> rounds =
        Stream.generate(() -> measurements.stream().map(Supplier::get).toList())
            .limit(repeats)
            .toList();
    return IntStream.range(0, measurements.size())
        .mapToObj(m -> Figures.median(rounds.stream().map(round -> round.get(m)).toList()))
        .toList();
  }

  /** Runs a command in this JVM and returns the numbers of its summary. */
  static Figures command(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    String[] words =
        Stream.concat(Arrays.stream(arguments), Stream.of("--quiet", "--overwrite"))
            .map(String::valueOf)
            .toArray(String[]::new);
    if (Main.run(words, new PrintStream(out, true, UTF_8), System.err) != 0) {
      throw new InputException("this failed: bmc " + String.join(" ", words));
    }
    return Figures.parse(out.toString(UTF_8));
  }

  static void table(String title, String... columns) {
    System.out.println("\n" + title + "\n");
    row((Object[]) columns);
    System.out.println("|---".repeat(columns.length) + "|");
  }

  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number && Double.isFinite(number)
                        ? new BigDecimal(number, new MathContext(4)).toPlainString()
                        : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** A row of our figure, the baseline's and their ratio. */
  static void ratio(String what, double ours, double baseline) {
    row(what, ours, baseline, ours / baseline);
  }
}
