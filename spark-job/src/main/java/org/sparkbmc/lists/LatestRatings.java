package org.sparkbmc.lists;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.model.Model;
import org.sparkbmc.engine.model.Predictions;
import org.sparkbmc.engine.model.UserNoise;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.Hashes;

/**
 * Measures how much harder users' latest ratings are to predict than random ones, without a second
 * fit. Each of a sample of users is folded in twice as a stranger: once without their latest fifth,
 * and once without a random fifth. The items have seen both fifths, which flatters both errors
 * alike, so it is their ratio that is applied to the held-out error and to the intervals.
 */
final class LatestRatings {
  /** About how many ratings the sampled users have. */
  private static final double SAMPLE = 100_000;

  private static final int FIFTH = 5;

  /** With fewer of the latest ratings, the ratio would be chance. */
  private static final int FEWEST = 100;

  /** Prefixes that no user's id has. */
  private static final String LATEST = "\0latest ";

  private static final String RANDOM = "\0random ";

  private record Rating(String item, double value, double time) implements Serializable {}

  /** The strangers' histories, and the two fifths that they lack. */
  private record Split(Chunk known, Chunk latest, Chunk random) implements Serializable {}

  private final Shards<Split> sample;

  /** Draws the sample now, so that the input need not stay cached. */
  LatestRatings(Shards<Chunk> ratings, long count, long seed, Scope scope) {
    sample =
        scope.own(
            ratings
                .exchange(1, (sender, chunk) -> Map.of(0, sampled(chunk, SAMPLE / count, seed)))
                .map(pieces -> split(pieces, seed))
                .keep("latest ratings"));
  }

  private static Map<String, List<Rating>> sampled(Chunk chunk, double share, long seed) {
    double[] draws =
        Arrays.stream(chunk.rowIds())
            .mapToDouble(user -> Hashes.unit(Hashes.of(seed, Hashes.of(user))))
            .toArray();
    Map<String, List<Rating>> users = new HashMap<>();
    for (int c = 0; c < chunk.times().length; c++) {
      if (draws[chunk.rows()[c]] < share && !Double.isNaN(chunk.times()[c])) {
        users
            .computeIfAbsent(chunk.rowId(c), user -> new ArrayList<>())
            .add(new Rating(chunk.columnId(c), chunk.values()[c], chunk.times()[c]));
      }
    }
    return users;
  }

  private static Split split(List<Map<String, List<Rating>>> pieces, long seed) {
    Map<String, Map<String, Rating>> users = new TreeMap<>();
    for (Map<String, List<Rating>> piece : pieces) {
      piece.forEach(
          (user, own) -> {
            Map<String, Rating> byItem = users.computeIfAbsent(user, key -> new HashMap<>());
            own.forEach(rating -> byItem.put(rating.item(), rating));
          });
    }
    Chunk.Builder known = new Chunk.Builder();
    Chunk.Builder latest = new Chunk.Builder();
    Chunk.Builder random = new Chunk.Builder();
    users.forEach(
        (user, byItem) -> {
          long key = Hashes.of(seed, Hashes.of(user));
          List<Rating> own = new ArrayList<>(byItem.values());
          own.sort(Comparator.comparingLong(rating -> Hashes.of(key, Hashes.of(rating.item()))));
          deal(RANDOM + user, own, known, random);
          own.sort(Comparator.comparingDouble(Rating::time));
          deal(LATEST + user, own, known, latest);
        });
    return new Split(known.build(), latest.build(), random.build());
  }

  private static void deal(String user, List<Rating> own, Chunk.Builder known, Chunk.Builder last) {
    for (int r = 0; r < own.size() && own.size() >= FIFTH; r++) {
      (r < own.size() - own.size() / FIFTH ? known : last)
          .add(user, own.get(r).item(), own.get(r).value());
    }
  }

  /** The model's noise, with the drift that the latest ratings show. Intervals never narrow. */
  UserNoise calibrate(Model model) {
    UserNoise noise = model.shared().noise();
    if (model.training().heldOutCells() == 0
        || sample.map(split -> split.latest().size()).reduce("count", Integer::sum) < FEWEST) {
      return noise;
    }
    try (Model strangers =
        Ratings.foldIn(model, sample.map(Split::known), Duplicates.LAST, Observer.SILENT)) {
      double[] latest = squares(strangers, sample.map(Split::latest));
      double[] random = squares(strangers, sample.map(Split::random));
      return random[0] == 0
          ? noise
          : noise.withDrift(
              Math.sqrt(Math.max(1, latest[1] / random[1])),
              Math.sqrt(latest[0] / random[0]) * model.training().heldOutRmse());
    }
  }

  /** The sum of the squared errors, as they are and standardised. */
  private static double[] squares(Model model, Shards<Chunk> cells) {
    return cells
        .zip(model.predict(cells), LatestRatings::squares)
        .reduce("score the latest ratings", Vectors::add);
  }

  private static double[] squares(Chunk cells, Predictions answers) {
    double[] sums = new double[2];
    for (int c = 0; c < cells.size(); c++) {
      double error = answers.means()[c] - cells.values()[c];
      sums[0] += error * error;
      sums[1] += error == 0 ? 0 : Math.pow(error / answers.stddevs()[c], 2);
    }
    return sums;
  }
}
