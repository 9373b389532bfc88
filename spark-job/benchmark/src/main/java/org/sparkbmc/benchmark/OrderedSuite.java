package org.sparkbmc.benchmark;

import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.api.java.JavaSparkContext;

/** How the time for series and genotypes grows with ten times the input, and the memory with it. */
record OrderedSuite(Bench bench) {
  private static final int SENSORS = 8;
  private static final int STEPS = 20_000;
  private static final int SAMPLES = 40;
  private static final int VARIANTS = 4_000;
  private static final int FOUNDERS = 8;
  private static final int PROBE_MILLISECONDS = 1000;

  void run() throws IOException {
    List<String> series = List.of(series(STEPS), series(10 * STEPS));
    List<String> genotypes = List.of(genotypes(VARIANTS), genotypes(10 * VARIANTS));
    try (JavaSparkContext unused = new JavaSparkContext(Sparks.conf(Sparks.CORES))) {
      Bench.table("Ordered data", "Measure", "Ten times the input", "The input", "Ratio");
      List<Figures> calls = compare(genotypes, "filled.vcf.gz");
      Bench.ratio(
          "4,000 variants of 40 samples (s)", calls.get(1).seconds(), calls.get(0).seconds());
      Bench.ratio(
          "The same: live heap of the driver and its local executors (MB)",
          liveHeap(genotypes.get(1)),
          liveHeap(genotypes.get(0)));
      List<Figures> steps = compare(series, "filled.csv");
      Bench.ratio("20,000 steps of 8 series (s)", steps.get(1).seconds(), steps.get(0).seconds());
    }
  }

  private List<Figures> compare(List<String> inputs, String output) {
    // The first run compiles the code.
    complete(inputs.get(0), output);
    return bench.compare(
        List.of(() -> complete(inputs.get(0), output), () -> complete(inputs.get(1), output)));
  }

  private Figures complete(String input, String output) {
    return Figures.timed(() -> Bench.command("complete", input, "--output", bench.scratch(output)));
  }

  /** The most that a full collection leaves, at any of its regular times during a run. */
  private double liveHeap(String input) {
    AtomicLong most = new AtomicLong();
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    var probes =
        timer.scheduleWithFixedDelay(
            () -> {
              System.gc();
              most.accumulateAndGet(afterCollection(), Math::max);
            },
            0,
            PROBE_MILLISECONDS,
            TimeUnit.MILLISECONDS);
    try {
      complete(input, "filled.vcf.gz");
    } finally {
      probes.cancel(false);
      timer.shutdown();
    }
    return most.get() / 1e6;
  }

  private static long afterCollection() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  /** Hourly readings with a daily shape and a shared drift, of which a tenth is lost in runs. */
  private String series(int steps) throws IOException {
    String name = bench.scratch("series-" + steps + ".csv");
    Random random = new Random(1);
    int[] down = new int[SENSORS];
    double drift = 0;
    try (Writer out = Files.newBufferedWriter(Path.of(name))) {
      out.write("time,a,b,c,d,e,f,g,h\n");
      for (int t = 0; t < steps; t++) {
        drift = 0.95 * drift + random.nextGaussian();
        out.write(LocalDateTime.of(2000, 1, 1, 0, 0).plusHours(t).toString());
        for (int s = 0; s < SENSORS; s++) {
          down[s] = random.nextInt(100) == 0 ? random.nextInt(20) : down[s] - 1;
          double value = 50 + 9 * Math.sin(Math.PI * t / 12 + s) + drift + random.nextGaussian();
          out.write(down[s] > 0 ? "," : "," + Math.rint(100 * value) / 100);
        }
        out.write('\n');
      }
    }
    return name;
  }

  /** Each haplotype is a mosaic of a few founders, and a tenth of the calls is missing. */
  private String genotypes(int variants) throws IOException {
    String name = bench.scratch("calls-" + variants + ".vcf");
    Random random = new Random(1);
    int[] copied = random.ints(2 * SAMPLES, 0, FOUNDERS).toArray();
    try (Writer out = Files.newBufferedWriter(Path.of(name))) {
      out.write("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT");
      for (int s = 0; s < SAMPLES; s++) {
        out.write("\ts" + s);
      }
      for (int site = 1; site <= variants; site++) {
        int alleles = random.nextInt(1 << FOUNDERS);
        Arrays.setAll(copied, h -> random.nextInt(100) == 0 ? random.nextInt(FOUNDERS) : copied[h]);
        out.write("\n1\t" + 100 * site + "\t.\tA\tC\t.\t.\t.\tGT");
        for (int s = 0; s < SAMPLES; s++) {
          int dosage = (alleles >> copied[2 * s] & 1) + (alleles >> copied[2 * s + 1] & 1);
          out.write(random.nextInt(10) == 0 ? "\t./." : "\t" + dosage / 2 + "/" + (dosage + 1) / 2);
        }
      }
      out.write('\n');
    }
    return name;
  }
}
