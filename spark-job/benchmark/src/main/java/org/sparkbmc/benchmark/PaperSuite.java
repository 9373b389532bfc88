package org.sparkbmc.benchmark;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.spark.SparkContext;

/**
 * The experiments of Yang et al. on real data, with the figures that they published. Theirs are of
 * masks that we do not have, so each of ours is a mean over seeded random masks.
 */
record PaperSuite(Bench bench, int masks) {
  private static final List<String> PRIORS = List.of("flat", "second-difference", "laplacian");

  /** A measurement on the cells that a mask keeps. */
  private interface Trial {
    double on(BooleanSupplier keeps) throws IOException;
  }

  void genotypes() throws IOException {
    inSpark(
        "Chr22: the error rate",
        () -> {
          genotypes(20, 0.0567);
          genotypes(50, 0.0233);
        });
  }

  void ratings() throws IOException {
    inSpark(
        "MovieLens 100k: NMAE",
        () -> {
          ratings(20, 0.1931);
          ratings(50, 0.1851);
        });
  }

  void monarch() throws IOException {
    inSpark(
        "Monarch: PSNR in dB",
        () -> {
          image("monarch", 30, 19.33, 20.86, 21.18);
          image("monarch", 50, 23.90, 25.70, 25.67);
        });
  }

  void lena() throws IOException {
    inSpark(
        "Lena: PSNR in dB",
        () -> {
          image("lena", 20, 23.42, 25.33, 25.29);
          image("lena", 30, 25.69, 28.04, 27.97);
        });
  }

  private interface Rows {
    void print() throws IOException;
  }

  private void inSpark(String title, Rows rows) throws IOException {
    SparkContext spark = new SparkContext(Sparks.conf(Sparks.CORES));
    Bench.table(
        title + ", over " + masks + " masks",
        "Observed",
        "Method",
        "Published",
        "Mean",
        "Standard deviation");
    rows.print();
    spark.stop();
  }

  private void row(int percent, String method, Object published, Trial trial) throws IOException {
    double[] scores = new double[masks];
    for (int seed = 0; seed < masks; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      scores[seed] = trial.on(() -> random.nextInt(100) < percent);
    }
    double mean = Arrays.stream(scores).average().orElseThrow();
    double squares = Arrays.stream(scores).map(score -> Math.pow(score - mean, 2)).sum();
    Bench.row(percent + "%", method, published, mean, Math.sqrt(squares / (masks - 1)));
  }

  private void genotypes(int percent, double published) throws IOException {
    List<String> whole = Files.readAllLines(Path.of(bench.data("genotype/chr22.csv")));
    for (String solver : List.of("gamp", "auto")) {
      row(
          percent,
          solver,
          solver.equals("gamp") ? published : "",
          keeps -> {
            List<String> masked =
                whole.stream()
                    .map(
                        line ->
                            Arrays.stream(line.split(",", -1))
                                .map(call -> keeps.getAsBoolean() ? call : "")
                                .collect(Collectors.joining(",")))
                    .toList();
            Path input = Files.write(Path.of(bench.scratch("masked.csv")), masked);
            Bench.command(
                "complete", input, "--output", bench.scratch("chr22.csv"), "--solver", solver);
            double[] observed = values(masked);
            double[] filled = values(Files.readAllLines(Path.of(bench.scratch("chr22.csv"))));
            double[] truth = values(whole);
            return IntStream.range(0, truth.length)
                .filter(c -> Double.isNaN(observed[c]))
                .map(c -> Math.rint(filled[c]) == truth[c] ? 0 : 1)
                .average()
                .orElseThrow();
          });
    }
  }

  private static double[] values(List<String> grid) {
    return grid.stream()
        .flatMap(line -> Arrays.stream(line.split(",", -1)))
        .mapToDouble(field -> field.isEmpty() ? Double.NaN : Double.parseDouble(field))
        .toArray();
  }

  private void ratings(int percent, double published) throws IOException {
    List<String> all = Files.readAllLines(Path.of(bench.data("ml-100k/u.data")));
    for (String solver : List.of("gamp", "auto")) {
      row(
          percent,
          solver,
          solver.equals("gamp") ? published : "",
          keeps -> {
            Map<Boolean, List<String>> split =
                all.stream().collect(Collectors.partitioningBy(line -> keeps.getAsBoolean()));
            Path training =
                Files.write(
                    Path.of(bench.scratch("training.tsv")), split.getOrDefault(true, List.of()));
            Path test =
                Files.write(
                    Path.of(bench.scratch("test.tsv")), split.getOrDefault(false, List.of()));
            return Bench.command(
                    "fit",
                    training,
                    "--test",
                    test,
                    "--model",
                    bench.scratch("model"),
                    "--solver",
                    solver)
                .get("nmae");
          });
    }
  }

  private void image(String name, int percent, double... published) throws IOException {
    String image = bench.data("images/" + name + ".png");
    for (int prior = 0; prior < PRIORS.size(); prior++) {
      String chosen = PRIORS.get(prior);
      for (boolean momentum : new boolean[] {true, false}) {
        row(
            percent,
            "gamp, " + chosen + (momentum ? "" : ", no momentum"),
            published[prior],
            keeps -> psnr(image, keeps, "matrix", chosen, momentum));
      }
    }
    row(percent, "patches", "", keeps -> psnr(image, keeps, "patches", "flat", true));
  }

  private double psnr(
      String image, BooleanSupplier keeps, String method, String prior, boolean momentum)
      throws IOException {
    BufferedImage whole = ImageIO.read(new File(image));
    BufferedImage mask =
        new BufferedImage(whole.getWidth(), whole.getHeight(), BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < mask.getHeight(); y++) {
      for (int x = 0; x < mask.getWidth(); x++) {
        mask.getRaster().setSample(x, y, 0, keeps.getAsBoolean() ? 255 : 0);
      }
    }
    File file = new File(bench.scratch("mask.png"));
    ImageIO.write(mask, "png", file);
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "inpaint",
                image,
                "--mask",
                file,
                "--truth",
                image,
                "--output",
                bench.scratch("image.png"),
                "--method",
                method,
                "--prior",
                prior));
    if (!momentum) {
      arguments.add("--no-momentum");
    }
    return Bench.command(arguments.toArray()).get("psnr");
  }
}
