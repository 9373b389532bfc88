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
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
    return Pattern.compile("```(\\w*)\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(ROOT.resolve(page)))
        .results()
        .filter(found -> found.group(1).matches(language))
        .map(found -> found.group(2));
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

  /** These pages name the reader's own files, so generated ones stand in for them. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "commands",
        "formats",
        "genotypes",
        "lists",
        "model-format",
        "algorithms",
        "series",
        "tables"
      })
  void theCommandsOnOtherFilesSucceed(String page) throws IOException {
    ManualInputs.write(folder);
    List<String> commands =
        examples("docs/" + page + ".md", "(sh)?")
            .flatMap(String::lines)
            .filter(line -> line.matches("(\\$ )?bmc .*"))
            .toList();
    assertThat(commands).isNotEmpty();
    if (commands.stream().noneMatch(command -> command.contains("table:shop."))) {
      commands.forEach(this::runOnStandIns);
      return;
    }
    SparkSession session = SparkSession.builder().getOrCreate();
    session.sql("create database shop location '" + path("shop").toUri() + "'");
    try {
      read("ratings.csv", session).write().saveAsTable("shop.ratings");
      commands.forEach(this::runOnStandIns);
    } finally {
      session.sql("drop database shop cascade");
    }
  }

  /** The examples on a page reuse their outputs' names. */
  private void runOnStandIns(String line) {
    String command = line.replaceAll("^.*?bmc | +#.*| --overwrite", "");
    Run.of(
            Arrays.stream(
                    (command.startsWith("evaluate") ? command : command + " --overwrite")
                        .split(" "))
                .map(word -> word.matches("model|\\w+\\.[a-z.]+") ? path(word) : word)
                .toArray())
        .succeeded();
  }

  private Dataset<Row> read(String name, SparkSession session) {
    return session
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(path(name).toString());
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"from-als", "series", "spark-ml", "tables"})
  void theJavaExamplesCompileAndRun(String page) throws IOException, ReflectiveOperationException {
    ManualInputs.write(folder);
    String body =
        examples("docs/" + page + ".md", "java").reduce((first, last) -> last).orElseThrow();
    Path source =
        write(
            "Example.java",
            """
            import org.apache.spark.sql.*;
            import org.sparkbmc.ml.*;
            public class Example {
              public static void run(java.util.function.Function<String, Dataset<Row>> read) {
                Dataset<Row> ratings = read.apply("ratings.csv").toDF("user", "item", "rating"),
                    clicks = ratings, today = ratings.limit(20), returned = ratings.limit(5),
                    inStock = ratings.select("item"), visitors = today.select("user"),
                    people = read.apply("history.csv"), newPeople = read.apply("today.csv"),
                    readings = read.apply("readings.csv");
            """
                + body
                + "}}");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .as("it compiles")
        .isZero();
    Function<String, Dataset<Row>> read = name -> read(name, SparkSession.builder().getOrCreate());
    runExample(Function.class, read);
  }

  private <T> void runExample(Class<T> type, T argument)
      throws IOException, ReflectiveOperationException {
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.loadClass("Example").getMethod("run", type).invoke(null, argument);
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
    runExample(SparkSession.class, SparkSession.builder().getOrCreate());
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
