"""Turns Java's exceptions into Python's, with our message and no Java stack."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

_KINDS: dict[str, type[Exception]] = {
    "org.sparkbmc.InputException": ValueError,
    "org.sparkbmc.FitException": RuntimeError,
    "java.lang.IllegalArgumentException": ValueError,
    "java.lang.UnsupportedOperationException": ValueError,
    "java.io.IOException": OSError,
}
_NO_JAR = (
    "the Spark Connect server lacks spark-bmc's jar; start it with spark.jars set to the jar for"
    " its Spark, which sparkbmc.jar() gives"
)


def _chain(error: Exception) -> list[tuple[str, str]]:
    """The class and message of each Java exception behind a failure, outermost first."""
    java = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
    if java is None:
        # A Connect server sends text alone.
        text = f"{error}\n{getattr(error, '_stacktrace', '')}"
        first = re.sub(r"^\([\w.$]+\) ", "", str(error).split("\n\nJVM stacktrace:")[0])
        return [
            (kind, (found[1] or first).strip())
            for kind in _KINDS
            if (found := re.search(re.escape(kind) + r"(?::(.*))?", text))
        ]
    chain = []
    while java is not None:
        chain.append((java.getClass().getName(), java.getMessage() or ""))
        java = java.getCause()
    return chain


def _translate(error: Exception) -> Exception | None:
    if re.search(r"Unsupported (ML operator, found|read for) org\.sparkbmc", str(error)):
        return RuntimeError(_NO_JAR)
    chain = _chain(error)
    ours = [link for link in chain if link[0].startswith("org.sparkbmc.")]
    for kind, message in ours + chain[:1]:
        if kind in _KINDS:
            return _KINDS[kind](message)
    return None


@contextmanager
def plain_errors() -> Iterator[None]:
    """Bad input becomes a ValueError. What is not the user's fault keeps its stack."""
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        plain = _translate(error)
        if plain is None:
            raise
        raise plain from None
