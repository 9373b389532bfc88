package org.sparkbmc.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Spark as an administrator sets it up: a spark-submit, its defaults and Hadoop's settings. */
record Installation(Path home) {
  static final Path TARGET = Path.of("cluster-tests/target").toAbsolutePath();
  static final Path JARS = TARGET.resolve("spark-home/jars");

  /** For a short life, in which no name is looked up beyond this machine. */
  static final String JVM_OPTIONS =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djdk.net.hosts.file=/etc/hosts";

  private static final String SUBMIT =
      """
      #!/bin/sh
      exec "$JAVA_HOME/bin/java" "@%s" %s -cp "$HADOOP_CONF_DIR:$SPARK_HOME/jars/*" \\
        org.apache.spark.deploy.SparkSubmit "$@"
      """;

  static Installation in(Path home, Map<String, String> defaults) throws IOException {
    Installation spark = new Installation(home);
    Files.createDirectories(spark.conf());
    Files.createDirectories(home.resolve("bin"));
    Files.createSymbolicLink(home.resolve("jars"), JARS);
    Files.writeString(
            spark.submit(),
            SUBMIT.formatted(Path.of("../conf/jvm.options").toAbsolutePath(), JVM_OPTIONS))
        .toFile()
        .setExecutable(true);
    Files.writeString(spark.conf().resolve("spark-defaults.conf"), join(defaults, "%s %s\n"));
    return spark;
  }

  /** Writes a file such as hdfs-site.xml. */
  void configureHadoop(String file, Map<String, String> settings) throws IOException {
    Files.writeString(
        conf().resolve(file),
        "<configuration>\n"
            + join(settings, "<property><name>%s</name><value>%s</value></property>\n")
            + "</configuration>\n");
  }

  private static String join(Map<String, String> settings, String line) {
    return settings.entrySet().stream()
        .map(entry -> line.formatted(entry.getKey(), entry.getValue()))
        .collect(Collectors.joining());
  }

  Path submit() {
    return home.resolve("bin/spark-submit");
  }

  Path conf() {
    return home.resolve("conf");
  }

  Map<String, Object> environment() {
    return new HashMap<>(
        Map.of(
            "JAVA_HOME", System.getProperty("java.home"),
            "SPARK_HOME", home,
            "SPARK_CONF_DIR", conf(),
            "HADOOP_CONF_DIR", conf()));
  }
}
