package org.sparkbmc.testing;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.solver.Cells;

/** Seeded matrices. A NaN is a gap. */
public final class Problems {
  private Problems() {}

  public static Matrix gaussian(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
  }

  /** A matrix of the given rank whose cells have variance 1. */
  public static Matrix lowRank(int rows, int columns, int rank, long seed) {
    return gaussian(rows, rank, seed)
        .times(gaussian(rank, columns, seed + 1000))
        .scaled(1 / Math.sqrt(Math.max(1, rank)));
  }

  public static Matrix covariance(int size, long seed) {
    return gaussian(size, 2 * size, seed).gram().scaled(0.5 / size);
  }

  public static Matrix observe(Matrix truth, double share, double noise, long seed) {
    SplittableRandom random = new SplittableRandom(~seed);
    return Matrix.of(
        truth.rows(),
        truth.columns(),
        (i, j) ->
            random.nextDouble() < share
                ? truth.get(i, j) + noise * random.nextGaussian()
                : Double.NaN);
  }

  public static Cells cells(Matrix observed) {
    Cells.Builder cells = new Cells.Builder(0);
    for (int j = 0; j < observed.columns(); j++) {
      for (int i = 0; i < observed.rows(); i++) {
        if (!Double.isNaN(observed.get(i, j))) {
          cells.add(i, observed.get(i, j));
        }
      }
      cells.endColumn();
    }
    return cells.build();
  }

  /** Every cell, column after column, under the ids r0, r1, ... and c0, c1, ... */
  public static Chunk chunk(Matrix matrix) {
    Chunk.Builder chunk = new Chunk.Builder();
    for (int at = 0; at < matrix.data().length; at++) {
      chunk.add("r" + at % matrix.rows(), "c" + at / matrix.rows(), matrix.data()[at]);
    }
    return chunk.build();
  }

  public static double rmseInGaps(Matrix estimate, Matrix truth, Matrix observed) {
    return Math.sqrt(
        IntStream.range(0, truth.data().length)
            .filter(at -> Double.isNaN(observed.data()[at]))
            .mapToDouble(at -> Math.pow(estimate.data()[at] - truth.data()[at], 2))
            .average()
            .orElseThrow());
  }

  /** The matrix as CSV without labels. */
  public static String grid(Matrix matrix) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < matrix.rows(); i++) {
      int row = i;
      text.append(
          IntStream.range(0, matrix.columns())
              .mapToObj(
                  j -> Double.isNaN(matrix.get(row, j)) ? "" : String.valueOf(matrix.get(row, j)))
              .collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString();
  }

  /** Reads what {@link #grid} writes. */
  public static Matrix parseGrid(List<String> lines) {
    List<String[]> fields = lines.stream().map(line -> line.split(",", -1)).toList();
    return Matrix.of(
        fields.size(),
        fields.get(0).length,
        (i, j) ->
            fields.get(i)[j].matches("|NA") ? Double.NaN : Double.parseDouble(fields.get(i)[j]));
  }
}
