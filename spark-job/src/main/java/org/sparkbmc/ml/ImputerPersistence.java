package org.sparkbmc.ml;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.ModelStore;
import org.sparkbmc.engine.store.Json;
import org.sparkbmc.engine.store.ModelFolder;
import org.sparkbmc.engine.store.Staged;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.table.TableAsMatrix;
import org.sparkbmc.table.TableModel;
import org.sparkbmc.table.TableStore;

/** Saves an imputer as the command line saves a table, with the metadata that pipelines read. */
final class ImputerPersistence {
  private static final String METADATA = "metadata/part-00000";

  private ImputerPersistence() {}

  static final class Saver extends MLWriter {
    private final TableImputerModel stage;
    private final TableModel fitted;

    Saver(TableImputerModel stage, TableModel fitted) {
      this.stage = stage;
      this.fitted = fitted;
    }

    /** Spark's own would delete the old model before the new one is written. */
    @Override
    public void save(String path) throws IOException {
      SparkContext spark = sparkSession().sparkContext();
      Storage storage = Storage.of(spark);
      Path target = storage.resolve(path);
      if (!shouldOverwrite() && storage.exists(target)) {
        throw new IOException(
            path + " already exists; use write().overwrite().save(path) to replace it");
      }
      TableAsMatrix matrix = new TableAsMatrix(fitted);
      try (Staged staged = new Staged(storage, target, Staged.Existing.REPLACE);
          Model model =
              matrix.withoutRows(
                  spark,
                  matrix.training("fitted by TableImputer", Map.of(), Map.of(), spark.version()))) {
        ModelStore.write(model, storage, staged.path());
        if (stage.series().isPresent()) {
          stage.series().get().write(storage, staged.path());
        }
        String line = Json.PLAIN.writeValueAsString(metadata(spark)) + "\n";
        storage.write(new Path(staged.path(), METADATA), out -> out.write(line.getBytes(UTF_8)));
        staged.commit();
      }
    }

    @Override
    public void saveImpl(String path) {
      try {
        save(path);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private ObjectNode metadata(SparkContext spark) {
      ObjectNode metadata =
          Json.PLAIN
              .createObjectNode()
              .put("class", stage.getClass().getName())
              .put("timestamp", System.currentTimeMillis())
              .put("sparkVersion", spark.version())
              .put("uid", stage.uid());
      ObjectNode set = metadata.putObject("paramMap");
      ObjectNode defaults = metadata.putObject("defaultParamMap");
      for (Param<?> param : stage.params()) {
        (stage.isSet(param) ? set : defaults).putPOJO(param.name(), stage.getOrDefault(param));
      }
      return metadata;
    }
  }

  static final class Loader extends MLReader<TableImputerModel> {
    @Override
    public TableImputerModel load(String path) {
      Storage storage = Storage.of(sparkSession().sparkContext());
      try {
        TableModel fitted = TableStore.load(storage, path);
        Optional<ImputedSeries> series =
            ImputedSeries.read(ModelFolder.of(storage, storage.resolve(path)));
        Path file = new Path(Staged.current(storage, storage.resolve(path)), METADATA);
        if (!storage.exists(file)) {
          return new TableImputerModel(new TableImputer().uid(), fitted, series);
        }
        try (InputStream in = storage.open(file)) {
          return restore(Json.PLAIN.readTree(in), fitted, series);
        }
      } catch (IOException e) {
        throw new InputException("cannot read the model at " + path + ": " + e.getMessage(), e);
      }
    }

    private static TableImputerModel restore(
        JsonNode metadata, TableModel fitted, Optional<ImputedSeries> series) {
      TableImputerModel stage =
          new TableImputerModel(metadata.required("uid").asText(), fitted, series);
      for (Map.Entry<String, JsonNode> entry : metadata.required("paramMap").properties()) {
        if (stage.hasParam(entry.getKey())) {
          Param<Object> param = stage.getParam(entry.getKey());
          stage.set(param, param.jsonDecode(entry.getValue().toString()));
        }
      }
      return stage;
    }
  }
}
