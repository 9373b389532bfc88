package org.sparkbmc.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.text.Csv;

/** A place that results go to: one CSV or Matrix Market file, or a Spark output folder. */
public final class Output {
  /** The format of a folder, or MTX for one Matrix Market file. */
  public enum Format {
    PARQUET,
    ORC,
    JSON,
    CSV,
    MTX
  }

  private final Storage storage;
  private final Path path;
  private final boolean oneCsv;
  private final Format format;

  private Output(Storage storage, Path path, boolean oneCsv, Format format) {
    this.storage = storage;
    this.path = path;
    this.oneCsv = oneCsv;
    this.format = format;
  }

  /** Writes to {@code path}, in the form that the user's name for it asks for. */
  public static Output of(Storage storage, String name, Path path, Format ofFolder) {
    boolean csv = name.matches("(?is).*\\.csv");
    return new Output(
        storage,
        path,
        csv,
        csv ? Format.CSV : name.matches("(?is).*\\.mtx") ? Format.MTX : ofFolder);
  }

  public boolean isMarket() {
    return format == Format.MTX;
  }

  public void write(Sheet sheet) throws IOException {
    StringBuilder line = new StringBuilder();
    if (sheet.hasHeader()) {
      Csv.line(sheet.names(), line);
    }
    String header = line.toString();
    if (oneCsv) {
      writeFile(header, sheet.pages().map(Output::csv));
    } else if (format == Format.CSV) {
      Storage files = storage;
      storage.writeParts(
          sheet.pages(),
          path,
          ".csv",
          (page, part) -> {
            files.write(
                part,
                out -> {
                  out.write(header.getBytes(UTF_8));
                  out.write(csv(page));
                });
            return true;
          });
    } else {
      frame(sheet).write().format(Names.of(format)).save(path.toString());
    }
  }

  /** Writes a dense Matrix Market array; the cells must run down each column in turn. */
  public void writeMarketArray(long rows, long columns, Shards<Chunk> cells) throws IOException {
    writeFile(
        "%%MatrixMarket matrix array real general\n" + rows + " " + columns + "\n",
        cells.map(chunk -> csv(new Sheet.Page(chunk.size(), c -> List.of(chunk.values()[c])))));
  }

  /** Writes Matrix Market coordinates; the ids must be positions from 1. */
  public void writeMarketCoordinates(long rows, long columns, long entries, Shards<Chunk> cells)
      throws IOException {
    writeFile(
        "%%MatrixMarket matrix coordinate real general\n"
            + rows
            + " "
            + columns
            + " "
            + entries
            + "\n",
        cells.map(
            chunk ->
                IntStream.range(0, chunk.size())
                    .mapToObj(
                        c ->
                            chunk.rowId(c)
                                + " "
                                + chunk.columnId(c)
                                + " "
                                + Csv.number(chunk.values()[c])
                                + "\n")
                    .collect(Collectors.joining())
                    .getBytes(UTF_8)));
  }

  /** The executors format the text, and it passes through the driver a few parts at a time. */
  private void writeFile(String header, Shards<byte[]> parts) throws IOException {
    storage.write(
        path,
        out -> {
          out.write(header.getBytes(UTF_8));
          parts.forEach(
              "write the output",
              bytes -> {
                try {
                  out.write(bytes);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
        });
  }

  private static byte[] csv(Sheet.Page page) {
    StringBuilder text = new StringBuilder();
    for (int r = 0; r < page.size(); r++) {
      Csv.line(page.record().apply(r), text);
    }
    return text.toString().getBytes(UTF_8);
  }

  private static Dataset<Row> frame(Sheet sheet) {
    List<StructField> fields = new ArrayList<>();
    Set<String> used = new HashSet<>();
    for (int f = 0; f < sheet.names().size(); f++) {
      // Spark needs names that are not empty and differ in more than case.
      String name = sheet.names().get(f).isEmpty() ? "row" : sheet.names().get(f);
      while (!used.add(name.toLowerCase(Locale.ROOT))) {
        name += "_" + (f + 1);
      }
      fields.add(
          DataTypes.createStructField(
              name,
              switch (sheet.kinds().get(f)) {
                case TEXT -> DataTypes.StringType;
                case NUMBER -> DataTypes.DoubleType;
                case INTEGER -> DataTypes.IntegerType;
                case FLAG -> DataTypes.BooleanType;
              },
              false));
    }
    JavaRDD<Row> rows =
        sheet
            .pages()
            .flatten(
                page ->
                    IntStream.range(0, page.size())
                        .mapToObj(r -> RowFactory.create(page.record().apply(r).toArray()))
                        .iterator());
    return SparkSession.builder()
        .getOrCreate()
        .createDataFrame(rows, DataTypes.createStructType(fields));
  }
}
