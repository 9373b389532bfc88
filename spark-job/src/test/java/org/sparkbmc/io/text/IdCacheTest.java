package org.sparkbmc.io.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdCacheTest {
  @Test
  void eachIdIsDeclaredOnceAndFoundAgainWhateverItsLength() {
    List<String> declared = new ArrayList<>();
    IdCache cache =
        new IdCache(
            id -> {
              declared.add(id);
              return declared.size() - 1;
            });
    Random random = new Random(1);
    Records record = Records.blank();
    for (int draw = 0; draw < 50_000; draw++) {
      StringBuilder id = new StringBuilder();
      random.ints(random.nextInt(11), 0, 3).forEach(letter -> id.append("\0aé".charAt(letter)));
      int index = cache.indexOf(record.set(List.of("before", id.toString())), 1);
      assertThat(declared.get(index)).isEqualTo(id.toString());
    }
    assertThat(declared).doesNotHaveDuplicates().hasSizeGreaterThan(5000);
  }
}
