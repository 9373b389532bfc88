package org.sparkbmc.series;

import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sparkbmc.series.math.Panel;

/** Hourly readings with a daily shape and a drift, of which some runs are lost. */
public record Sensors(Panel truth, Panel observed) {
  /** The first hour of a day that every sensor loses. */
  public static final int LOST_DAY = 24 * 9;

  /** The standard deviation of the daily shape is 5.7, and that of the noise 0.3. */
  public static Sensors of(int days, int width) {
    Random random = new Random(days);
    double[] drift = new double[width];
    Panel truth =
        Panel.of(
            0,
            24 * days,
            width,
            (t, s) -> {
              drift[s] = 0.97 * drift[s] + 0.15 * random.nextGaussian();
              double value = 30 + 5 * s + 8 * Math.sin(Math.PI * t / 12 + s) + drift[s];
              return Math.rint(100 * (value + 0.3 * random.nextGaussian())) / 100;
            });
    int[] left = new int[width];
    return new Sensors(
        truth,
        truth.shaped(
            (t, s) -> {
              left[s] = random.nextInt(40) == 0 ? 1 + random.nextInt(8) : left[s] - 1;
              return left[s] > 0 || t / 24 == LOST_DAY / 24 ? Double.NaN : truth.get(t, s);
            }));
  }

  public static LocalDateTime time(int step) {
    return LocalDateTime.of(2024, 3, 1, 0, 0).plusHours(step);
  }

  public String cell(int step, int series) {
    return observed.has(step, series)
        ? String.format(Locale.ROOT, "%.2f", observed.get(step, series))
        : "";
  }

  /** One step's cells, with commas between them. */
  public String row(int step) {
    return IntStream.range(0, truth.width())
        .mapToObj(s -> cell(step, s))
        .collect(Collectors.joining(","));
  }

  /** A file with a line for each number below {@code count}, in a random order. */
  public static String shuffled(String header, int count, IntFunction<String> line) {
    List<String> lines =
        new ArrayList<>(
            IntStream.range(0, count).mapToObj(line).filter(text -> !text.isEmpty()).toList());
    Collections.shuffle(lines, new Random(1));
    return header + "\n" + String.join("\n", lines) + "\n";
  }

  /** Over the gaps for which {@code fills} has a number; there must be some. */
  public double rmse(Panel fills) {
    return Math.sqrt(
        IntStream.range(0, truth.cells().length)
            .filter(c -> Double.isNaN(observed.cells()[c]) && !Double.isNaN(fills.cells()[c]))
            .mapToDouble(c -> Math.pow(fills.cells()[c] - truth.cells()[c], 2))
            .average()
            .orElseThrow());
  }

  public Panel blank() {
    return Panel.blank(0, truth.end(), truth.width());
  }

  public static int step(String time) {
    return (int) Duration.between(time(0), LocalDateTime.parse(time)).toHours();
  }
}
