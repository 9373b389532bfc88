package org.sparkbmc.ml;

import java.io.IOException;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The example in docs/spark-ml.md. */
final class JavaExample {
  private JavaExample() {}

  static double run(SparkSession spark, String ratingsPath, String modelPath) throws IOException {
    Dataset<Row> ratings =
        spark.read().option("header", true).option("inferSchema", true).csv(ratingsPath);
    Dataset<Row>[] split = ratings.randomSplit(new double[] {0.9, 0.1}, 1);

    MatrixCompletionModel model =
        new MatrixCompleter()
            .setUserCol("row")
            .setItemCol("column")
            .setRatingCol("value")
            .setStddevCol("stddev")
            .fit(split[0]);

    double rmse =
        new RegressionEvaluator().setLabelCol("value").evaluate(model.transform(split[1]));
    model.recommendForAllUsers(3).show(2, false);
    model.write().overwrite().save(modelPath);
    return rmse;
  }
}
