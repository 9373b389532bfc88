package org.sparkbmc.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sparkbmc.engine.store.Json;

/** The named numbers of one measurement. */
record Figures(Map<String, Double> values) {
  static Figures none() {
    return new Figures(new TreeMap<>());
  }

  /** Runs the work and adds its duration as "seconds". */
  static Figures timed(Runnable work) {
    long started = System.nanoTime();
    work.run();
    return none().with("seconds", (System.nanoTime() - started) / 1e9);
  }

  static Figures parse(String json) {
    Figures figures = none();
    try {
      Json.PLAIN.readTree(json).properties().stream()
          .filter(field -> field.getValue().isNumber())
          .forEach(field -> figures.with(field.getKey(), field.getValue().asDouble()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return figures;
  }

  static Figures median(List<Figures> runs) {
    Figures medians = none();
    for (String name : runs.get(0).values.keySet()) {
      double[] sorted = runs.stream().mapToDouble(run -> run.get(name)).sorted().toArray();
      medians.with(name, (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2);
    }
    return medians;
  }

  Figures with(String name, double value) {
    values.put(name, value);
    return this;
  }

  Figures with(Figures others) {
    values.putAll(others.values);
    return this;
  }

  double get(String name) {
    return requireNonNull(values.get(name), name);
  }

  double seconds() {
    return get("seconds");
  }
}
