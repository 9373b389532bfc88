"""The params of ALS that we have no use for, so that a program written for it still runs."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, TypedDict

from pyspark.ml.param import Params

from sparkbmc._declare import flag, integer, number, text

if TYPE_CHECKING:
    from typing_extensions import Self

_IGNORED = "ignored: it is a param of ALS"


class AlsKeywords(TypedDict, total=False):
    alpha: float
    blockSize: int
    finalStorageLevel: str
    intermediateStorageLevel: str
    nonnegative: bool
    numItemBlocks: int
    numUserBlocks: int
    rank: int
    regParam: float


class AlsParams(Params):
    alpha, getAlpha, setAlpha = number("alpha", 1.0, _IGNORED)
    blockSize, getBlockSize, setBlockSize = integer("blockSize", 4096, _IGNORED)
    finalStorageLevel, getFinalStorageLevel, setFinalStorageLevel = text(
        "finalStorageLevel", "MEMORY_AND_DISK", _IGNORED
    )
    intermediateStorageLevel, getIntermediateStorageLevel, setIntermediateStorageLevel = text(
        "intermediateStorageLevel", "MEMORY_AND_DISK", _IGNORED
    )
    nonnegative, getNonnegative, setNonnegative = flag("nonnegative", False, _IGNORED)
    numItemBlocks, getNumItemBlocks, setNumItemBlocks = integer("numItemBlocks", 10, _IGNORED)
    numUserBlocks, getNumUserBlocks, setNumUserBlocks = integer("numUserBlocks", 10, _IGNORED)
    rank, getRank, setRank = integer("rank", 10, _IGNORED)
    regParam, getRegParam, setRegParam = number("regParam", 0.1, _IGNORED)

    def setNumBlocks(self, value: int) -> Self:
        """Ignored: it is a method of ALS."""
        return self._set(numUserBlocks=value, numItemBlocks=value)

    def _set(self, **values: Any) -> Self:
        ignored = sorted(values.keys() & AlsKeywords.__annotations__.keys())
        if ignored:
            warnings.warn(
                f"MatrixCompleter has nothing to tune, and ignores ALS's {', '.join(ignored)}",
                stacklevel=3,
            )
        return super()._set(**{name: values[name] for name in values if name not in ignored})
