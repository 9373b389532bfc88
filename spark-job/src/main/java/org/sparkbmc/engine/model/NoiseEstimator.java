package org.sparkbmc.engine.model;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.spark.Fn;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Cells;

/** Estimates a {@link UserNoise} from a model's residuals on its own cells. */
public final class NoiseEstimator {
  /** With a stronger prior than this, in cells, the users are taken not to differ. */
  private static final double MOST_SHRINKAGE = 500;

  /** A user's own cells never outweigh the prior before there are this many. */
  private static final double LEAST_SHRINKAGE = 4;

  /** Of the squared standardised residuals e: each user's count, Σe and Σe². */
  private record Sums(long[] counts, double[] sums, double[] squares) implements Serializable {
    Sums plus(Sums other) {
      return new Sums(
          Vectors.add(counts, other.counts),
          Vectors.add(sums, other.sums),
          Vectors.add(squares, other.squares));
    }

    Totals totals() {
      int[] users = IntStream.range(0, counts.length).filter(u -> counts[u] > 0).toArray();
      return new Totals(
          users.length,
          IntStream.of(users).mapToLong(u -> counts[u]).sum(),
          Vectors.sum(sums),
          Vectors.sum(squares),
          IntStream.of(users).mapToDouble(u -> sums[u] * sums[u] / counts[u]).sum());
    }
  }

  /** The same over users; {@code explained} is the sum of (Σe)² / count. */
  private record Totals(long users, long cells, double sum, double squares, double explained)
      implements Serializable {
    Totals plus(Totals other) {
      return new Totals(
          users + other.users,
          cells + other.cells,
          sum + other.sum,
          squares + other.squares,
          explained + other.explained);
    }

    /** The variance of e within a user over that between users, by the method of moments. */
    UserNoise prior() {
      double within = (squares - explained) / (cells - users);
      double between = (explained - sum * sum / cells - users * within) / cells;
      return between > 0 && within / between < MOST_SHRINKAGE
          ? new UserNoise(
              sum / cells,
              Math.max(LEAST_SHRINKAGE, within / between),
              new double[0],
              1,
              Double.NaN)
          : UserNoise.NONE;
    }
  }

  private NoiseEstimator() {}

  /** Only a factorised model leaves residuals on its own cells that say much of their noise. */
  public static UserNoise estimate(Model model) {
    if (model.shared().posterior().embedding().isEmpty() || model.training().heldOutCells() == 0) {
      return UserNoise.NONE;
    }
    if (model.shared().orientation() == Orientation.AS_GIVEN) {
      Sums byRow = byRow(model);
      return withRows(byRow.totals().prior(), byRow);
    }
    return sum(model, scorer -> sums(scorer, Orientation.TRANSPOSED).totals(), Totals::plus)
        .prior();
  }

  /** The same prior, for a model that has gained cells. */
  public static UserNoise carry(UserNoise noise, Model model) {
    return noise.isPersonal() && model.shared().orientation() == Orientation.AS_GIVEN
        ? withRows(noise, byRow(model))
        : noise;
  }

  private static UserNoise withRows(UserNoise noise, Sums rows) {
    return new UserNoise(
        noise.typical(),
        noise.shrinkage(),
        Vectors.of(rows.sums().length, row -> noise.scale(rows.sums()[row], rows.counts()[row])),
        noise.drift(),
        noise.latestRmse());
  }

  private static Sums byRow(Model model) {
    return sum(model, scorer -> sums(scorer, Orientation.AS_GIVEN), Sums::plus);
  }

  private static <T> T sum(Model model, Fn<PosteriorScorer, T> pass, Fn.Two<T, T, T> merge) {
    return model
        .parts()
        .map(PosteriorScorer.Parts::open)
        .map(pass)
        .reduce("measure each user's noise", merge);
  }

  private static Sums sums(PosteriorScorer scorer, Orientation orientation) {
    Cells cells = scorer.block().cells();
    boolean byRow = orientation == Orientation.AS_GIVEN;
    int users = byRow ? scorer.index().size() : cells.columns();
    Sums sums = new Sums(new long[users], new double[users], new double[users]);
    for (int j = 0; j < cells.columns(); j++) {
      double[] squares = scorer.squaredResiduals(j);
      for (int l = 0; l < squares.length; l++) {
        int user = byRow ? cells.rows()[cells.start()[j] + l] : j;
        sums.counts()[user]++;
        sums.sums()[user] += squares[l];
        sums.squares()[user] += squares[l] * squares[l];
      }
    }
    return sums;
  }
}
