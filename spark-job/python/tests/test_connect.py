"""The stages over Spark Connect, which needs a process without a classic session."""

import socket
import subprocess
from pathlib import Path

import pyspark
import pytest
from conftest import RATINGS, predictions, python

import sparkbmc

CLIENT = Path(__file__).with_name("connect_client.py")


@pytest.fixture
def port(tmp_path):
    """Of a Connect server on loopback."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        chosen = free.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": chosen,
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
    }
    command = [
        Path(pyspark.__file__).parent / "bin" / "spark-submit",
        *("--master", "local[2]", "--jars", sparkbmc.jar()),
        *("--driver-java-options", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
        *(word for key, value in settings.items() for word in ("--conf", f"{key}={value}")),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer", "spark-internal"),
    ]
    with (
        (tmp_path / "server.log").open("w") as log,
        subprocess.Popen(command, cwd=tmp_path, stdout=log, stderr=log) as server,
    ):
        yield chosen
        server.terminate()


@pytest.mark.slow
@pytest.mark.skipif(pyspark.__version__.startswith("3."), reason="Connect has no ML in Spark 3.5")
def test_a_remote_session_gives_the_classic_predictions(ratings, model, port, tmp_path):
    total = python(CLIENT.read_text(), port, RATINGS, tmp_path)
    assert float(total) == pytest.approx(sum(predictions(model, ratings).values()), rel=1e-5)
