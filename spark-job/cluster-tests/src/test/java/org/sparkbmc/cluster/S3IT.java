package org.sparkbmc.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sparkbmc.ml.MatrixCompleter;
import org.sparkbmc.ml.MatrixCompletionModel;
import org.sparkbmc.testing.Run;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.http.apache.ApacheHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** s3a:// against moto. The keys are made up, and no client knows an address but loopback. */
class S3IT extends NightlyJob {
  private static final String KEY = "made-up";
  private static final String LISTS = "s3a://bucket/job/lists";

  @TempDir private static Path work;
  private static Child server;
  private static String endpoint;

  @BeforeAll
  static void startServer() throws IOException, InterruptedException {
    int port = Child.freePort();
    endpoint = "http://127.0.0.1:" + port;
    server =
        new Child(
            work,
            Map.of("PYTHONPATH", Installation.TARGET.resolve("moto")),
            List.of("python3", "-m", "moto.server", "--host", "127.0.0.1", "--port", port));
    server.await("Running on");
    try (S3Client client =
        S3Client.builder()
            .endpointOverride(URI.create(endpoint))
            .forcePathStyle(true)
            .region(Region.US_EAST_1)
            .credentialsProvider(() -> AwsBasicCredentials.create(KEY, KEY))
            .httpClientBuilder(ApacheHttpClient.builder())
            .build()) {
      client.createBucket(request -> request.bucket("bucket"));
    }
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  @BeforeEach
  void connect() {
    String s3a = "spark.hadoop.fs.s3a.";
    startSpark(
        Map.of(
            s3a + "endpoint", endpoint,
            s3a + "endpoint.region", "us-east-1",
            s3a + "cross.region.access.enabled", "false",
            s3a + "path.style.access", "true",
            s3a + "connection.ssl.enabled", "false",
            s3a + "aws.credentials.provider",
                "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            s3a + "access.key", KEY,
            s3a + "secret.key", KEY));
  }

  @Override
  protected Dataset<Row> readLists() {
    return spark.read().parquet(LISTS);
  }

  @Test
  void aJobOutlivesAKill() throws IOException, InterruptedException {
    sample().write().option("header", true).option("compression", "gzip").csv("s3a://bucket/in");
    fitKillResumeOverwriteAndRecommend(
        new Places("s3a://bucket/in", "s3a://bucket/job", List.of("--output", LISTS)),
        sample().count());
    assertThat(namesIn("s3a://bucket/job/model"))
        .containsExactly("_SPARK_BMC", "version-000000001", "version-000000002");
  }

  @Test
  void aReaderDuringAReplacementGetsOneWholeModel() throws IOException {
    String location = "s3a://bucket/shared/model";
    MatrixCompleter completer = new MatrixCompleter().setSolver("lowrank");
    MatrixCompletionModel before = completer.setMaxIter(1).fit(sample());
    MatrixCompletionModel after = completer.setMaxIter(2).fit(sample());
    before.write().save(location);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(() -> after.write().overwrite().saveImpl(location));
    Set<Double> seen = new TreeSet<>();
    for (int reads = 0; reads < 200 && !writer.isDone(); reads++) {
      seen.add(total(MatrixCompletionModel.load(location).transform(sample())));
    }
    writer.join();
    seen.add(total(MatrixCompletionModel.load(location).transform(sample())));
    assertThat(seen)
        .containsExactlyInAnyOrder(
            total(before.transform(sample())), total(after.transform(sample())));
  }

  @Test
  void aPipelineFindsItsStage() throws IOException {
    PipelineStage[] stages = {new MatrixCompleter().setSolver("lowrank").setMaxIter(1)};
    PipelineModel fitted = new Pipeline().setStages(stages).fit(sample());
    fitted.save("s3a://bucket/pipeline");
    assertThat(total(PipelineModel.load("s3a://bucket/pipeline").transform(sample())))
        .isEqualTo(total(fitted.transform(sample())));
  }

  @Test
  void aMissingBucketIsFoundBeforeTheFit() {
    Run run = bmc(fit(RATINGS.toString(), "s3a://no-such-bucket/model", 3));
    run.refused("cannot write s3a://no-such-bucket/model");
    assertThat(run.err()).doesNotContain("iteration");
  }

  private static double total(Dataset<Row> predictions) {
    return predictions.selectExpr("sum(prediction)").first().getDouble(0);
  }
}
