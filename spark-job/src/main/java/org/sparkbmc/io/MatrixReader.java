package org.sparkbmc.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.Csv;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Sample;
import org.sparkbmc.io.text.Scan;

/** Reads a matrix, or a list of cells, in whatever form the files have. */
public final class MatrixReader {
  /** What a file is for. It settles a small file that could be entries or a grid. */
  public enum Purpose {
    /** A matrix to fit. */
    TRAINING,
    /** Further cells of a fitted matrix, with their values. */
    MORE_CELLS,
    /** Ids of cells, without values. */
    IDS
  }

  private MatrixReader() {}

  public static MatrixFile read(Source source, Purpose purpose) {
    int roles = purpose == Purpose.IDS ? 2 : 3;
    try {
      MatrixFile file =
          switch (source.format()) {
            case DELIMITED -> delimited(source, purpose, roles);
            case MARKET -> MarketReader.read(source);
            case JSON -> json(source, roles);
            case PARQUET, ORC -> columnar(source, roles);
          };
      if (purpose != Purpose.IDS
          && !file.cells(MatrixFile.Naming.POSITIONS)
              .map(chunk -> Arrays.stream(chunk.values()).anyMatch(value -> !Double.isNaN(value)))
              .reduce("check the input", Boolean::logicalOr)) {
        throw source.empty();
      }
      return file;
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** Reads the ids in the first field of delimited text. */
  public static Shards<String[]> ids(Source source) throws IOException {
    Sample sample = Sample.of(source.storage(), source.first(), source.options());
    Sniffer sniffer = new Sniffer(sample, source.options(), source.name());
    Numbers none = new Numbers(ReadOptions.Decimal.POINT, List.of());
    // A header would only add an id that the model does not know.
    return source
        .scan(
            sniffer.width() == 1 ? "\t" : sample.delimiter(),
            List.of(),
            file -> new EntryParser(new int[] {0, 0}, 1, none))
        .parts()
        .map(Chunk::rowIds);
  }

  private static MatrixFile delimited(Source source, Purpose purpose, int roles)
      throws IOException {
    ReadOptions options = source.options();
    Sample sample = Sample.of(source.storage(), source.first(), options);
    Sniffer sniffer = new Sniffer(sample, options, source.name());

    if (purpose != Purpose.IDS
        && sniffer.layout(
                purpose == Purpose.TRAINING ? ReadOptions.Layout.AUTO : ReadOptions.Layout.ENTRIES)
            == ReadOptions.Layout.GRID) {
      return GridReader.read(source, sample, sniffer);
    }
    List<String> header = options.header().or(sniffer::hasWordHeader) ? sniffer.names() : List.of();
    int width = Math.max(sniffer.width(), roles);
    int[] fields = Fields.choose(header, width, roles, options, source.name());
    Numbers numbers = sniffer.numbers(f -> roles > 2 && f == fields[2]);
    Scan.Result<Chunk> result =
        source.scan(
            sample.delimiter(),
            sniffer.preamble(header),
            file -> new EntryParser(fields, width, numbers));
    List<String> names =
        Arrays.stream(fields)
            .mapToObj(f -> f < header.size() ? Csv.unguard(header.get(f)) : "field " + (f + 1))
            .toList();
    source.understood(
        sample.delimiterName()
            + "-separated entries "
            + (header.isEmpty() ? "without" : "with")
            + " a header"
            + roles(names),
        result.total());
    return new MatrixFile.Entries(result.parts(), header.isEmpty() ? List.of() : names);
  }

  private static String roles(List<String> names) {
    return " (row: "
        + names.get(0)
        + ", column: "
        + names.get(1)
        + (names.size() > 2 ? ", value: " + names.get(2) : "")
        + ")";
  }

  private static List<String> choose(Source source, List<String> available, int roles) {
    if (available.size() < roles || source.options().layout() == ReadOptions.Layout.GRID) {
      throw new InputException(
          source.name()
              + " must hold entries, with "
              + roles
              + " fields or more; it has "
              + Records.excerpt(String.join(", ", available)));
    }
    return Arrays.stream(
            Fields.choose(available, available.size(), roles, source.options(), source.name()))
        .mapToObj(available::get)
        .toList();
  }

  private static MatrixFile json(Source source, int roles) throws IOException {
    List<String> keys = choose(source, JsonLines.keys(source.storage(), source.first()), roles);
    Numbers numbers = new Numbers(source.options().decimal(), source.options().missing());
    Scan.Result<Chunk> result =
        source.scan(Records.NONE, List.of(), file -> new JsonLines(keys, numbers));
    source.understood("JSON Lines" + roles(keys), result.total());
    return new MatrixFile.Entries(result.parts(), keys);
  }

  /** Opens Parquet or ORC. A folder is given as such, so that its partition columns are found. */
  static Dataset<Row> frame(Source source) {
    try {
      return SparkSession.builder()
          .getOrCreate()
          .read()
          .format(Names.of(source.format()))
          .load(source.storage().resolve(source.name()).toString());
    } catch (Exception e) {
      throw source.unreadable(e);
    }
  }

  private static MatrixFile columnar(Source source, int roles) {
    Dataset<Row> frame = frame(source);
    List<String> names = choose(source, List.of(frame.columns()), roles);
    Numbers numbers = new Numbers(source.options().decimal(), source.options().missing());
    Shards<Chunk> chunks =
        source
            .scope()
            .own(
                Frames.chunks(
                        frame,
                        names,
                        source.name(),
                        value -> {
                          try {
                            return value instanceof Number number
                                ? numbers.checked(Frames.value(number))
                                : numbers.read(value.toString());
                          } catch (BadLine e) {
                            throw new InputException(String.valueOf(e.getMessage()), e);
                          }
                        })
                    .cache("input"));
    source.understood(
        Names.of(source.format()) + roles(names),
        chunks.map(chunk -> (long) chunk.size()).reduce("read the input", Long::sum));
    return new MatrixFile.Entries(chunks, names);
  }
}
