import numpy as np
import pandas as pd
import pytest

from sparkbmc import complete

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture
def truth():
    random = np.random.default_rng(2)
    x = random.normal(size=240)
    frame = pd.DataFrame(
        {
            "x": x,
            "=half": (x / 2 + 0.05 * random.normal(size=240)).astype("float32"),
            7: pd.array(np.rint(50 + 10 * x).astype(int), dtype="Int64"),
            "side": np.where(x > 0, "NA", 'a,"b"\n'),
            "size": pd.Categorical(
                np.where(x > 0.5, "large", "small"), ["small", "unused", "large"]
            ),
            "up": pd.array(x > 0, dtype="boolean"),
            "account": 780008012062683650 + np.arange(240) * 7919 % 241,
            "note": [f"note {i}" for i in range(240)],
        }
    )
    return frame.set_axis([f"r{i // 2}" for i in range(240)])


def test_a_frame_keeps_its_index_dtypes_and_observed_cells(truth):
    gaps = np.random.default_rng(3).random(truth.shape) < 0.15
    gaps[:, [0, 6]] = False
    frame = truth.mask(gaps)
    before = frame.copy()
    with pytest.warns(UserWarning, match=r"keep their gaps.*\['note'\]"):
        filled, spread = complete(frame, uncertainty=True, seed=1)
    pd.testing.assert_frame_equal(frame, before)
    pd.testing.assert_frame_equal(filled.mask(gaps), frame)
    assert filled.iloc[:, :7].notna().all(axis=None)
    assert (filled["=half"] - truth["=half"])[gaps[:, 1]].abs().mean() < 0.1
    assert (filled[7] - truth[7])[gaps[:, 2]].abs().mean() < 1.5
    for at in (3, 4, 5):
        assert (filled.iloc[:, at] == truth.iloc[:, at])[gaps[:, at]].mean() > 0.8
    assert (spread.iloc[:, :7].notna().to_numpy() == gaps[:, :7]).all()
    assert 0.02 < spread["=half"].median() < 0.2
    assert spread["side"].dropna().between(0.5, 1).all()


def test_an_array_of_low_rank_is_recovered():
    random = np.random.default_rng(4)
    truth = (random.normal(size=(60, 2)) @ random.normal(size=(2, 50))).astype("float32")
    array = np.where(random.random(truth.shape) < 0.3, np.float32("nan"), truth)
    filled = complete(array, solver="gamp", max_iterations=60)
    assert filled.dtype == np.float32
    assert (filled[~np.isnan(array)] == truth[~np.isnan(array)]).all()
    assert np.abs(filled - truth).max() < 0.1


@pytest.mark.slow
def test_a_series_uses_its_times_in_any_order():
    hours = pd.date_range("2024-03-20", periods=24 * 20, freq="h", tz="Europe/Paris")
    truth = pd.Series(np.sin(np.arange(len(hours)) * np.pi / 12), hours, name="load")
    shuffled = truth.mask(np.arange(len(hours)) % 50 > 44).sample(frac=1, random_state=1)
    filled = complete(shuffled)
    assert filled.name == "load"
    assert filled.index.equals(shuffled.index)
    assert (filled - truth).abs().max() < 0.2


def test_a_frame_without_gaps_is_copied(truth):
    pd.testing.assert_frame_equal(complete(truth), truth)
    assert complete(np.empty((0, 3))).shape == (0, 3)


def test_bad_input_names_its_place(truth):
    frame = truth.assign(x=truth["x"].mask(np.arange(240) == 3))
    with pytest.raises(ValueError, match="unknown option '--sead'"):
        complete(frame, sead=1)
    frame.iloc[4, 0] = np.inf
    with pytest.raises(ValueError, match="'x' is infinite in the row r2"):
        complete(frame)
    with pytest.raises(ValueError, match="1 or 2 dimensions"):
        complete(np.zeros((2, 2, 2)))
    with pytest.raises(TypeError, match="not list"):
        complete([[1.0]])
