package org.sparkbmc.linalg;

import java.util.Arrays;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
  @Override
  public void dots(Table table, int[] index, int from, int to, float[] x, float[] out) {
    float[] data = table.data();
    int width = table.width();
    for (int l = from; l < to; l++) {
      int base = index[l] * width;
      float even = 0;
      float odd = 0;
      for (int s = 0; s < width; s += 4) {
        even += data[base + s] * x[s] + data[base + s + 2] * x[s + 2];
        odd += data[base + s + 1] * x[s + 1] + data[base + s + 3] * x[s + 3];
      }
      out[l - from] = even + odd;
    }
  }

  @Override
  public void gather(Table table, int[] index, int from, int to, float[] weights, float[] out) {
    float[] data = table.data();
    int width = table.width();
    Arrays.fill(out, 0, width, 0);
    for (int l = from; l < to; l++) {
      addScaled(weights[l - from], data, index[l] * width, out, 0, width);
    }
  }

  @Override
  public void scatter(Table table, int[] index, int from, int to, float[] weights, float[] x) {
    for (int l = from; l < to; l++) {
      addScaled(weights[l - from], x, 0, table.data(), index[l] * table.width(), table.width());
    }
  }

  private static void addScaled(float weight, float[] x, int at, float[] y, int to, int length) {
    for (int s = 0; s < length; s++) {
      y[to + s] += weight * x[at + s];
    }
  }
}
