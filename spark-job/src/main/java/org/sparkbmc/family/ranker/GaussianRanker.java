package org.sparkbmc.family.ranker;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkbmc.linalg.Kernels;
import org.sparkbmc.linalg.SparseRows;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.ranking.NamedArrays;
import org.sparkbmc.solver.ranking.Ranker;

/**
 * Scores a history x as xW + blend · (xT)Tᵀ · diag(popularity): its neighbourhoods' conditional
 * means, plus its projection on the broad tastes.
 *
 * @param weights W, from {@link Neighbourhoods}; so too {@code nearest}
 * @param tastes T, from {@link Tastes}
 * @param popularity each item's number of users
 */
record GaussianRanker(SparseRows weights, SparseRows nearest, Table tastes, float[] popularity)
    implements Ranker {
  /** A tile's users are a multiple of this, so that BLAS treats each of them alike. */
  private static final int PANEL = 24;

  private static final int TILE_CELLS = 1 << 23;

  GaussianRanker {
    if (IntStream.of(weights.rows(), nearest.rows(), tastes.size())
        .anyMatch(size -> size != popularity.length)) {
      throw new IllegalArgumentException("the ranker's arrays disagree on the number of items");
    }
  }

  static GaussianRanker decode(NamedArrays arrays) {
    return new GaussianRanker(
        arrays.sparse("weights"),
        arrays.sparse("nearest"),
        arrays.table("tastes"),
        arrays.vector("popularity"));
  }

  @Override
  public NamedArrays encode() {
    return new NamedArrays()
        .put("weights", weights)
        .put("nearest", nearest)
        .put("tastes", tastes)
        .put("popularity", popularity);
  }

  @Override
  public int items() {
    return popularity.length;
  }

  @Override
  public int rank() {
    return (int) Arrays.stream(tastes.squared().total()).filter(energy -> energy > 0).count();
  }

  @Override
  public List<Double> blends() {
    return List.of(0.2, 0.0, 0.1, 0.4, 0.8, 1.6);
  }

  @Override
  public double[] contributions(SparseRows histories, int user, int item, double blend) {
    double[] shares = new double[histories.count(user)];
    for (int event = 0; event < shares.length; event++) {
      int at = histories.from(user) + event;
      int source = histories.indices()[at];
      double broad = popularity[item] * tastes.dot(source, tastes, item);
      shares[event] = histories.values()[at] * (weights.get(source, item) + blend * broad);
    }
    return shares;
  }

  @Override
  public Tile tile() {
    return new Product(PANEL * Math.max(1, Math.min(8, TILE_CELLS / PANEL / items())));
  }

  /** The broad part of a tile's scores is one matrix product, always of the same shape. */
  private final class Product implements Tile {
    private final Kernels kernels = Kernels.create(tastes.data().length);
    private final Table projections;
    private final float[] broad;
    private SparseRows histories = new SparseRows.Builder(0).build();
    private int[] users = {};
    private boolean projected;

    Product(int capacity) {
      projections = Table.zeros(tastes.width(), capacity);
      broad = new float[capacity * items()];
    }

    @Override
    public int capacity() {
      return projections.size();
    }

    @Override
    public void load(SparseRows all, int[] chosen) {
      histories = all;
      users = chosen;
      projected = tastes.width() == 0;
    }

    private void project() {
      float[] projection = new float[tastes.width()];
      for (int place = 0; place < users.length; place++) {
        int from = histories.from(users[place]);
        float[] values = histories.valuesOf(users[place]);
        kernels.gather(tastes, histories.indices(), from, from + values.length, values, projection);
        projections.write(place, projection);
      }
      tastes.innerProducts(projections, 0, capacity(), broad);
      projected = true;
    }

    @Override
    public void scores(int place, double blend, double[] target) {
      if (blend == 0) {
        Arrays.fill(target, 0);
      } else {
        if (!projected) {
          project();
        }
        scale(place * target.length, (float) blend, target);
      }
      for (int at = histories.from(users[place]); at < histories.to(users[place]); at++) {
        weights.addRowTo(histories.indices()[at], histories.values()[at], target);
      }
    }

    private void scale(int base, float blend, double[] target) {
      for (int item = 0; item < target.length; item++) {
        target[item] = blend * popularity[item] * broad[base + item];
      }
    }
  }
}
