package org.sparkbmc.family.ranker;

import org.sparkbmc.linalg.Vectors;
import org.sparkbmc.solver.ranking.Audience;
import org.sparkbmc.solver.ranking.NamedArrays;
import org.sparkbmc.solver.ranking.Ranker;
import org.sparkbmc.solver.ranking.RankerFamily;

/** The family of {@link GaussianRanker}. Its fit has two stages, and each can be resumed from. */
public final class GaussianRankers implements RankerFamily {
  @Override
  public String name() {
    return "ranker";
  }

  @Override
  public Ranker fit(Audience audience, long seed) {
    Census census = audience.sum("count events", audience.items(), Census::of);
    NamedArrays near =
        audience.stage(
            "neighbourhoods",
            () -> {
              Neighbourhoods found = Neighbourhoods.of(audience, census);
              return new NamedArrays()
                  .put("weights", found.weights())
                  .put("nearest", found.nearest());
            });
    NamedArrays broad =
        audience.stage(
            "tastes", () -> new NamedArrays().put("tastes", Tastes.of(audience, census, seed)));
    float[] popularity = Vectors.toFloats(Vectors.of(census.items(), i -> census.counts()[i]));
    return new GaussianRanker(
        near.sparse("weights"),
        near.sparse("nearest"),
        WholeVectors.of(broad.table("tastes")),
        popularity);
  }

  @Override
  public Ranker decode(NamedArrays arrays) {
    return GaussianRanker.decode(arrays);
  }
}
