package org.sparkbmc.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sparkbmc.series.Sensors;
import org.sparkbmc.series.math.Panel;
import org.sparkbmc.testing.SparkTest;

class ImputedSeriesTest extends SparkTest {
  private static final Sensors SENSORS = Sensors.of(12, 2);

  private static Dataset<Row> frame() {
    Panel observed = SENSORS.observed();
    List<Row> rows =
        IntStream.range(0, 2 * observed.steps())
            .mapToObj(c -> RowFactory.create(c / 2, "s" + c % 2, observed.get(c / 2, c % 2)))
            .toList();
    return SparkSession.builder()
        .getOrCreate()
        .createDataFrame(rows, StructType.fromDDL("step INT, sensor STRING, value DOUBLE"));
  }

  private static Dataset<Row> stamped() {
    return frame()
        .withColumn("at", functions.expr("timestamp_seconds(1700000000 + 3600 * step)"))
        .orderBy(functions.hash(functions.col("step")));
  }

  private static double rmse(Dataset<Row> filled) {
    Panel fills = SENSORS.blank();
    filled
        .select("step", "sensor", "value")
        .collectAsList()
        .forEach(
            row -> fills.set(row.getInt(0), row.getString(1).charAt(1) - '0', row.getDouble(2)));
    return SENSORS.rmse(fills);
  }

  @Test
  void aTimestampAndAKeyAreFoundAndSurviveSaving() throws IOException {
    Dataset<Row> frame = stamped();
    new TableImputer()
        .setInputCols("value")
        .setLowerCols("low")
        .setUpperCols("high")
        .fit(frame)
        .write()
        .save(path("model").toString());
    TableImputerModel model = TableImputerModel.load(path("model").toString());
    Dataset<Row> filled = model.transform(frame);
    assertThat(filled.columns()).containsExactly("step", "sensor", "value", "at", "low", "high");
    assertThat(rmse(filled)).isLessThan(0.8);
    assertThat(filled.where("low is not null").collectAsList())
        .isNotEmpty()
        .allMatch(
            row -> row.getDouble(4) < row.getDouble(2) && row.getDouble(5) - row.getDouble(4) < 4);
    // A few rows have no neighbours to learn from, so the table's model fills them.
    assertThat(rmse(model.transform(frame.where("step = " + Sensors.LOST_DAY)))).isPositive();
  }

  @Test
  void aModelOfFormatOneStillFillsSeries() throws IOException {
    assertThat(
            rmse(
                TableImputerModel.load(fixture("series-imputer-v1").toString())
                    .transform(stamped())))
        .isLessThan(0.8);
  }

  @Test
  @Tag("slow")
  void theRowsOwnOrderCountsUntilTheyAreShuffled() {
    Dataset<Row> one = frame().where("sensor = 's0'");
    TableImputerModel model = new TableImputer().setInputCols("value").fit(one);
    assertThat(rmse(model.transform(one))).isLessThan(0.8);
    assertThat(rmse(model.transform(one.orderBy(functions.hash(functions.col("step"))))))
        .isBetween(4.0, 7.0);
  }

  @Test
  void timeColNamesAColumnOfNumbersAndOrderTurnsItOff() {
    TableImputer imputer = new TableImputer().setInputCols("value").setTimeCol("step");
    assertThat(rmse(imputer.fit(frame()).transform(frame()))).isLessThan(0.8);
    assertThat(rmse(imputer.setOrder("never").fit(frame()).transform(frame()))).isGreaterThan(4);
    assertThatThrownBy(() -> imputer.setOrder("auto").setTimeCol("sensor").fit(frame()))
        .hasMessageContaining("timeCol sensor");
  }
}
