import numpy as np
import pytest
from pyspark.ml import Pipeline, PipelineModel

from sparkbmc import TableImputer


@pytest.fixture(scope="module")
def table(spark):
    random = np.random.default_rng(1)
    x = random.normal(size=300)
    y = 2 * x + 0.1 * random.normal(size=300)
    rows = [
        (
            float(x[i]),
            None if i % 5 == 0 else float(y[i]),
            None if i % 7 == 0 else "ab"[int(x[i] > 0)],
        )
        for i in range(300)
    ]
    return spark.createDataFrame(rows, "x DOUBLE, y DOUBLE, side STRING").cache()


def test_a_saved_pipeline_fills_numbers_and_categories(table, tmp_path):
    imputer = TableImputer(inputCols=["x", "y", "side"]).setOutputCols(["x2", "y2", "side2"])
    Pipeline(stages=[imputer]).fit(table).save(str(tmp_path / "model"))
    loaded = PipelineModel.load(str(tmp_path / "model"))
    rows = loaded.transform(table).collect()
    assert np.std([row.y2 - 2 * row.x for row in rows if row.y is None]) < 0.25
    assert np.mean([row.side2 == "ab"[row.x > 0] for row in rows if row.side is None]) > 0.85
    assert [row.column for row in loaded.stages[0].columnScores().collect()] == ["x", "y", "side"]


def test_imputations_differ(table):
    drawn = TableImputer().drawImputations(table, 2).where("row = 1").collect()
    assert len({row.y for row in drawn}) == 2
