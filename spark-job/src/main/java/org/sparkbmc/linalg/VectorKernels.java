package org.sparkbmc.linalg;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Every sum has a fixed order, so the interpreter and the compiler
 * give the same bits; {@code reduceLanes} would not promise that.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() >= 8
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_128;
  private static final int LANES = SPECIES.length();

  private final float[] lanes = new float[8];

  /** Without vector registers, or the compiler that uses them, the API would only be emulated. */
  static Kernels create() {
    return FloatVector.SPECIES_PREFERRED.length() >= 4 ? new VectorKernels() : new ScalarKernels();
  }

  private static FloatVector load(float[] data, int at) {
    return FloatVector.fromArray(SPECIES, data, at);
  }

  @Override
  public void dots(Table table, int[] index, int from, int to, float[] x, float[] out) {
    float[] data = table.data();
    int width = table.width();
    float[] p = lanes;
    for (int l = from; l < to; l++) {
      int base = index[l] * width;
      FloatVector sum = load(data, base).mul(load(x, 0));
      for (int s = LANES; s < width; s += LANES) {
        sum = sum.add(load(data, base + s).mul(load(x, s)));
      }
      sum.intoArray(p, 0);
      out[l - from] = ((p[0] + p[1]) + (p[2] + p[3])) + ((p[4] + p[5]) + (p[6] + p[7]));
    }
  }

  @Override
  public void gather(Table table, int[] index, int from, int to, float[] weights, float[] out) {
    int width = table.width();
    int s = 0;
    for (; s + 2 * LANES <= width; s += 2 * LANES) {
      gatherTwo(table, s, index, from, to, weights, out);
    }
    if (s < width) {
      FloatVector sum = FloatVector.zero(SPECIES);
      for (int l = from; l < to; l++) {
        sum = sum.add(load(table.data(), index[l] * width + s).mul(weights[l - from]));
      }
      sum.intoArray(out, s);
    }
  }

  /** Two vectors, a cache line, of each member; the sums stay in registers. */
  private static void gatherTwo(
      Table table, int slot, int[] index, int from, int to, float[] weights, float[] out) {
    float[] data = table.data();
    int width = table.width();
    FloatVector first = FloatVector.zero(SPECIES);
    FloatVector second = first;
    for (int l = from; l < to; l++) {
      int at = index[l] * width + slot;
      FloatVector weight = FloatVector.broadcast(SPECIES, weights[l - from]);
      first = first.add(load(data, at).mul(weight));
      second = second.add(load(data, at + LANES).mul(weight));
    }
    first.intoArray(out, slot);
    second.intoArray(out, slot + LANES);
  }

  @Override
  public void scatter(Table table, int[] index, int from, int to, float[] weights, float[] x) {
    float[] data = table.data();
    int width = table.width();
    for (int s = 0; s < width; s += LANES) {
      FloatVector part = load(x, s);
      for (int l = from; l < to; l++) {
        int at = index[l] * width + s;
        load(data, at).add(part.mul(weights[l - from])).intoArray(data, at);
      }
    }
  }
}
