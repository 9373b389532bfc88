package org.sparkbmc.engine.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.engine.store.ParquetFiles;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Normalisation;

/** A head's numbers as named arrays, which is how {@code parameters.parquet} stores them. */
final class Parameters {
  static final String FILE = "parameters.parquet";
  private static final int SLICE = 1 << 16;

  private final Map<String, double[]> arrays = new LinkedHashMap<>();

  void put(String name, double... values) {
    arrays.put(name, values);
  }

  boolean has(String name) {
    return arrays.containsKey(name);
  }

  double[] get(String name) {
    return requireNonNull(arrays.get(name), () -> FILE + " has no " + name);
  }

  double number(String name) {
    return get(name)[0];
  }

  void put(String name, Matrix matrix) {
    put(name + ".shape", matrix.rows(), matrix.columns());
    put(name, matrix.data());
  }

  Matrix matrix(String name) {
    return new Matrix((int) get(name + ".shape")[0], (int) get(name + ".shape")[1], get(name));
  }

  Table table(String name) {
    return Table.of(matrix(name));
  }

  void put(String name, Normalisation terms) {
    put(name + ".rowOffsets", terms.rowOffsets());
    put(name + ".rowScales", terms.rowScales());
    put(
        name,
        terms.centre(),
        terms.scale(),
        terms.spread(),
        terms.columnShrinkage(),
        terms.ownColumnScales() ? 1 : 0);
  }

  Normalisation normalisation(String name) {
    double[] terms = get(name);
    return new Normalisation(
        get(name + ".rowOffsets"),
        get(name + ".rowScales"),
        terms[0],
        terms[1],
        terms[2],
        terms[3],
        terms[4] != 0);
  }

  /** A long array is split over consecutive records of the same name. */
  void write(Storage storage, Path folder) throws IOException {
    List<Map.Entry<String, Integer>> slices = new ArrayList<>();
    arrays.forEach(
        (name, values) ->
            IntStream.iterate(0, from -> from == 0 || from < values.length, from -> from + SLICE)
                .forEach(from -> slices.add(Map.entry(name, from))));
    ParquetFiles.write(
        storage,
        new Path(folder, FILE),
        "required binary name (UTF8); repeated double values;",
        slices.size(),
        s -> {
          double[] values = get(slices.get(s).getKey());
          int from = slices.get(s).getValue();
          return List.of(
              slices.get(s).getKey(),
              Arrays.copyOfRange(values, from, Math.min(values.length, from + SLICE)));
        });
  }

  static Parameters read(Storage storage, Path folder) throws IOException {
    Map<String, List<double[]>> slices = new HashMap<>();
    ParquetFiles.read(
        storage,
        new Path(folder, FILE),
        record ->
            slices
                .computeIfAbsent(record.getString(0, 0), name -> new ArrayList<>())
                .add(Vectors.of(record.getFieldRepetitionCount(1), v -> record.getDouble(1, v))));
    Parameters parameters = new Parameters();
    slices.forEach(
        (name, parts) ->
            parameters.put(name, parts.stream().flatMapToDouble(Arrays::stream).toArray()));
    return parameters;
  }
}
