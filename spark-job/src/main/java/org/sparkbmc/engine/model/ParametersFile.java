package org.sparkbmc.engine.model;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.engine.store.ParquetFiles;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Parameters;

/** Stores {@link Parameters}: the arrays as one Parquet file, and the files in a folder. */
final class ParametersFile {
  private static final String FILE = "parameters.parquet";
  private static final String FOLDER = "family";
  private static final int SLICE = 1 << 16;

  private ParametersFile() {}

  /** A long array is split over consecutive records of the same name. */
  static void write(Parameters parameters, Storage storage, Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : parameters.files().entrySet()) {
      storage.write(
          new Path(new Path(folder, FOLDER), file.getKey()), out -> out.write(file.getValue()));
    }
    List<Map.Entry<String, Integer>> slices = new ArrayList<>();
    parameters
        .arrays()
        .forEach(
            (name, values) ->
                IntStream.iterate(
                        0, from -> from == 0 || from < values.length, from -> from + SLICE)
                    .forEach(from -> slices.add(Map.entry(name, from))));
    ParquetFiles.write(
        storage,
        new Path(folder, FILE),
        "required binary name (UTF8); repeated double values;",
        slices.size(),
        s -> {
          double[] values = parameters.get(slices.get(s).getKey());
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
    for (FileStatus file : storage.list(new Path(folder, FOLDER))) {
      try (InputStream in = storage.open(file.getPath())) {
        parameters.files().put(file.getPath().getName(), in.readAllBytes());
      }
    }
    return parameters;
  }
}
