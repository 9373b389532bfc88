package org.sparkbmc.engine.model;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.data.ColumnBlock;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.family.Families;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.store.Json;
import org.sparkbmc.engine.store.ParquetFiles;
import org.sparkbmc.engine.store.Staged;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Cells;

/** Saves and loads models as JSON and Parquet; {@code docs/model-format.md} gives the layout. */
public final class ModelStore {
  private static final String FORMAT = "spark-bmc-model";
  private static final int VERSION = 1;
  private static final String MANIFEST = "model.json";
  private static final String ROWS = "rows.parquet";
  private static final String COLUMNS = "columns";
  private static final String SUFFIX = ".parquet";

  private record Part(int columns, long cells, int stateWidth) implements Serializable {}

  private record Manifest(
      String format, int formatVersion, boolean transposed, List<Part> parts, Training training) {}

  private ModelStore() {}

  /** Writes the model into a new folder. */
  public static void write(Model model, Storage storage, Path folder) throws IOException {
    List<Part> parts =
        storage.writeParts(
            model.columns(),
            new Path(folder, COLUMNS),
            SUFFIX,
            (block, path) -> {
              Table states = block.states();
              ParquetFiles.write(
                  storage,
                  path,
                  "required binary id (UTF8); repeated int32 rows; repeated double values; repeated"
                      + " float state;",
                  block.ids().length,
                  j ->
                      List.of(
                          block.ids()[j],
                          block.cells().rowsOf(j),
                          block.cells().valuesOf(j),
                          Arrays.copyOfRange(
                              states.data(), j * states.width(), (j + 1) * states.width())));
              return new Part(block.ids().length, block.cells().total(), states.width());
            });
    ParquetFiles.write(
        storage,
        new Path(folder, ROWS),
        "required binary id (UTF8); required int64 cells;",
        model.rows().size(),
        i -> List.of(model.rows().id(i), model.shared().rowCounts()[i]));
    ParametersFile.write(SharedModelFormat.encode(model.shared()), storage, folder);
    Manifest manifest =
        new Manifest(
            FORMAT,
            VERSION,
            model.shared().orientation() == Orientation.TRANSPOSED,
            parts,
            model.training());
    storage.write(
        new Path(folder, MANIFEST),
        out -> Json.PLAIN.writerWithDefaultPrettyPrinter().writeValue(out, manifest));
  }

  /** Loads a model and checks all of it. */
  public static Model load(SparkContext spark, String location) {
    Storage storage = Storage.of(spark);
    try {
      Path folder = Staged.current(storage, storage.resolve(location));
      Manifest manifest = manifest(storage, folder, location);
      List<String> ids = new ArrayList<>();
      List<Long> counts = new ArrayList<>();
      ParquetFiles.read(
          storage,
          new Path(folder, ROWS),
          record -> {
            ids.add(record.getString(0, 0));
            counts.add(record.getLong(1, 0));
          });
      List<Part> parts = manifest.parts();
      SharedModel shared =
          SharedModelFormat.decode(
              Families.named(manifest.training().solver()),
              ParametersFile.read(storage, folder),
              manifest.transposed() ? Orientation.TRANSPOSED : Orientation.AS_GIVEN,
              parts.size(),
              counts.stream().mapToLong(x -> x).toArray());
      if (Arrays.stream(shared.placement().blockOfBucket())
          .anyMatch(block -> block >= parts.size())) {
        throw new IOException(MANIFEST + " lists too few parts");
      }
      Shards<ColumnBlock> columns =
          Shards.of(spark, parts)
              .mapIndexed(
                  (index, part) ->
                      readPart(
                          storage, Storage.part(new Path(folder, COLUMNS), index, SUFFIX), part))
              .keep("model columns");
      return new Model(shared, new RowIndex(ids), columns, manifest.training());
    } catch (InputException e) {
      throw e;
    } catch (Exception e) {
      Throwable cause = e instanceof SparkException && e.getCause() != null ? e.getCause() : e;
      throw new InputException(
          "the model at "
              + location
              + " is damaged: "
              + String.valueOf(cause.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  private static Manifest manifest(Storage storage, Path folder, String location)
      throws IOException {
    if (!storage.exists(new Path(folder, MANIFEST))) {
      throw new InputException(
          storage.exists(folder)
              ? location + " is not a whole spark-bmc model: it has no " + MANIFEST
              : "there is no model at " + location);
    }
    try (InputStream in = storage.open(new Path(folder, MANIFEST))) {
      JsonNode tree = Json.PLAIN.readTree(in);
      if (!FORMAT.equals(tree.path("format").asText())) {
        throw new IOException(MANIFEST + " does not describe a model");
      }
      if (tree.path("formatVersion").asLong() > VERSION) {
        throw new InputException(
            "the model at "
                + location
                + " has format version "
                + tree.get("formatVersion")
                + ", from a newer spark-bmc; this one reads up to version "
                + VERSION
                + ", so upgrade it");
      }
      return Json.PLAIN.treeToValue(tree, Manifest.class);
    } catch (com.fasterxml.jackson.core.JacksonException e) {
      throw new IOException(MANIFEST + " is not valid: " + e.getOriginalMessage(), e);
    }
  }

  private static ColumnBlock readPart(Storage storage, Path path, Part part) {
    List<String> ids = new ArrayList<>();
    Cells.Builder cells = new Cells.Builder((int) part.cells());
    Table states = Table.zeros(part.stateWidth(), part.columns());
    try {
      ParquetFiles.read(
          storage,
          path,
          record -> {
            for (int c = 0; c < record.getFieldRepetitionCount(1); c++) {
              cells.add(record.getInteger(1, c), record.getDouble(2, c));
            }
            cells.endColumn();
            for (int s = 0; s < states.width(); s++) {
              states.set(ids.size(), s, record.getFloat(3, s));
            }
            ids.add(record.getString(0, 0));
          });
      ColumnBlock block = new ColumnBlock(ids.toArray(String[]::new), cells.build(), states);
      if (ids.size() != part.columns() || block.cells().total() != part.cells()) {
        throw new IOException("it does not have the size that " + MANIFEST + " gives");
      }
      return block;
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "cannot read " + COLUMNS + "/" + path.getName() + ": " + e.getMessage(), e);
    }
  }
}
