package org.sparkbmc.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** Small seeded inputs of the kinds that the samples lack. A tenth of their cells are gaps. */
final class SoakInputs {
  private static final double GAPS = 0.1;

  private SoakInputs() {}

  /** Three sensors, hourly. */
  static Path series(Path folder) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("time,north,centre,south\n");
    for (int hour = 0; hour < 240; hour++) {
      text.append(LocalDateTime.of(2020, 1, 1, 0, 0).plusHours(hour));
      for (int sensor = 0; sensor < 3; sensor++) {
        double value = 10 + Math.sin(hour * Math.PI / 12 + sensor) + 0.1 * random.nextGaussian();
        text.append(random.nextDouble() < GAPS ? "," : String.format(Locale.ROOT, ",%.2f", value));
      }
      text.append('\n');
    }
    return Files.writeString(folder.resolve("series.csv"), text);
  }

  /** Samples that each carry two of four founders' haplotypes. */
  static Path genotypes(Path folder) throws IOException {
    Random random = new Random(2);
    int samples = 32;
    StringBuilder text =
        new StringBuilder("##fileformat=VCFv4.2\n##contig=<ID=1>\n")
            .append("##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">\n")
            .append("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT");
    IntStream.range(0, samples).forEach(sample -> text.append("\ts").append(sample));
    for (int variant = 1; variant <= 100; variant++) {
      int[] founders = random.ints(4, 0, 2).toArray();
      text.append("\n1\t").append(1000 * variant).append("\t.\tA\tC\t.\t.\t.\tGT");
      for (int sample = 0; sample < samples; sample++) {
        String call = founders[sample % 4] + "/" + founders[sample / 4 % 4];
        text.append('\t').append(random.nextDouble() < GAPS ? "./." : call);
      }
    }
    return Files.writeString(folder.resolve("genotypes.vcf"), text.append('\n'));
  }
}
