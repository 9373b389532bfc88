package org.sparkbmc.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Delta and Iceberg, with their own jars. Each input has rows that were deleted or replaced. */
class TableFormatsIT extends NightlyJob {
  private Supplier<Dataset<Row>> lists;

  @BeforeEach
  void configureCatalogs() {
    Map<String, String> settings = new HashMap<>();
    settings.put("spark.sql.extensions", "io.delta.sql.DeltaSparkSessionExtension");
    settings.put(
        "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    settings.put("spark.databricks.delta.snapshotPartitions", "1");
    // Iceberg opens a folder through default_iceberg, which needs Hive unless it is set.
    for (String catalog : List.of("spark.sql.catalog.lake", "spark.sql.catalog.default_iceberg")) {
      settings.put(catalog, "org.apache.iceberg.spark.SparkCatalog");
      settings.put(catalog + ".type", "hadoop");
      settings.put(catalog + ".cache-enabled", "false");
      settings.put(catalog + ".warehouse", path("lake").toString());
    }
    startSpark(settings);
  }

  @Override
  protected Dataset<Row> readLists() {
    return lists.get();
  }

  /** Deletes the lowest ratings, and returns how many rows are left. */
  private long prune(String table) {
    spark.sql("DELETE FROM " + table + " WHERE rating < 2");
    long left = sample().where("rating >= 2").count();
    assertThat(left).isLessThan(sample().count());
    return left;
  }

  private String job() {
    return path("job").toString();
  }

  @Test
  void deltaFoldersAreReadAndWrittenThroughTheirLogs() throws IOException, InterruptedException {
    String ratings = path("ratings").toString();
    String output = path("lists").toString();
    sample().write().format("delta").save(ratings);
    lists = () -> spark.read().format("delta").load(output);
    fitKillResumeOverwriteAndRecommend(
        new Places(ratings, job(), List.of("--output", output, "--format", "delta")),
        prune("delta.`" + ratings + "`"));
    assertThat(spark.sql("DESCRIBE HISTORY delta.`" + output + "`").count()).isEqualTo(2);
  }

  @Test
  void icebergTablesAreReadAndWrittenThroughTheirCatalog()
      throws IOException, InterruptedException {
    sample().write().format("iceberg").saveAsTable("lake.shop.ratings");
    long left = prune("lake.shop.ratings");
    lists = () -> spark.table("lake.shop.lists");
    fitKillResumeOverwriteAndRecommend(
        new Places(
            "table:lake.shop.ratings",
            job(),
            List.of("--output", "table:lake.shop.lists", "--format", "iceberg")),
        left);
    assertThat(spark.table("lake.shop.lists.snapshots").count()).isEqualTo(2);
    assertThat(
            bmc(fit(path("lake/shop/ratings").toString(), path("by folder").toString(), 1))
                .number("observations"))
        .isEqualTo(left);
  }
}
