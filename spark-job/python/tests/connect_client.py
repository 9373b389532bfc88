"""Uses a Connect server on loopback, and prints the sum of a model's predictions."""

import sys

import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession

from sparkbmc import MatrixCompleter, MatrixCompletionModel, TableImputer

port, source, folder = sys.argv[1:]


def use(spark):
    frame = spark.read.csv(source, header=True, inferSchema=True)
    ratings = frame.select(frame.columns[:3]).toDF("user", "item", "rating")
    completer = MatrixCompleter(solver="lowrank", seed=3, stddevCol="stddev")
    Pipeline(stages=[completer]).fit(ratings).save(f"{folder}/pipeline")
    model = PipelineModel.load(f"{folder}/pipeline").stages[0]
    assert isinstance(model, MatrixCompletionModel)
    rows = model.transform(ratings).collect()
    assert all(row.stddev > 0 for row in rows)

    assert len(model.recommendForAllUsers(3).first().recommendations) == 3
    assert model.recommendForUserSubset(ratings.limit(1), 2).count() == 1
    assert len(model.similarItems(4).first().similar) == 4
    assert len(model.itemFactors.first().features) == model.rank > 0
    assert "chose lowrank" in model.summary.report()
    with pytest.raises(ValueError, match="covariance"):
        _ = model.covariance
    with pytest.raises(NotImplementedError, match="classic SparkSession"):
        model.foldIn(ratings)
    with pytest.raises(ValueError, match="usr") as caught:
        MatrixCompleter(userCol="usr").fit(ratings)
    assert "\tat " not in str(caught.value)

    table = spark.range(200).selectExpr("id % 17 AS x", "IF(id % 5 = 0, NULL, id % 17 * 2) AS y")
    imputer = TableImputer(inputCols=["x", "y"]).fit(table)
    assert all(abs(row.y - 2 * row.x) < 2 for row in imputer.transform(table).collect())
    assert imputer.columnScores().count() == 2
    return sum({(row.user, row.item): row.prediction for row in rows}.values())


# The client waits for the server to come up.
with SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate() as session:
    print(use(session))
