package org.sparkbmc.ml;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.model.SavedModel;
import org.sparkbmc.engine.model.TopN;
import org.sparkbmc.engine.store.Json;
import org.sparkbmc.engine.store.Staged;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.lists.Recommender;
import org.sparkbmc.lists.RecommenderStore;

/** A saved model is the engine's, plus the {@code metadata} folder that Spark's pipelines read. */
final class Persistence {
  private static final String METADATA = "metadata/part-00000";

  private Persistence() {}

  static final class Saver extends MLWriter {
    private final ModelParams params;
    private final Recommender model;
    private final IdTypes idTypes;

    Saver(ModelParams params, Recommender model, IdTypes idTypes) {
      this.params = params;
      this.model = model;
      this.idTypes = idTypes;
    }

    /** Spark's own would delete the old model before the new one is written. */
    @Override
    public void save(String path) throws IOException {
      Storage storage = Storage.of(model.spark());
      Path target = storage.resolve(path);
      if (!shouldOverwrite() && storage.exists(target)) {
        throw new IOException(
            path + " already exists; use write().overwrite().save(path) to replace it");
      }
      try (Staged staged = new Staged(storage, target, Staged.Existing.REPLACE)) {
        RecommenderStore.write(
            model, Names.parse(TopN.Criterion.class, params.getRankBy()), storage, staged.path());
        String line = Json.PLAIN.writeValueAsString(metadata()) + "\n";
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

    private ObjectNode metadata() {
      ObjectNode metadata =
          Json.PLAIN
              .createObjectNode()
              .put("class", params.getClass().getName())
              .put("timestamp", System.currentTimeMillis())
              .put("sparkVersion", model.spark().version())
              .put("uid", params.uid());
      ObjectNode set = metadata.putObject("paramMap");
      ObjectNode defaults = metadata.putObject("defaultParamMap");
      for (Param<?> param : params.params()) {
        (params.isSet(param) ? set : defaults).putPOJO(param.name(), params.getOrDefault(param));
      }
      return metadata.putPOJO("idTypes", idTypes);
    }
  }

  static final class Loader extends MLReader<MatrixCompletionModel> {
    @Override
    public MatrixCompletionModel load(String path) {
      SparkContext spark = sparkSession().sparkContext();
      return SavedModel.read(
          spark,
          path,
          saved -> {
            Recommender model = RecommenderStore.read(spark, saved, new LogObserver());
            try {
              MatrixCompletionModel stage = restore(saved, model);
              saved.folder().requireUnchanged();
              return stage;
            } catch (IOException | RuntimeException e) {
              model.close();
              throw new IOException("cannot read " + METADATA, e);
            }
          });
    }

    private static MatrixCompletionModel restore(SavedModel saved, Recommender model)
        throws IOException {
      if (saved.storage().exists(saved.file(METADATA))) {
        try (InputStream in = saved.storage().open(saved.file(METADATA))) {
          return restore(Json.PLAIN.readTree(in), model);
        }
      }
      MatrixCompletionModel stage =
          new MatrixCompletionModel(new MatrixCompleter().uid(), model, IdTypes.TEXT);
      return model.rankBy() == TopN.Criterion.RELEVANCE
          ? stage.setRankBy(Names.of(model.rankBy()))
          : stage;
    }

    private static MatrixCompletionModel restore(JsonNode metadata, Recommender model)
        throws IOException {
      MatrixCompletionModel stage =
          new MatrixCompletionModel(
              metadata.required("uid").asText(),
              model,
              Json.PLAIN.treeToValue(metadata.required("idTypes"), IdTypes.class));
      metadata
          .required("paramMap")
          .properties()
          .forEach(
              entry -> {
                Param<Object> param = stage.getParam(entry.getKey());
                stage.set(param, param.jsonDecode(entry.getValue().toString()));
              });
      return stage;
    }
  }
}
