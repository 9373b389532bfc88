"""One peer's whole job, from a text file to a saved model: peer.py NAME TRAIN TEST MODEL SETTINGS.

It prints the time at which the model was saved and its peak memory until then, and the test score.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

CORES = len(os.sched_getaffinity(0))
Scorer = Callable[[pd.DataFrame], float]


def read(path: str) -> pd.DataFrame:
    return pd.read_csv(path, dtype={"user": "int32", "item": "int32", "rating": "float32"})


def rmse(train: pd.DataFrame, test: pd.DataFrame, predicted: NDArray[Any]) -> float:
    known = np.where(np.isfinite(predicted), predicted, train["rating"].mean())
    clipped = np.clip(known, train["rating"].min(), train["rating"].max())
    return float(np.sqrt(np.mean((clipped - test["rating"].to_numpy()) ** 2)))


def libmf(train: pd.DataFrame, path: str, settings: dict[str, Any]) -> Scorer:
    from libmf import mf

    ridge = settings["ridge"]
    model = mf.MF(
        k=settings["rank"],
        nr_iters=settings["iterations"],
        nr_threads=CORES,
        quiet=True,
        copy_data=False,
        lambda_p1=0,
        lambda_q1=0,
        lambda_p2=ridge,
        lambda_q2=ridge,
    )
    model.fit(np.ascontiguousarray(train.to_numpy("float32")))
    users, items = model.p_factors(), model.q_factors()
    np.savez(path, users, items)
    # The binding's fit reads its array by rows, and its predict by columns.
    return lambda test: rmse(
        train, test, model.predict(np.asfortranarray(test[["user", "item"]].to_numpy("float32")))
    )


def cmfrec(train: pd.DataFrame, path: str, settings: dict[str, Any]) -> Scorer:
    from cmfrec import CMF

    model = CMF(
        k=settings["rank"],
        lambda_=settings["ridge"],
        scale_lam=True,
        niter=settings["iterations"],
        add_implicit_features=settings["pattern"] > 0,
        w_implicit=settings["pattern"] or 1,
        nthreads=CORES,
        verbose=False,
        precompute_for_predictions=False,
    )
    model.fit(train.set_axis(["UserId", "ItemId", "Rating"], axis=1))
    np.savez(path, model.A_, model.B_)
    return lambda test: rmse(train, test, model.predict(test["user"], test["item"]))


def implicit(train: pd.DataFrame, path: str, settings: dict[str, Any]) -> Scorer:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    from implicit.als import AlternatingLeastSquares
    from scipy.sparse import csr_matrix

    events = csr_matrix((np.ones(len(train), "float32"), (train["user"], train["item"])))
    model = AlternatingLeastSquares(
        factors=settings["rank"],
        regularization=settings["ridge"],
        alpha=settings["alpha"],
        num_threads=CORES,
        random_state=0,
    )
    model.fit(events, show_progress=False)
    model.save(path)

    def ndcg(test: pd.DataFrame) -> float:
        wanted = test[test["user"] < events.shape[0]].groupby("user")["item"].agg(set)
        lists, _ = model.recommend(wanted.index.to_numpy(), events[wanted.index], N=20)
        gains = 1 / np.log2(np.arange(2, 22))
        scores = [
            gains[[item in hits for item in top]].sum() / gains[: len(hits)].sum()
            for top, hits in zip(lists, wanted, strict=True)
        ]
        return float(np.mean(scores))

    return ndcg


def peak_kilobytes() -> int:
    """The figure of getrusage would start from the parent's peak."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def main(name: str, train: str, test: str, model: str, settings: str) -> None:
    fit = {"LIBMF": libmf, "cmfrec": cmfrec, "implicit": implicit}[name]
    score = fit(read(train), model, json.loads(settings))
    saved, peak = time.time(), peak_kilobytes()
    print(json.dumps({"saved": saved, "kilobytes": peak, "score": score(read(test))}))


if __name__ == "__main__":
    main(*sys.argv[1:])
