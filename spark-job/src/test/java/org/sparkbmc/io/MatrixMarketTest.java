package org.sparkbmc.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkbmc.testing.Run;

class MatrixMarketTest extends ReaderTest {
  private Path market(String text) throws IOException {
    return write("in.mtx", "%%MatrixMarket matrix " + text.replace('/', '\n') + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate real general/% note/2 3 2/1 3 1.5/2 1 0, 1|3|1.5 2|1|0.0",
    "coordinate integer symmetric/2 2 2/2 1 7/2 2 1, 2|1|7.0 1|2|7.0 2|2|1.0",
    "coordinate real skew-symmetric/2 2 1/2 1 7, 2|1|7.0 1|2|-7.0",
    "array real general/2 2/1/2/3/4, 1|1|1.0 2|1|2.0 1|2|3.0 2|2|4.0",
    "array real symmetric/2 2/1/2/3, 1|1|1.0 2|1|2.0 1|2|2.0 2|2|3.0",
    "array real skew-symmetric/2 2/5, 2|1|5.0 1|2|-5.0 1|1|0.0 2|2|0.0"
  })
  void everyRealFormIsRead(String text, String expected) throws IOException {
    assertThat(cells(market(text))).containsExactlyInAnyOrder(expected.split(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "coordinate complex general/1 1 1/1 1 1 0, complex",
    "coordinate pattern general/1 1 1/1 1, pattern",
    "coordinate real general/2 2 2/1 1 1, declares 2",
    "coordinate real general/2 2 1/3 1 1, line 3",
    "coordinate real general/9999999999 9999999999 1/1 1 1, limit"
  })
  void othersAreRefusedWithTheReason(String text, String reason) throws IOException {
    Run.of("complete", market(text), "--output", path("out.mtx")).refused(reason);
  }

  @Test
  void theDeclaredSizeIsKeptInTheOutput() throws IOException {
    Run.of(
            "complete",
            market("coordinate real general/3 4 2/1 1 2/2 2 2"),
            "--output",
            path("out.mtx"))
        .succeeded();
    assertThat(lines("out.mtx").get(1)).isEqualTo("3 4 12");
    assertThat(cells(path("out.mtx"))).hasSize(12).allMatch(cell -> cell.endsWith("|2.0"));
  }
}
