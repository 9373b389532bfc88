package org.sparkbmc.io;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.spark.Shards;

/**
 * A table to write.
 *
 * @param hasHeader whether CSV gets the names as its first line
 * @param pages are made and written in one task, and need not be serialisable
 */
public record Sheet(List<String> names, List<Kind> kinds, boolean hasHeader, Shards<Page> pages) {
  /** The Java type of a field: String, Double, Integer or Boolean. */
  public enum Kind {
    TEXT,
    NUMBER,
    INTEGER,
    FLAG
  }

  /** One partition's records. */
  public record Page(int size, IntFunction<List<?>> record) {}

  /** Cells as entries: the two ids and the value. */
  public static Sheet ofEntries(List<String> names, boolean hasHeader, Shards<Chunk> cells) {
    return new Sheet(
        names,
        List.of(Kind.TEXT, Kind.TEXT, Kind.NUMBER),
        hasHeader,
        cells.map(
            chunk ->
                new Page(
                    chunk.size(),
                    c -> List.of(chunk.rowId(c), chunk.columnId(c), chunk.values()[c]))));
  }

  /** Lines of a grid; the header is empty if there is none. */
  public static Sheet ofGrid(
      List<String> header, GridFields fields, Shards<MatrixFile.Lines> parts) {
    int first = fields.labelled() ? 0 : 1;
    List<String> names =
        header.isEmpty()
            ? IntStream.range(first, first + fields.width())
                .mapToObj(j -> j == 0 ? "row" : Integer.toString(j))
                .toList()
            : header;
    return new Sheet(
        names,
        IntStream.range(0, fields.width())
            .mapToObj(f -> fields.isText(f) ? Kind.TEXT : Kind.NUMBER)
            .toList(),
        !header.isEmpty(),
        parts.map(
            lines ->
                new Page(lines.values().length / fields.columns(), i -> fields.line(lines, i))));
  }
}
