"""The estimator and the model for tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from pyspark.sql import DataFrame

from sparkbmc._params import TableImputerKeywords, TableImputerModelParams, TableImputerParams
from sparkbmc._stage import JAVA_PACKAGE, Estimator, Model, refuse_remote
from sparkbmc._watch import watched

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class TableImputerModel(Model, TableImputerModelParams):
    """A fitted table. ``transform`` fills each row's gaps from the rest of that row."""

    __module__ = JAVA_PACKAGE

    def columnScores(self) -> DataFrame:
        """For each input: its held-out error beside the mean's, and its intervals' coverage."""
        return self._frame("columnScores")


class TableImputer(Estimator[TableImputerModel], TableImputerParams):
    """Fills the gaps in numbers and categories, in the place of Spark's ``Imputer``."""

    __module__ = JAVA_PACKAGE
    _model_class = TableImputerModel

    def __init__(self, **keywords: Unpack[TableImputerKeywords]) -> None:
        super().__init__("TableImputer", keywords)

    def setParams(self, **keywords: Unpack[TableImputerKeywords]) -> Self:
        """Sets several params, as the constructor does."""
        return self._set_keywords(keywords)

    def drawImputations(self, dataset: DataFrame, count: int) -> DataFrame:
        """Fits, and returns ``count`` imputations for Rubin's rules, one after another."""
        refuse_remote("drawImputations")
        self._transfer_params_to_java()
        return cast(
            DataFrame, watched(lambda: self._call_java("drawImputations", dataset, int(count)))
        )
