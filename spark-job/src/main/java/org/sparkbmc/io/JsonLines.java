package org.sparkbmc.io;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.engine.store.Json;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Scan;
import org.sparkbmc.io.text.TextFile;

/** Parses one JSON object a line. The keys of the first object stand in for a header. */
final class JsonLines implements Scan.Parser<Chunk> {
  private static final ObjectReader READER =
      Json.PLAIN
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(com.fasterxml.jackson.core.json.JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

  private final Chunk.Builder chunk = new Chunk.Builder();
  private final List<String> keys;
  private final Numbers numbers;

  /** The keys are the row's, the column's and, if there is a third, the value's. */
  JsonLines(List<String> keys, Numbers numbers) {
    this.keys = keys;
    this.numbers = numbers;
  }

  /** The keys of the first objects, in order. Spark leaves a null's key out of its line. */
  static List<String> keys(Storage storage, TextFile file) throws IOException {
    Set<String> keys = new LinkedHashSet<>();
    try (InputStream in = file.open(storage)) {
      Records records = new Records(in, Records.NONE);
      try {
        while (records.line() < 100 && keys.size() < 3 && records.next()) {
          if (!records.isEmpty()) {
            parse(records).fieldNames().forEachRemaining(keys::add);
          }
        }
      } catch (BadLine e) {
        throw new InputException(
            file.name() + ", line " + records.line() + ": " + e.getMessage(), e);
      }
    }
    return List.copyOf(keys);
  }

  private static JsonNode parse(Records record) {
    try {
      return READER.readTree(record.get(0));
    } catch (JacksonException e) {
      throw new BadLine("the line is not one JSON object");
    }
  }

  @Override
  public void accept(Records record) {
    JsonNode object = parse(record);
    double value = 0;
    if (keys.size() > 2) {
      JsonNode given = object.path(keys.get(2));
      value = numbers.read(given.isContainerNode() ? given.toString() : given.asText());
    }
    chunk.add(id(object, keys.get(0)), id(object, keys.get(1)), value);
  }

  private static String id(JsonNode object, String key) {
    JsonNode id = object.path(key);
    if (!id.isTextual() && !id.isNumber()) {
      throw new BadLine("the id '" + key + "' is missing");
    }
    return Frames.id(id.isNumber() ? id.numberValue() : id.textValue());
  }

  @Override
  public Chunk result() {
    return chunk.build();
  }
}
