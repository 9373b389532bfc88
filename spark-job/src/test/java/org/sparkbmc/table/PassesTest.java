package org.sparkbmc.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.testing.SparkTest;

class PassesTest extends SparkTest {
  @Test
  void executorsAndThreadsFitTheSameBitsAsOneThread() {
    RowBlock rows = Tables.hidden(Tables.mixed(120, 1), 0.2, 2);
    List<RowBlock> blocks = List.of(rows.slice(0, 30), rows.slice(30, 70), rows.slice(70, 120));
    List<Margin> margins = Sample.of(Tables.MIXED, rows).margins();
    Menu menu = Menu.of(margins, rows.rows(), 0);
    Ensemble.View view = new Ensemble.View(menu.folds(), 0, 0);
    Ensemble start =
        Ensemble.start(margins, menu.recipes(), menu.folds().count(), rows.rows())
            .grown(rows, menu.folds());
    Function<Passes, String> fit =
        passes -> {
          HeldOut heldOut = new HeldOut(start.iterated(passes, view, 2), menu.folds());
          double[][] weights = passes.sum("blend", heldOut, Blend::measure, Blend::plus).weights();
          Scorecard.Trial trial = new Scorecard.Trial(heldOut, weights);
          return passes.sum("score", trial, Scorecard::measure, Scorecard::plus).stream()
              .map(Scorecard::loss)
              .toList()
              .toString();
        };
    try (Scope scope = new Scope()) {
      assertThat(fit.apply(Passes.local(blocks)))
          .isEqualTo(fit.apply(Passes.threaded(blocks, 2, scope)))
          .isEqualTo(fit.apply(Passes.distributed(spark(), blocks, scope)));
    }
  }
}
