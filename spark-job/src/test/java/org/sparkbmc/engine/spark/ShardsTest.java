package org.sparkbmc.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.holdenkarau.spark.testing.JavaRDDComparisons;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkbmc.testing.SparkTest;

class ShardsTest extends SparkTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 16, 40})
  void aTreeMergesInTheOrderOfThePartitions(int count) {
    assertThat(Shards.range(spark(), count).map(i -> i + ",").reduce("join", String::concat))
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> i + ",").collect(Collectors.joining()));
  }

  @Test
  void anExchangeDeliversEveryPieceOnce() {
    JavaRDD<Integer> received =
        Shards.range(spark(), 5)
            .<Integer>exchange(3, (sender, value) -> Map.of(value % 3, value))
            .flatten(List::iterator);
    JavaRDD<Integer> expected =
        JavaSparkContext.fromSparkContext(spark()).parallelize(List.of(0, 1, 2, 3, 4));
    assertThat(JavaRDDComparisons.compareRDD(expected, received).isEmpty()).isTrue();
  }
}
