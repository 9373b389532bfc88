package org.sparkbmc.ml;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;

/** Checks a DataFrame's columns against the params, and reads its cells. */
final class Schemas {
  private Schemas() {}

  /** Names are matched as Spark SQL does by default, whatever their case. */
  static int indexOf(StructType schema, String name) {
    List<String> names = List.of(schema.fieldNames());
    return names.contains(name)
        ? names.indexOf(name)
        : IntStream.range(0, names.size())
            .filter(f -> names.get(f).equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "there is no column '"
                            + name
                            + "' among "
                            + String.join(", ", names)
                            + Names.suggestion(name, names)));
  }

  static DataType typeOf(StructType schema, String name) {
    return schema.fields()[indexOf(schema, name)].dataType();
  }

  private static void checkIds(ModelParams params, StructType schema) {
    for (String name : List.of(params.getUserCol(), params.getItemCol())) {
      DataType type = typeOf(schema, name);
      if (!(type instanceof NumericType || type instanceof StringType)) {
        throw new InputException(
            "the id column '"
                + name
                + "' must hold numbers or strings, not "
                + type.simpleString());
      }
    }
  }

  static void checkValues(ModelParams params, StructType schema) {
    checkIds(params, schema);
    DataType type = typeOf(schema, params.getRatingCol());
    if (!(type instanceof NumericType)) {
      throw new InputException(
          "the column '" + params.getRatingCol() + "' must be numeric, not " + type.simpleString());
    }
  }

  /** The prediction, stddev, lower, upper and known columns; one that is not wanted is empty. */
  static List<String> outputs(ModelParams params) {
    return List.of(
        params.getPredictionCol(),
        params.getStddevCol(),
        params.getLowerCol(),
        params.getUpperCol(),
        params.getKnownCol());
  }

  static StructType withOutputs(ModelParams params, StructType schema) {
    checkIds(params, schema);
    StructType result = schema;
    for (String name : outputs(params)) {
      if (Arrays.stream(result.fieldNames())
          .anyMatch(existing -> !name.isEmpty() && existing.equalsIgnoreCase(name))) {
        throw new InputException("the output column '" + name + "' already exists");
      }
      result =
          name.isEmpty()
              ? result
              : result.add(
                  name,
                  name.equals(params.getKnownCol()) ? DataTypes.BooleanType : DataTypes.DoubleType,
                  false);
    }
    return result;
  }

  /**
   * Reads the cells once and for all, since a sample, say, may differ when it is computed again.
   */
  static Shards<Chunk> cells(ModelParams params, Dataset<?> dataset, Scope scope) {
    List<String> names = List.of(params.getUserCol(), params.getItemCol(), params.getRatingCol());
    return scope.own(
        Frames.chunks(dataset, names, "the dataset", value -> Frames.value((Number) value))
            .map(Chunk::withoutGaps)
            .keepOnDisk("input"));
  }
}
