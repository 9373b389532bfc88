"""Runs a command of bmc's for the Python caller, on files of this machine."""

from __future__ import annotations

import subprocess
import sys
from typing import TYPE_CHECKING

from pyspark import SparkContext
from pyspark.sql.utils import is_remote

from sparkbmc._session import has_jar, local_session
from sparkbmc._watch import watched

if TYPE_CHECKING:
    from py4j.java_gateway import JavaGateway, JVMView


def run(words: list[str]) -> tuple[int, str]:
    """Returns the exit status and the standard error."""
    if not is_remote():
        context = SparkContext._active_spark_context or local_session().sparkContext
        if context._jsc.sc().isLocal() and has_jar(context):
            return _in_session(context, words)
    # The caller's Spark cannot see this machine's files, or lacks the jar.
    script = "import sys; from sparkbmc._command import main; sys.exit(main())"
    done = subprocess.run(
        [sys.executable, "-c", script, *words], capture_output=True, encoding="utf-8"
    )
    return done.returncode, done.stderr


def _in_session(context: SparkContext, words: list[str]) -> tuple[int, str]:
    jvm: JVMView = context._jvm
    gateway: JavaGateway = context._gateway
    arguments = gateway.new_array(jvm.java.lang.String, len(words))
    for at, word in enumerate(words):
        arguments[at] = word
    log = jvm.java.io.ByteArrayOutputStream()
    out = jvm.java.io.PrintStream(jvm.java.io.ByteArrayOutputStream())
    status = watched(
        lambda: jvm.org.sparkbmc.cli.Main.run(arguments, out, jvm.java.io.PrintStream(log)),
        lambda: log.toString("UTF-8").strip().rpartition("\n")[2][:100],
    )
    return status, log.toString("UTF-8")
