package org.sparkbmc.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.sparkbmc.linalg.Matrix;

/** A test with a scratch folder. */
public abstract class FolderTest {
  /** The root of the checkout; Maven runs tests in the module's folder. */
  protected static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  protected static final Path RATINGS = ROOT.resolve("test-data/ratings.csv");
  protected static final Path RATINGS_TEST = ROOT.resolve("test-data/ratings-test.csv");

  @TempDir protected Path folder;

  protected Path path(String name) {
    return folder.resolve(name);
  }

  protected Path write(String name, String text) throws IOException {
    return Files.writeString(path(name), text);
  }

  protected List<String> lines(String name) throws IOException {
    return Files.readAllLines(path(name));
  }

  protected Matrix grid(String name) throws IOException {
    return Problems.parseGrid(lines(name));
  }

  /** One numeric field of a CSV file that has a header. */
  protected double[] field(String name, int index) throws IOException {
    return lines(name).stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
        .toArray();
  }

  protected static List<Path> children(Path parent) throws IOException {
    try (Stream<Path> entries = Files.list(parent)) {
      return entries.sorted().toList();
    }
  }

  /** Copies a folder of the test resources into the scratch folder. */
  protected Path fixture(String name) throws IOException {
    Path target = path(name);
    org.apache.commons.io.FileUtils.copyDirectory(
        Path.of("src/test/resources", name).toFile(), target.toFile());
    return target;
  }

  /** A file of real data. Without BMC_DATA the test is skipped. */
  protected static Path data(String name) {
    String root = System.getenv().getOrDefault("BMC_DATA", "");
    assumeTrue(!root.isEmpty(), "set BMC_DATA to the folder of real data to run this test");
    return ROOT.resolve(root).resolve(name);
  }
}
