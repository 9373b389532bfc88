package org.sparkbmc.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.hdfs.MiniDFSNNTopology;
import org.apache.hadoop.hdfs.server.namenode.ha.ConfiguredFailoverProxyProvider;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.sparkbmc.testing.Run;

/** HDFS with two name nodes, whose name service only hdfs-site.xml knows, and YARN on top. */
class HadoopIT extends NightlyJob {
  private static final String SERVICE = "hdfs://minidfs-ns";
  private static final Map<String, String> HDFS_SITE = new HashMap<>();

  @TempDir private static Path disks;
  private static MiniDFSCluster hdfs;
  private static int active;

  private Places places;

  @BeforeAll
  static void startHdfs() throws IOException {
    hdfs =
        new MiniDFSCluster.Builder(new Configuration(), disks.toFile())
            .nnTopology(MiniDFSNNTopology.simpleHATopology())
            .numDataNodes(1)
            .build();
    hdfs.transitionToActive(active);
    HDFS_SITE.put("dfs.nameservices", "minidfs-ns");
    HDFS_SITE.put("dfs.ha.namenodes.minidfs-ns", "nn0,nn1");
    HDFS_SITE.put("dfs.replication", "1");
    HDFS_SITE.put(
        "dfs.client.failover.proxy.provider.minidfs-ns",
        ConfiguredFailoverProxyProvider.class.getName());
    for (int node = 0; node < 2; node++) {
      HDFS_SITE.put(
          "dfs.namenode.rpc-address.minidfs-ns.nn" + node,
          "127.0.0.1:" + hdfs.getNameNodePort(node));
    }
  }

  @AfterAll
  static void stopHdfs() {
    hdfs.shutdown();
  }

  @BeforeEach
  void upload(TestInfo test) throws IOException {
    Map<String, String> settings = new HashMap<>();
    HDFS_SITE.forEach((key, value) -> settings.put("spark.hadoop." + key, value));
    startSpark(settings);
    String root = SERVICE + "/" + test.getTestMethod().orElseThrow().getName();
    places = new Places(root + "/ratings.csv", root, List.of("--output", root + "/lists"));
    files().copyFromLocalFile(hadoop(RATINGS.toUri().toString()), hadoop(places.ratings()));
  }

  private FileSystem files() throws IOException {
    return hadoop(SERVICE).getFileSystem(spark.sparkContext().hadoopConfiguration());
  }

  private static org.apache.hadoop.fs.Path hadoop(String location) {
    return new org.apache.hadoop.fs.Path(location);
  }

  @Override
  protected Dataset<Row> readLists() {
    return spark.read().parquet(places.root() + "/lists");
  }

  @Override
  protected Installation install() throws IOException {
    return install(Map.of("spark.ui.enabled", "false"));
  }

  private Installation install(Map<String, String> defaults) throws IOException {
    Installation installed = Installation.in(path("spark"), defaults);
    installed.configureHadoop("core-site.xml", Map.of("fs.defaultFS", SERVICE));
    installed.configureHadoop("hdfs-site.xml", HDFS_SITE);
    return installed;
  }

  /** The other name node takes over. */
  @Override
  protected void meanwhile() throws IOException {
    hdfs.transitionToStandby(active);
    active = 1 - active;
    hdfs.transitionToActive(active);
  }

  @Test
  void aJobOutlivesAKillAndAFailover() throws IOException, InterruptedException {
    fitKillResumeOverwriteAndRecommend(places, sample().count());
  }

  @Test
  void aFullQuotaIsFoundBeforeTheFit() throws IOException {
    String full = places.root() + "/full";
    files().mkdirs(hadoop(full));
    files().setQuota(hadoop(full), 1, Long.MAX_VALUE);
    String model = places.model();
    for (List<Object> command :
        List.<List<Object>>of(
            fit(places.ratings(), full + "/model", 3),
            List.of(fit(places.ratings(), model, 3), "--report", full + "/report.html"),
            List.of(fit(places.ratings(), model, 3), "--summary", full + "/summary.json"),
            List.of(fit(places.ratings(), model, 3), "--checkpoint-dir", full + "/checkpoints"))) {
      Run run = bmc(command);
      run.refused("cannot write " + full, "quota");
      assertThat(run.err()).doesNotContain("iteration");
    }
  }

  @Test
  void onYarnASecondAttemptResumesTheFirst() throws IOException, InterruptedException {
    bmc(fit(places.ratings(), places.model(), 1)).succeeded();
    bmc(recommend(places.model()), places.lists()).succeeded();
    Installation installed = install(Yarn.sparkDefaults());
    try (Yarn yarn = new Yarn(installed.conf())) {
      installed.configureHadoop("yarn-site.xml", yarn.site());
      Map<String, Object> environment = installed.environment();
      environment.put("BMC_JAR", Child.JAR.toUri());
      environment.put(
          "BMC_CONFIG",
          write(
              "cluster.conf",
              "spark.executor.instances = 1\ncheckpoint-interval = 2\ncheckpoint-dir = "
                  + places.checkpoints()));
      Path script = ROOT.resolve("submit-scripts/submit-yarn.sh");

      List<Object> refit = List.of(fit(places.ratings(), places.model(), 12), "--overwrite");
      try (Child job = new Child(folder, environment, script, refit)) {
        job.awaitUntil(this::hasCheckpoint);
        yarn.killDriver();
        assertThat(job.finish().status()).as(yarn.logs()).isZero();
      }
      assertThat(yarn.logs()).contains("resuming", "\"blas\":\"OpenBLAS\"");
      Run lists =
          new Child(folder, environment, script, recommend(places.model()), places.lists())
              .finish();
      assertThat(lists.status()).as(yarn.logs()).isZero();

      write("cluster.conf", "spark.executor.instances = 1\nmax-held-out-rmse = 0.01");
      List<Object> gated =
          List.of(fit(places.ratings(), places.model(), 1), "--holdout", 0.1, "--overwrite");
      Run refused =
          new Child(folder, environment, script, gated, "--conf", "spark.yarn.maxAppAttempts=1")
              .finish();
      assertThat(refused.status()).isNotZero();
      assertThat(yarn.logs()).contains("above the limit of 0.01");
    }
    assertThat(publishedLists())
        .isEqualTo(expectedLists(places.ratings(), 12))
        .isEqualTo(listsOf(places.model()));
    assertThat(namesIn(places.root()))
        .containsExactly("checkpoints", "lists", "model", "ratings.csv");
  }

  private boolean hasCheckpoint() throws IOException {
    return files().globStatus(hadoop(places.checkpoints() + "/*/step-*")).length > 0;
  }
}
