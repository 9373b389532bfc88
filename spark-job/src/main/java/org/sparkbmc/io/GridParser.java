package org.sparkbmc.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.Csv;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Scan;

/** Parses a grid's lines, each of an optional label and {@code columns} values. */
final class GridParser implements Scan.Parser<MatrixFile.Lines> {
  private final List<String> labels = new ArrayList<>();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final double[] line;
  private final int first;
  private final Numbers numbers;

  /** {@code first} is the field of the first value: 1 after a label, and otherwise 0. */
  GridParser(int first, int columns, Numbers numbers) {
    this.first = first;
    this.line = new double[columns];
    this.numbers = numbers;
  }

  @Override
  public void accept(Records record) {
    int width = first + line.length;
    if (record.size() < width
        || IntStream.range(width, record.size()).anyMatch(f -> !record.isEmpty(f))
        || (first > 0 && record.isEmpty())) {
      throw new BadLine("the line has " + record.size() + " fields where the grid has " + width);
    }
    Arrays.setAll(line, j -> numbers.read(record, first + j));
    if (first > 0) {
      labels.add(Csv.unguard(record.get(0)));
    }
    for (double value : line) {
      values.add(value);
    }
  }

  @Override
  public MatrixFile.Lines result() {
    return new MatrixFile.Lines(labels.toArray(String[]::new), values.build().toArray());
  }
}
