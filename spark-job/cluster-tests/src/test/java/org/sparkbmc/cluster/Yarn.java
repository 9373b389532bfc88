package org.sparkbmc.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;

/** A resource manager and one node on loopback. Its containers are children of this JVM. */
final class Yarn implements AutoCloseable {
  private final MiniYARNCluster cluster = new MiniYARNCluster("yarn", 1, 1, 1);
  private final Path logs;

  Yarn(Path hadoopConf) throws IOException {
    YarnConfiguration settings = new YarnConfiguration();
    settings.set(YarnConfiguration.RM_BIND_HOST, "127.0.0.1");
    settings.set(YarnConfiguration.NM_BIND_HOST, "127.0.0.1");
    settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
    settings.setBoolean(YarnConfiguration.NM_VMEM_CHECK_ENABLED, false);
    settings.setInt(YarnConfiguration.RM_NM_HEARTBEAT_INTERVAL_MS, 200);
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    // The node reads hdfs-site.xml from the class loader that its threads inherit.
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    URL[] folders = {hadoopConf.toUri().toURL()};
    Thread.currentThread().setContextClassLoader(new URLClassLoader(folders, own));
    try {
      cluster.init(settings);
      cluster.start();
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
    logs = Path.of(cluster.getNodeManager(0).getConfig().get(YarnConfiguration.NM_LOG_DIRS));
  }

  /** Without these the job cannot start, so they show that the cluster's defaults are kept. */
  static Map<String, String> sparkDefaults() {
    Map<String, String> defaults = new HashMap<>();
    defaults.put("spark.yarn.jars", "local:" + Installation.JARS + "/*");
    defaults.put("spark.yarn.populateHadoopClasspath", "false");
    defaults.put("spark.yarn.report.interval", "200ms");
    defaults.put("spark.ui.enabled", "false");
    for (String role : List.of("driver", "executor")) {
      defaults.put("spark." + role + ".memory", "600m");
      defaults.put("spark." + role + ".extraJavaOptions", Installation.JVM_OPTIONS);
    }
    for (String environment : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      defaults.put(environment + "JAVA_HOME", System.getProperty("java.home"));
      defaults.put(environment + "SPARK_LOCAL_IP", "127.0.0.1");
    }
    return defaults;
  }

  /** What a client needs in yarn-site.xml. */
  Map<String, String> site() {
    Map<String, String> site = new HashMap<>();
    for (String key :
        List.of(
            YarnConfiguration.RM_ADDRESS,
            YarnConfiguration.RM_SCHEDULER_ADDRESS,
            YarnConfiguration.RM_WEBAPP_ADDRESS)) {
      site.put(key, cluster.getConfig().get(key));
    }
    return site;
  }

  /** Kills the application master, which in cluster mode is the driver. */
  void killDriver() {
    assertThat(ProcessHandle.current().descendants().filter(Yarn::isDriver).toList())
        .singleElement()
        .matches(ProcessHandle::destroyForcibly);
  }

  /** ProcessHandle cuts a command line short. */
  private static boolean isDriver(ProcessHandle process) {
    try {
      return Files.readString(Path.of("/proc/" + process.pid() + "/cmdline"), ISO_8859_1)
          .contains("\0org.apache.spark.deploy.yarn.ApplicationMaster\0");
    } catch (IOException ended) {
      return false;
    }
  }

  /** Everything that the containers have printed. */
  String logs() throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.walk(logs)) {
      for (Path file : files.filter(f -> f.endsWith("stderr") || f.endsWith("stdout")).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  @Override
  public void close() {
    cluster.stop();
  }
}
