"""The baseline of the tables suite: fills a CSV of numbers with scikit-learn's iterated forest.

Usage: forest.py INPUT.csv OUTPUT.csv. Prints the seconds of the fit as JSON.
"""

import json
import sys
import time
import warnings

import numpy as np
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.exceptions import ConvergenceWarning
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer


def main(source: str, target: str) -> None:
    with open(source, encoding="utf-8") as lines:
        header = lines.readline().strip()
        values = np.genfromtxt(lines, delimiter=",")
    centre, spread = np.nanmean(values, axis=0), np.nanstd(values, axis=0)
    forest = ExtraTreesRegressor(
        n_estimators=50, max_features=1 / 3, min_samples_leaf=2, n_jobs=-1, random_state=0
    )
    warnings.simplefilter("ignore", ConvergenceWarning)
    started = time.perf_counter()
    filled = IterativeImputer(forest, max_iter=4, random_state=0).fit_transform(
        (values - centre) / spread
    )
    print(json.dumps({"seconds": time.perf_counter() - started}))
    np.savetxt(target, centre + spread * filled, "%.10g", ",", header=header, comments="")


if __name__ == "__main__":
    main(*sys.argv[1:])
