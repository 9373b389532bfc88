"""A pandas column as a field of a file, and back. Users' text never reaches the file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

_NUMBERS = ("floating", "integer", "mixed-integer-float", "decimal")
# A whole number that a float cannot hold is an id.
_LONGEST = 2**53


@dataclass(frozen=True)
class Column:
    """``kind`` is a value of ``--kind``; ``levels`` are a category's values, by their codes."""

    values: pd.Series[Any]
    kind: str
    levels: pd.Index[Any] | None = None

    @classmethod
    def of(cls, values: pd.Series[Any]) -> Column | None:
        """None for a column that has nothing to fit: free text, ids, or no values at all."""
        observed = values.dropna()
        if observed.empty or types.is_complex_dtype(values) or types.is_timedelta64_dtype(values):
            return None
        if types.is_datetime64_any_dtype(values):
            return cls(values, "time") if len(observed) == len(values) else None
        if types.is_integer_dtype(values) and observed.abs().max() > _LONGEST:
            return None
        if types.infer_dtype(observed) in _NUMBERS:
            infinite = np.isinf(observed.to_numpy(float))
            if infinite.any():
                row = observed.index[infinite.argmax()]
                raise ValueError(
                    f"the column {values.name!r} is infinite in the row {row}; make it NaN"
                )
            return cls(values, "number")
        try:
            levels = pd.Index(observed.unique(), dtype=object, tupleize_cols=False)
        except TypeError:
            return None
        repeats = len(levels) <= max(2, len(observed) // 2)
        declared = isinstance(values.dtype, pd.CategoricalDtype)
        return cls(values, "category", levels) if repeats or declared else None

    def field(self) -> list[str]:
        if self.kind == "time":
            return list(pd.to_datetime(self.values, utc=True).dt.strftime("%Y-%m-%dT%H:%M:%S.%f"))
        if self.levels is not None:
            codes = self.levels.get_indexer(pd.Index(self.values.astype(object), dtype=object))
            return ["NA" if code < 0 else f"v{code}" for code in codes]
        numbers = self.values.astype(object).where(self.values.notna(), np.nan).to_numpy(float)
        return ["NA" if np.isnan(number) else repr(number) for number in numbers.tolist()]

    def filled(self, field: pd.Series[Any]) -> pd.Series[Any]:
        """The column with its gaps taken from the completed field, in its own dtype."""
        gaps = np.flatnonzero(self.values.isna().to_numpy() & field.notna().to_numpy())
        result = self.values.copy()
        if len(gaps) == 0:
            return result
        typed = field.iloc[gaps]
        if self.levels is not None:
            fills = [self.levels[int(code[1:])] for code in typed]
        elif types.is_integer_dtype(self.values):
            fills = [round(float(number)) for number in typed]
        else:
            fills = [float(number) for number in typed]
        result.iloc[gaps] = pd.Series(fills, dtype=self.values.dtype).array
        return result
