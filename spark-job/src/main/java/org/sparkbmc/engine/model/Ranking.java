package org.sparkbmc.engine.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sparkbmc.engine.data.RowIndex;
import org.sparkbmc.engine.spark.Shards;

/** One id's best partners, best first. */
public record Ranking(String id, List<Entry> entries) implements Serializable {
  /** Orders lists by id, as {@link RowIndex#sorted} does. They are read twice. */
  public static Shards<List<Ranking>> sortedById(Shards<List<Ranking>> lists) {
    // Up to a hundred ids from each shard show where the ranges should end.
    List<String> sample =
        lists
            .map(
                part ->
                    IntStream.range(0, Math.min(part.size(), 100))
                        .mapToObj(
                            i ->
                                part.get(
                                        (int) ((long) i * part.size() / Math.min(part.size(), 100)))
                                    .key())
                        .toList())
            .collect("sort lists")
            .stream()
            .flatMap(List::stream)
            .sorted()
            .toList();
    int count = lists.size();
    String[] ends =
        IntStream.range(1, sample.isEmpty() ? 1 : count)
            .mapToObj(part -> sample.get(part * sample.size() / count))
            .toArray(String[]::new);
    return lists
        .<List<Ranking>>exchange(
            count,
            (sender, part) ->
                part.stream()
                    .collect(
                        Collectors.groupingBy(
                            list -> Math.abs(Arrays.binarySearch(ends, list.key()) + 1))))
        .map(
            pieces ->
                pieces.stream()
                    .flatMap(List::stream)
                    .sorted(Comparator.comparing(Ranking::key))
                    .toList());
  }

  private String key() {
    return RowIndex.sortKey(id);
  }

  /** A partner, the unclipped score that ranked it, and its prediction. */
  public record Entry(String id, double score, double prediction, double stddev)
      implements Serializable {}
}
