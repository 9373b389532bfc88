"""The stages under their Java names, which is where PySpark looks when it loads a pipeline."""

from sparkbmc import MatrixCompleter, MatrixCompletionModel, TableImputer, TableImputerModel

__all__ = ["MatrixCompleter", "MatrixCompletionModel", "TableImputer", "TableImputerModel"]
