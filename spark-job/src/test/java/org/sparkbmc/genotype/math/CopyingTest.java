package org.sparkbmc.genotype.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.linalg.Vectors;

class CopyingTest {
  private static final int SITES = 4;
  private static final int SLOTS = 4;
  private static final int PAIRS = SLOTS * SLOTS;
  private static final int DRAWS = 60_000;

  /** The probability of one whole path, given as a number whose digits are pairs of slots. */
  private static double weight(int path, byte[] calls, Templates templates, Rates rates) {
    double weight = 1;
    for (int site = 0; site < SITES; site++) {
      int pair = pair(path, site);
      if (site > 0) {
        double move = 1 - Math.exp(-rates.hazard(site - 1, site));
        int before = pair(path, site - 1);
        weight *= move / SLOTS + (pair / SLOTS == before / SLOTS ? 1 - move : 0);
        weight *= move / SLOTS + (pair % SLOTS == before % SLOTS ? 1 - move : 0);
      }
      double emitted = 0;
      for (int one = 0; one < 2; one++) {
        for (int other = 0; other < 2; other++) {
          emitted +=
              rates.emission(site, templates.allele(pair / SLOTS, site), one)
                  * rates.emission(site, templates.allele(pair % SLOTS, site), other)
                  * Call.likelihood(calls[site], one, other);
        }
      }
      weight *= emitted;
    }
    return weight;
  }

  private static int pair(int path, int site) {
    return path >> 4 * site & PAIRS - 1;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void drawnPathsFollowThePosteriorOfAllPaths(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[][] calls = new byte[SITES][3];
    Haplotypes haplotypes = Haplotypes.blank(SITES, 3);
    for (int site = 0; site < SITES; site++) {
      int first = random.nextInt(2);
      int second = random.nextInt(3);
      calls[site][0] = seed % 2 == 0 ? Call.unphased(first, second) : Call.phased(first, second);
      int carriers = random.nextInt(1, 15);
      for (int other = 0; other < SLOTS; other++) {
        haplotypes.set(2 + other, site, carriers >> other & 1);
      }
    }
    Region region = new Region(new long[] {10, 20, 500, 600}, calls);
    Rates rates = new Rates(region);
    Templates templates = new Templates(haplotypes);
    templates.choose(0, new int[1], 0, random);
    byte[] own = region.callsOf(0);
    double[] weights = Vectors.of(1 << 4 * SITES, path -> weight(path, own, templates, rates));
    double total = Vectors.sum(weights);
    double[] expected = new double[SITES * PAIRS];
    for (int path = 0; path < weights.length; path++) {
      for (int site = 0; site < SITES; site++) {
        expected[site * PAIRS + pair(path, site)] += weights[path] / total;
      }
    }

    Copying copying = new Copying(templates, rates, SITES);
    copying.forward(own);
    Copying.Path path = new Copying.Path(new byte[SITES], new byte[SITES]);
    double[] drawn = new double[expected.length];
    for (int draw = 0; draw < DRAWS; draw++) {
      copying.draw(random, path, site -> {});
      for (int site = 0; site < SITES; site++) {
        drawn[site * PAIRS + SLOTS * path.first()[site] + path.second()[site]] += 1.0 / DRAWS;
      }
    }
    assertThat(drawn).containsExactly(expected, within(0.008));
  }
}
