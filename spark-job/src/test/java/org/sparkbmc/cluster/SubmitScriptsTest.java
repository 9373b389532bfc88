package org.sparkbmc.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.testing.FolderTest;
import org.sparkbmc.testing.Run;

/** What the scripts hand to a spark-submit that only prints its arguments. */
class SubmitScriptsTest extends FolderTest {
  @BeforeEach
  void installSpark() throws IOException {
    Files.createDirectory(path("bin"));
    write("bin/spark-submit", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n").toFile().setExecutable(true);
  }

  private Run submit(String cluster, Object... arguments) throws IOException, InterruptedException {
    return new Child(
            folder,
            Map.of(
                "SPARK_HOME", folder,
                "SPARK_MASTER", "spark://127.0.0.1:1",
                "BMC_IMAGE", "image",
                "BMC_JAR", "bmc.jar",
                "BMC_CONFIG", path("cluster.conf")),
            ROOT.resolve("submit-scripts/submit-" + cluster + ".sh"),
            List.of(arguments))
        .finish();
  }

  @ParameterizedTest
  @ValueSource(strings = {"yarn", "standalone", "kubernetes"})
  void everyLineIsAddedToTheClustersOwnDefaults(String cluster)
      throws IOException, InterruptedException {
    write(
        "cluster.conf",
        "\ufeffspark.executor.instances = 9\r\n"
            + "  # seed = 1\r\n\r\n"
            + "checkpoint-dir hdfs:///a b/$(c) \r\n"
            + "spark.executor.extraJavaOptions=-Da=1 -Db='*'\r\n"
            + "max-held-out-rmse=0.9");
    write("job.conf", "max-held-out-rmse = 0.8\ndriver-memory = 2g\n");
    assertThat(
            submit(cluster, "fit", "a b.csv", "--config=job.conf", "--conf", "k=v", "--seed", 3)
                .succeeded()
                .out()
                .lines())
        .containsSubsequence(
            "spark.executor.instances=9",
            "spark.bmc.checkpoint-dir=hdfs:///a b/$(c)",
            "spark.executor.extraJavaOptions=-Da=1 -Db='*'",
            "spark.bmc.max-held-out-rmse=0.9",
            "spark.bmc.max-held-out-rmse=0.8",
            "spark.driver.memory=2g")
        .endsWith("--conf", "k=v", "bmc.jar", "fit", "a b.csv", "--seed", "3")
        .doesNotContain("--properties-file", "--queue", "--num-executors", "spark.bmc.seed=1");
  }

  @Test
  void aMissingFileOrCommandIsRefused() throws IOException, InterruptedException {
    submit("yarn", "fit").refused("cannot read the config file", "cluster.conf");
    write("cluster.conf", "");
    submit("yarn").refused("give a command");
  }
}
