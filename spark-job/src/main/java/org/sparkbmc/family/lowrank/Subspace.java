package org.sparkbmc.family.lowrank;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.sparkbmc.linalg.Eigen;
import org.sparkbmc.linalg.Kernels;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Cells;
import org.sparkbmc.solver.Hashes;
import org.sparkbmc.solver.Mergeable;

/** Randomised subspace iteration for the leading left singular vectors of a distributed matrix. */
record Subspace(Table vectors, double[] singularValues) {
  /** AAᵀQ for the matrix A, summed over blocks. */
  record Product(Table sum) implements Mergeable<Product> {
    @Override
    public Product plus(Product other) {
      return new Product(sum.add(other.sum));
    }
  }

  /** The entries of a block's column: A[i,j] is this times row i's weight. */
  interface Entries {
    void write(int column, float[] target);
  }

  /**
   * Finds up to {@code count} directions; fewer if the matrix has a lower rank.
   *
   * @param keys a hash of each row's id, which seeds its part of the start
   * @param multiply applies AAᵀ to a table, by one pass over the blocks
   */
  static Subspace find(
      long[] keys, long salt, int count, int passes, UnaryOperator<Table> multiply) {
    Table basis = Table.zeros(Table.padded(count), keys.length);
    for (int i = 0; i < keys.length; i++) {
      long key = Hashes.of(salt, keys[i]);
      for (int s = 0; s < basis.width(); s++) {
        basis.set(i, s, Hashes.unit(Hashes.mix(key + s * Hashes.GOLDEN)) - 0.5);
      }
    }
    Eigen gram = Eigen.of(Matrix.zeros(0, 0));
    for (int pass = 0; pass < passes; pass++) {
      Matrix image = multiply.apply(basis).toMatrix();
      Eigen all = Eigen.of(image.gram());
      gram = all.leading(all.countAbove(Math.max(1e-11 * all.values()[0], 1e-60)));
      basis =
          Table.of(gram.scaledVectors(x -> 1 / Math.sqrt(x)).transposeTimes(image))
              .slots(0, basis.width());
    }
    int found = Math.min(count, gram.values().length);
    // The Gram matrix of AAᵀQ has the fourth powers of the singular values.
    double[] values = Vectors.map(Arrays.copyOf(gram.values(), found), x -> Math.pow(x, 0.25));
    return new Subspace(basis.slots(0, found), values);
  }

  /** One block's share of AAᵀQ. */
  static Product multiply(Cells cells, Table basis, float[] rowWeights, Entries entries) {
    Kernels kernels = Kernels.create(cells.total());
    Table sum = Table.zeros(basis.width(), basis.size());
    float[] column = new float[cells.longest()];
    float[] projection = new float[basis.width()];
    for (int j = 0; j < cells.columns(); j++) {
      entries.write(j, column);
      weigh(cells, j, rowWeights, column);
      kernels.gather(basis, cells.rows(), cells.start()[j], cells.end()[j], column, projection);
      kernels.scatter(sum, cells.rows(), cells.start()[j], cells.end()[j], column, projection);
    }
    return new Product(sum);
  }

  private static void weigh(Cells cells, int column, float[] rowWeights, float[] entries) {
    int start = cells.start()[column];
    for (int l = 0; l < cells.count(column); l++) {
      entries[l] *= rowWeights[cells.rows()[start + l]];
    }
  }

  /** The weight that keeps members with many cells from ruling the decomposition. */
  static float weight(long count) {
    return (float) Math.pow(count + 5, -0.25);
  }

  static float[] weights(long[] counts) {
    return Vectors.toFloats(Vectors.of(counts.length, i -> weight(counts[i])));
  }
}
