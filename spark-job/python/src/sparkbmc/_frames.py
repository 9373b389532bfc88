"""Fills a pandas frame or a NumPy array, as the command ``complete`` fills a file."""

from __future__ import annotations

import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

import numpy as np
import pandas as pd

from sparkbmc._columns import Column
from sparkbmc._run import run

if TYPE_CHECKING:
    from numpy.typing import NDArray

Frame = TypeVar("Frame", "pd.DataFrame", "pd.Series[Any]", "NDArray[Any]")
Setting = str | float | bool

_READING = "--layout grid --header yes --delimiter comma --decimal point --encoding UTF-8"
# Fields in one --kind, which keeps an argument below the system's limit.
_BATCH = 1000


@overload
def complete(frame: Frame, *, uncertainty: Literal[False] = False, **options: Setting) -> Frame: ...


@overload
def complete(
    frame: Frame, *, uncertainty: Literal[True], **options: Setting
) -> tuple[Frame, Frame]: ...


def complete(frame: Any, *, uncertainty: bool = False, **options: Setting) -> Any:
    """Returns a copy of a DataFrame, a Series or an array with its gaps filled.

    The index, the columns, the dtypes and every observed cell stay as they are. Numbers and
    categories are filled. Dates tell the order of the rows; they and free text keep their gaps.

    Parameters
    ----------
    uncertainty : bool
        Also return a second frame: each fill's standard deviation, or the probability of a
        category's chosen level, and NaN where nothing was filled.
    options
        Options of ``bmc complete``, such as ``seed=1`` or ``max_iterations=50``.
    """
    results: list[Any]
    if isinstance(frame, pd.DataFrame):
        results = list(_complete(frame, options))
    elif isinstance(frame, pd.Series):
        parts = _complete(frame.to_frame(), options)
        results = [pd.Series(part.iloc[:, 0].array, frame.index, name=frame.name) for part in parts]
    elif isinstance(frame, np.ndarray):
        if frame.ndim not in (1, 2) or frame.dtype.names:
            raise ValueError(
                f"complete takes a plain array of 1 or 2 dimensions, not {frame.shape}"
                f" of {frame.dtype}"
            )
        filled, spread = (
            part.to_numpy().reshape(frame.shape) for part in _complete(pd.DataFrame(frame), options)
        )
        whole = frame.dtype.kind in "iu" and filled.dtype.kind == "f"
        results = [(np.rint(filled) if whole else filled).astype(frame.dtype), spread]
    else:
        raise TypeError(
            "complete takes a pandas DataFrame or Series, or a NumPy array, not"
            f" {type(frame).__name__}; for a Spark DataFrame there is TableImputer"
        )
    return tuple(results) if uncertainty else results[0]


def _complete(
    frame: pd.DataFrame, options: Mapping[str, Setting]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    filled = frame.copy()
    spread = np.full(frame.shape, np.nan)
    gaps = frame.isna().to_numpy()
    columns = {
        at: column for at in range(frame.shape[1]) if (column := Column.of(frame.iloc[:, at]))
    }
    if gaps[:, list(columns)].any():
        fields = {f"field_{at}": column for at, column in columns.items()}
        if isinstance(frame.index, pd.DatetimeIndex) and (
            index := Column.of(frame.index.to_series())
        ):
            fields = {"the_index": index, **fields}
        values, deviations = _through_files(fields, options, list(frame.columns))
        for at, column in columns.items():
            if gaps[:, at].any():
                filled.isetitem(at, column.filled(values[f"field_{at}"]))  # type: ignore[arg-type]
                spread[gaps[:, at], at] = (
                    deviations[f"field_{at}"].to_numpy()[gaps[:, at]].astype(float)
                )
    if left := list(frame.columns[filled.isna().any().to_numpy()]):
        warnings.warn(
            f"these columns keep their gaps, as they hold no numbers or categories: {left}",
            stacklevel=3,
        )
    return filled, pd.DataFrame(spread, frame.index, frame.columns)


def _through_files(
    fields: Mapping[str, Column], options: Mapping[str, Setting], labels: list[Any]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    with tempfile.TemporaryDirectory(prefix="sparkbmc-") as folder:
        source, output, stddev = (
            Path(folder, f"{name}.csv") for name in ("frame", "out", "stddev")
        )
        pd.DataFrame({name: column.field() for name, column in fields.items()}).to_csv(
            source, index=False
        )
        paths = [f"file:{path.as_posix()}" for path in (source, output, stddev)]
        words = ["complete", paths[0], "--output", paths[1], "--stddev-output", paths[2]]
        status, log = run(
            [*words, "--full-precision", *_READING.split(), *_kinds(fields), *_flags(options)]
        )
        log = re.sub(r"field_(\d+)", lambda found: repr(labels[int(found[1])]), log)
        log = log.replace(paths[0], "the frame").replace(str(source), "the frame")
        for message in re.findall(r"^warning: (.*)", log, re.MULTILINE):
            warnings.warn(message, stacklevel=4)
        if status != 0:
            cause = re.search(r"^error: (.*)", log, re.MULTILINE)
            raise (ValueError if status == 2 else RuntimeError)(cause[1] if cause else log)
        return _read(output), _read(stddev)


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=object, skip_blank_lines=False)


def _kinds(fields: Mapping[str, Column]) -> list[str]:
    words = []
    for kind in ("number", "category", "time"):
        named = [name for name, column in fields.items() if column.kind == kind]
        for first in range(0, len(named), _BATCH):
            words += ["--kind", f"{','.join(named[first : first + _BATCH])}={kind}"]
    return words


def _flags(options: Mapping[str, Setting]) -> list[str]:
    return [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
        if value is not False
    ]
