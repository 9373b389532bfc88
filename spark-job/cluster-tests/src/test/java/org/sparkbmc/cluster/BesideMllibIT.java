package org.sparkbmc.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkbmc.testing.FolderTest;

/** Our OpenBLAS and Debian's, which MLlib binds to, in one process and in either order. */
class BesideMllibIT extends FolderTest {
  private static final Map<String, String> PRINTED =
      Map.of("ours", "OpenBLAS 40000, 0 new threads", "mllib", "MLlib [200.0, 2.0, 3.0]");

  @ParameterizedTest
  @CsvSource({
    "target/spark-home, ours mllib ours",
    "target/spark-home, mllib ours mllib",
    "cluster-tests/target/spark-home, ours mllib ours",
    "cluster-tests/target/spark-home, mllib ours mllib"
  })
  void neitherDisturbsTheOther(Path spark, String order) throws IOException, InterruptedException {
    List<String> steps = List.of(order.split(" "));
    String classPath =
        String.join(
            File.pathSeparator,
            spark.toAbsolutePath() + "/jars/*",
            Child.JAR.toString(),
            Child.TARGET.resolve("test-classes").toString());
    Child program =
        new Child(
            folder,
            Map.of("LD_LIBRARY_PATH", systemLibraries()),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            List.of("-cp", classPath, BesideMllib.class.getName()),
            steps);
    assertThat(program.finish().succeeded().out().lines())
        .containsExactlyElementsOf(steps.stream().map(PRINTED::get).toList());
  }

  private static String systemLibraries() throws IOException {
    try (Stream<Path> folders = Files.walk(Installation.TARGET.resolve("debian/usr/lib"))) {
      return folders
          .filter(Files::isDirectory)
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }
}
