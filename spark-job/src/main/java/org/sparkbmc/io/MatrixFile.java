package org.sparkbmc.io;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;

/** A matrix as read from a user's file, with what is needed to write it back in the same form. */
public sealed interface MatrixFile {
  /** Whether a grid's rows and columns go by their labels, where it has them, or by position. */
  enum Naming {
    LABELS,
    POSITIONS
  }

  /** The cells in the file's order, with NaN for a gap. */
  Shards<Chunk> cells(Naming naming);

  /** What to call the two ids and the value in a header. */
  default List<String> names() {
    return List.of("row", "column", "value");
  }

  /** One observation a line. {@code header} is empty if the file has none. */
  record Entries(Shards<Chunk> chunks, List<String> header) implements MatrixFile {
    @Override
    public Shards<Chunk> cells(Naming naming) {
      return chunks;
    }

    @Override
    public List<String> names() {
      return header.isEmpty() ? MatrixFile.super.names() : header;
    }
  }

  /** A Matrix Market file, whose ids are positions from 1. */
  record Market(Shards<Chunk> chunks, int rows, int columns, ReadOptions.Layout layout)
      implements MatrixFile {
    @Override
    public Shards<Chunk> cells(Naming naming) {
      return chunks;
    }
  }

  /**
   * The matrix itself.
   *
   * @param offsets the number of lines before each part
   * @param header as it was in the file, with the labels' corner; empty if there is none
   */
  record Grid(
      Shards<Lines> parts, long[] offsets, long rows, List<String> header, GridFields fields)
      implements MatrixFile {
    public int columns() {
      return fields.columns();
    }

    @Override
    public Shards<Chunk> cells(Naming naming) {
      int width = columns();
      int texts = fields.texts().length;
      long[] before = offsets;
      boolean byLabel = naming == Naming.LABELS && fields.labelled();
      Shared<List<String>> names =
          new Shared<>(
              parts.spark(),
              naming == Naming.LABELS && !header.isEmpty()
                  ? Arrays.stream(fields.values()).mapToObj(header::get).toList()
                  : List.of());
      return parts.mapIndexed(
          (index, lines) -> {
            int size = lines.values().length;
            return new Chunk(
                byLabel
                    ? IntStream.range(0, size / width)
                        .mapToObj(i -> lines.texts()[i * texts])
                        .toArray(String[]::new)
                    : positions(before[index], size / width),
                names.get().isEmpty() ? positions(0, width) : names.get().toArray(String[]::new),
                IntStream.range(0, size).map(c -> c / width).toArray(),
                IntStream.range(0, size).map(c -> c % width).toArray(),
                lines.values());
          });
    }
  }

  /** Consecutive lines of a grid: their texts and their values, each line after line. */
  record Lines(String[] texts, double[] values) implements Serializable {}

  /** The ids of {@code count} positions after the first {@code before}, counted from 1. */
  static String[] positions(long before, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(p -> Long.toString(before + p))
        .toArray(String[]::new);
  }
}
