package org.sparkbmc.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.testing.SparkTest;

/** A test that reads files as the commands do. */
abstract class ReaderTest extends SparkTest {
  /** The observed cells as "row|column|value", in the file's order. */
  static List<String> cells(Path file) throws IOException {
    try (Scope scope = new Scope()) {
      MatrixFile read =
          MatrixReader.read(
              Source.of(spark(), file.toString(), ReadOptions.DETECT, scope, Observer.SILENT),
              MatrixReader.Purpose.TRAINING);
      return read.cells(MatrixFile.Naming.LABELS).map(Chunk::withoutGaps).collect("read").stream()
          .flatMap(
              chunk ->
                  IntStream.range(0, chunk.size())
                      .mapToObj(
                          c -> chunk.rowId(c) + "|" + chunk.columnId(c) + "|" + chunk.values()[c]))
          .toList();
    }
  }
}
