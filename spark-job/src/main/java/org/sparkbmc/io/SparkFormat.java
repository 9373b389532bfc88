package org.sparkbmc.io;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkEnv;
import org.apache.spark.sql.SparkSession;
import org.sparkbmc.InputException;

/**
 * One of Spark's data sources, with its options.
 *
 * @param name as {@code DataFrameReader.format} takes it, or empty to leave it open
 */
public record SparkFormat(String name, Map<String, String> options) implements Serializable {
  public static final SparkFormat DEFAULT = named("");

  private static final String TABLE = "table:";
  private static final String CATALOG = "spark.sql.catalogImplementation";

  public static SparkFormat named(String name) {
    return new SparkFormat(name, Map.of());
  }

  /** The catalog's table, if the user's name for an input or an output is {@code table:NAME}. */
  public static Optional<String> table(String typed) {
    return typed.startsWith(TABLE)
        ? Optional.of(typed.substring(TABLE.length()))
        : Optional.empty();
  }

  public boolean is(String other) {
    return name.toLowerCase(Locale.ROOT).equals(other);
  }

  /** This format, or the other if none was named. */
  public SparkFormat or(String other) {
    return name.isEmpty() ? new SparkFormat(other, options) : this;
  }

  /** Spark SQL, with Hive's metastore where the cluster has one and the user has not chosen. */
  public static SparkSession session() {
    SparkSession.Builder builder = SparkSession.builder();
    ClassLoader loader = SparkSession.class.getClassLoader();
    boolean hive =
        loader.getResource("hive-site.xml") != null
            && loader.getResource("org/apache/spark/sql/hive/HiveSessionStateBuilder.class") != null
            && !SparkEnv.get().conf().contains(CATALOG);
    return (hive ? builder.config(CATALOG, "hive") : builder).getOrCreate();
  }

  static boolean isUnknownSource(Exception failure) {
    return String.valueOf(failure.getMessage())
        .matches("(?is).{0,200}Failed to find (the )?data source.*");
  }

  /** What Spark's refusal to {@code act} means for the user. */
  public InputException failure(String act, Exception cause) {
    String message = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new InputException(
        "cannot "
            + act
            + ": "
            + (isUnknownSource(cause)
                ? "Spark has no source for the format '"
                    + name
                    + "'; give its jars to spark-submit with --packages or --jars"
                : message),
        cause);
  }
}
