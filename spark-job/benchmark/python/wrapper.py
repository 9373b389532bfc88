"""A fit of MovieLens 1M from Python beside Java's own: wrapper.py ROOT DATA OUTPUT REPEATS."""

import os
import sys
import time
from collections.abc import Callable
from statistics import median

from sparkbmc import MatrixCompleter
from sparkbmc._session import local_session, our_classes


def seconds(fit: Callable[[], object]) -> float:
    started = time.perf_counter()
    fit()
    return time.perf_counter() - started


def main(data: str, repeats: int) -> None:
    # A row that passed through Python would need a worker, and none can start.
    os.environ["PYSPARK_PYTHON"] = os.devnull
    reader = local_session().read.schema("user int, item int, rating float").option("sep", "::")
    ratings = reader.csv(f"{data}/ml-1m/train.dat").cache()
    fits = [
        lambda: MatrixCompleter().fit(ratings),
        lambda: our_classes().MatrixCompleter().fit(ratings._jdf),
    ]
    # The first round fills the cache and lets the JVM compile.
    rounds = [[seconds(fit) for fit in fits] for _ in range(1 + repeats)][1:]
    python, java = map(median, zip(*rounds, strict=True))
    print(
        "\nMovieLens 1M, in one warm JVM\n\n| Measure | Python | Java | Ratio |\n|---|---|---|---|"
    )
    print(f"| Fit (s) | {python:.2f} | {java:.2f} | {python / java:.3f} |")


if __name__ == "__main__":
    main(sys.argv[2], int(sys.argv[4]))
