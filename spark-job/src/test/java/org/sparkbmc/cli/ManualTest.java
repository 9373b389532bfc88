package org.sparkbmc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.testing.Run;
import org.sparkbmc.testing.SparkTest;

/** The manual's examples run as they are printed. Python's are run by its own tests. */
class ManualTest extends SparkTest {
  private static final String LAUNCHER = "submit-scripts/bmc ";

  private static Stream<String> examples(String page, String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(ROOT.resolve(page)))
        .results()
        .map(found -> found.group(1));
  }

  private String located(String text) {
    return text.replaceAll("\\btest-data/", ROOT + "/test-data/")
        .replaceAll("\\bout/", folder + "/");
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"README.md", "docs/guide.md"})
  void theCommandsSucceed(String page) throws IOException {
    List<String> commands =
        examples(page, "sh")
            .flatMap(String::lines)
            .filter(line -> line.startsWith(LAUNCHER))
            .toList();
    assertThat(commands).isNotEmpty();
    for (String command : commands) {
      Run.of(
              Arrays.stream(command.substring(LAUNCHER.length()).split(" "))
                  .map(this::located)
                  .toArray())
          .succeeded();
    }
  }

  @Test
  @Tag("slow")
  void theScalaExampleCompilesAndRuns() throws IOException, ReflectiveOperationException {
    String body = examples("docs/spark-ml.md", "scala").findFirst().orElseThrow();
    Path source =
        write(
            "Example.scala",
            "object Example { def run(spark: org.apache.spark.sql.SparkSession): Unit = {\n"
                + located(body)
                + "}}\n");
    String[] arguments = {"-usejavacp", "-d", folder.toString(), source.toString()};
    assertThat(scala.tools.nsc.Main.process(arguments)).as("it compiles").isTrue();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader
          .loadClass("Example")
          .getMethod("run", SparkSession.class)
          .invoke(null, SparkSession.builder().getOrCreate());
    }
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    List<Path> pages = new ArrayList<>(children(ROOT.resolve("docs")));
    pages.removeIf(page -> !page.toString().endsWith(".md"));
    pages.add(ROOT.resolve("README.md"));
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      Matcher link =
          Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)").matcher(Files.readString(page));
      while (link.find()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || (link.group(2) != null && !anchors(target).contains(link.group(2)))) {
          broken.add(page.getFileName() + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.replaceAll("[^\\w -]", "").strip().replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }
}
