"""Runs a long Java call so that it shows progress and Ctrl-C ends it."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TYPE_CHECKING, TypeVar

from py4j.clientserver import ClientServer
from pyspark import InheritableThread, SparkContext

from sparkbmc._session import our_classes

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject

T = TypeVar("T")

# A call shows no progress until it has taken this many seconds.
PATIENCE = 5.0
# In a log, a line is added this often; a terminal or a notebook rewrites one line.
LOG_INTERVAL = 10.0


class _Progress:
    def __init__(self) -> None:
        self.rewrites = sys.stderr.isatty() or "ipykernel" in sys.modules
        self.due = time.monotonic() + PATIENCE
        self.shown = ""

    def show(self, status: Callable[[], str]) -> None:
        if time.monotonic() < self.due:
            return
        line = status()
        if line and line != self.shown:
            text = f"\r{line:<{len(self.shown)}}" if self.rewrites else f"{line}\n"
            print(text, end="", file=sys.stderr, flush=True)
            self.shown = line
            self.due = time.monotonic() + (0 if self.rewrites else LOG_INTERVAL)

    def clear(self) -> None:
        if self.rewrites and self.shown:
            print(f"\r{'':<{len(self.shown)}}\r", end="", file=sys.stderr, flush=True)


def watched(call: Callable[[], T], status: Callable[[], str] | None = None) -> T:
    """A fit is many short jobs, so cancelling those that are running would not end it."""
    context = SparkContext._active_spark_context
    # Only the main thread hears Ctrl-C, and only this gateway gives a thread its own in Java.
    if (
        context is None
        or threading.current_thread() is not threading.main_thread()
        or not isinstance(context._gateway, ClientServer)
    ):
        return call()
    watch: JavaObject = our_classes().PythonCall(context._jsc.sc())
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            watch.attach()
            try:
                result = call()
            finally:
                watch.detach()
            outcome.set_result(result)
        except BaseException as error:
            outcome.set_exception(error)

    progress = _Progress()
    InheritableThread(work, daemon=True).start()
    try:
        while not wait([outcome], timeout=0.25).done:
            progress.show(status or watch.status)
    except KeyboardInterrupt:
        watch.cancel()
        wait([outcome], timeout=30)
        raise
    finally:
        progress.clear()
    return outcome.result()
