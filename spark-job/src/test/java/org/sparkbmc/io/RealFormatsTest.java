package org.sparkbmc.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealFormatsTest extends ReaderTest {
  @ParameterizedTest
  @CsvSource({
    "book-crossing/ratings-semicolon.csv, 2999, 276725|034545104X|0.0",
    "spark/sample_movielens_ratings.txt, 1501, 0|2|3.0",
    "spark/test.data, 16, 1|1|5.0",
    "r-csv/airquality.csv, 874, 1|Ozone|41.0",
    "matlab-ascii/Ped8c_masked_matlab, 87595, 1|1|1.0",
    "mtx/bpmf-ml-train.mtx, 80000, 1|1|5.0",
    "mtx/bpmf-ml-test.mtx.gz, 20000, 5|1|4.0",
    "mtx/nist_ex1_more_freeformat.mtx, 8, 4|4|-280.0"
  })
  void filesFromOtherToolsAreReadWhole(String name, int count, String cell) throws IOException {
    assertThat(cells(data("formats/" + name))).hasSize(count).contains(cell);
  }

  @Test
  void everyRealMatrixMarketFileIsReadAndASymmetricOneEqualsItsGeneralForm() throws IOException {
    for (Path file : children(data("formats/mtx"))) {
      Path general = Path.of(file.toString().replace(".mtx", "_general.mtx"));
      if (Files.exists(general)) {
        assertThat(cells(file)).containsExactlyInAnyOrderElementsOf(cells(general));
      } else if (!file.getFileName().toString().matches(".*(complex|pattern).*")) {
        assertThat(cells(file)).isNotEmpty();
      }
    }
  }
}
