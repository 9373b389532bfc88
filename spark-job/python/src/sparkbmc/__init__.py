"""Lists and fills with error bars and nothing to tune, on Apache Spark."""

from importlib import import_module
from typing import TYPE_CHECKING

from sparkbmc._jars import jar

if TYPE_CHECKING:
    from sparkbmc._frames import complete
    from sparkbmc._matrix import MatrixCompleter, MatrixCompletionModel
    from sparkbmc._summary import MatrixCompletionSummary
    from sparkbmc._table import TableImputer, TableImputerModel

__all__ = [
    "MatrixCompleter",
    "MatrixCompletionModel",
    "MatrixCompletionSummary",
    "TableImputer",
    "TableImputerModel",
    "complete",
    "jar",
]

# Importing PySpark takes a second, which the bmc command does not need.
_MODULES = {
    "MatrixCompleter": "_matrix",
    "MatrixCompletionModel": "_matrix",
    "MatrixCompletionSummary": "_summary",
    "TableImputer": "_table",
    "TableImputerModel": "_table",
    "complete": "_frames",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
