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

/** Parses a grid's lines. */
final class GridParser implements Scan.Parser<MatrixFile.Lines> {
  private final List<String> texts = new ArrayList<>();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final GridFields fields;
  private final int[] valueFields;
  private final double[] line;
  private final Numbers numbers;

  GridParser(GridFields fields, Numbers numbers) {
    this.fields = fields;
    this.valueFields = fields.values();
    this.line = new double[fields.columns()];
    this.numbers = numbers;
  }

  @Override
  public void accept(Records record) {
    int width = fields.width();
    if (record.size() < width
        || IntStream.range(width, record.size()).anyMatch(f -> !record.isEmpty(f))
        || (fields.labelled() && record.isEmpty())) {
      throw new BadLine("the line has " + record.size() + " fields where the grid has " + width);
    }
    Arrays.setAll(line, j -> numbers.read(record, valueFields[j]));
    for (int field : fields.texts()) {
      texts.add(Csv.unguard(record.get(field)));
    }
    for (double value : line) {
      values.add(value);
    }
  }

  @Override
  public MatrixFile.Lines result() {
    return new MatrixFile.Lines(texts.toArray(String[]::new), values.build().toArray());
  }
}
