"""The SparkSession that the wrappers work in."""

from __future__ import annotations

import os
import tempfile
from typing import TYPE_CHECKING

from py4j.java_gateway import JavaClass
from pyspark import SparkConf, SparkContext
from pyspark.java_gateway import launch_gateway
from pyspark.sql import SparkSession
from pyspark.sql.utils import is_remote

from sparkbmc._jars import jar

if TYPE_CHECKING:
    from py4j.java_gateway import JavaGateway, JVMView

ADVICE = (
    'create the session with SparkSession.builder.config("spark.jars", sparkbmc.jar()), before any'
    " other in this process, or give that jar to spark-submit with --jars"
)


def has_jar(context: SparkContext) -> bool:
    jvm: JVMView = context._jvm
    return isinstance(jvm.org.sparkbmc.ml.MatrixCompleter, JavaClass)


def require_jar() -> None:
    """A Connect server says for itself, at the first call, whether it has the jar."""
    if is_remote():
        return
    context = SparkContext._active_spark_context
    if context is None:
        raise RuntimeError(f"there is no SparkSession; {ADVICE}")
    if not has_jar(context):
        raise RuntimeError(f"this SparkSession lacks spark-bmc's jar; {ADVICE}")


def our_classes() -> JVMView:
    jvm: JVMView = SparkContext._jvm
    return jvm.org.sparkbmc.ml


def local_session() -> SparkSession:
    """Starts a session on this machine's cores that prints nothing and listens on loopback."""
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    java = [
        "--add-modules=jdk.incubator.vector",
        "-XX:+UseParallelGC",
        "-Dbmc.log.level=off",
        "-Dlog4j2.configurationFile=classpath:org/sparkbmc/cli/log4j2-quiet.properties",
    ]
    settings = {
        "spark.jars": jar(),
        "spark.driver.extraClassPath": jar(),
        "spark.driver.extraJavaOptions": " ".join(java),
        "spark.driver.memory": f"{_half_the_memory()}m",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
    }
    conf = SparkConf(loadDefaults=False).setMaster("local[*]").setAppName("spark-bmc")
    conf.setAll(list(settings.items()))
    return SparkSession(SparkContext(conf=conf, gateway=SparkContext._gateway or _quiet_java(conf)))


def _quiet_java(conf: SparkConf) -> JavaGateway:
    """Java and Spark greet on standard error, which is shown only if they fail to start."""
    with tempfile.TemporaryFile() as log:
        try:
            return launch_gateway(conf, {"stderr": log})  # type: ignore[no-untyped-call]
        except Exception:
            log.seek(0)
            said = log.read().decode(errors="replace").strip()
            raise RuntimeError(f"Spark did not start; it needs Java 17 or later: {said}") from None


def _half_the_memory() -> int:
    """In megabytes. Spark's default heap of 1 GB would refuse frames that pandas holds easily."""
    if not hasattr(os, "sysconf"):
        return 4096
    return max(1024, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 21)
