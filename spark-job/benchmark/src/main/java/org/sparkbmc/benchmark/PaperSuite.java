package org.sparkbmc.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;

/** The four experiments of Yang et al., with the figures that they published. */
record PaperSuite(Bench bench, int trials) {
  private static final List<String> PICTURES =
      List.of("monarch-mask30", "monarch-mask50", "lena-mask20", "lena-mask30");
  private static final List<String> PRIORS = List.of("flat", "second-difference", "laplacian");

  /** PSNR by picture and prior. */
  private static final double[][] PUBLISHED_PSNR = {
    {19.33, 20.86, 21.18}, {23.90, 25.70, 25.67}, {23.42, 25.33, 25.29}, {25.69, 28.04, 27.97}
  };

  void run() throws IOException {
    SparkContext spark = new SparkContext(Sparks.conf(Sparks.CORES));
    Bench.table(
        "The paper's real data",
        "Data",
        "Published",
        "gamp (the paper's algorithm)",
        "Beside the paper",
        "exact (its Algorithm 1)",
        "auto (ours)");
    genotypes(20, 0.0567);
    genotypes(50, 0.0233);
    ratings(20, 0.1931);
    ratings(50, 0.1851);
    images();
    new RankSweep(bench, trials).run();
    spark.stop();
  }

  private static void compare(String name, double published, ToDoubleFunction<String> error) {
    double gamp = error.applyAsDouble("gamp");
    Bench.row(
        name,
        published,
        gamp,
        gamp > published + 5e-5 ? "short" : "reached",
        error.applyAsDouble("exact"),
        error.applyAsDouble("auto"));
  }

  private void genotypes(int percent, double published) {
    String input = bench.data("genotype/chr22-observed" + percent + ".csv");
    compare(
        "Chr22, " + percent + "%: error rate",
        published,
        solver -> {
          Bench.command(
              "complete", input, "--output", bench.scratch("chr22.csv"), "--solver", solver);
          double[] observed = values(input);
          double[] filled = values(bench.scratch("chr22.csv"));
          double[] truth = values(bench.data("genotype/chr22.csv"));
          return IntStream.range(0, truth.length)
              .filter(c -> Double.isNaN(observed[c]))
              .map(c -> Math.rint(filled[c]) == truth[c] ? 0 : 1)
              .average()
              .orElseThrow();
        });
  }

  private static double[] values(String grid) {
    try {
      return Files.readAllLines(Path.of(grid)).stream()
          .flatMap(line -> Arrays.stream(line.split(",", -1)))
          .mapToDouble(field -> field.isEmpty() ? Double.NaN : Double.parseDouble(field))
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void ratings(int percent, double published) {
    String split = "ml-100k/p" + percent;
    compare(
        "MovieLens 100k, " + percent + "%: NMAE",
        published,
        solver ->
            Bench.command(
                    "fit",
                    bench.data(split + ".base"),
                    "--test",
                    bench.data(split + ".test"),
                    "--model",
                    bench.scratch("model"),
                    "--solver",
                    solver)
                .get("nmae"));
  }

  private void images() {
    Bench.table(
        "PSNR in dB: gamp on the whole image, with the published figure in brackets",
        "Image",
        "flat",
        "second-difference",
        "laplacian",
        "Patches (ours)");
    for (int p = 0; p < PICTURES.size(); p++) {
      List<Object> cells = new ArrayList<>(List.of(PICTURES.get(p)));
      for (int prior = 0; prior < PRIORS.size(); prior++) {
        double psnr = psnr(PICTURES.get(p), "matrix", PRIORS.get(prior));
        cells.add(
            String.format(
                Locale.ROOT,
                "%.2f (%.2f%s)",
                psnr,
                PUBLISHED_PSNR[p][prior],
                psnr < PUBLISHED_PSNR[p][prior] - 0.005 ? ", short" : ""));
      }
      cells.add(psnr(PICTURES.get(p), "patches", "flat"));
      Bench.row(cells.toArray());
    }
  }

  private double psnr(String mask, String method, String prior) {
    String image = bench.data("images/" + mask.substring(0, mask.indexOf('-')) + ".png");
    return Bench.command(
            "inpaint",
            image,
            "--mask",
            bench.data("images/" + mask + ".png"),
            "--truth",
            image,
            "--output",
            bench.scratch("image.png"),
            "--method",
            method,
            "--prior",
            prior)
        .get("psnr");
  }
}
