"""Finds the jars that the wheel carries, and PySpark's own."""

import re
from importlib.util import find_spec
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "jars"


def pyspark_home() -> Path:
    spec = find_spec("pyspark")
    if spec is None or spec.origin is None:
        raise RuntimeError("PySpark is not installed; run: pip install pyspark")
    return Path(spec.origin).parent


def _spark_version() -> str:
    # spark-submit puts its own PySpark first, as a zip, and pip knows nothing of that one.
    file = pyspark_home() / "version.py"
    found = (
        re.search(r"\d+\.\d+\.\w+", file.read_text().split("__version__")[-1])
        if file.is_file()
        else None
    )
    if found:
        return found[0]
    from pyspark import __version__

    return __version__


def jar() -> str:
    """The path of the jar for the installed PySpark, for the setting ``spark.jars``."""
    version = _spark_version()
    line = "3.5" if version.startswith("3.5.") else version.split(".")[0]
    path = FOLDER / f"spark-bmc-{line}.jar"
    if not path.is_file():
        raise RuntimeError(
            f"this spark-bmc has no jar for PySpark {version}; a full wheel has them for 3.5 and 4"
        )
    return str(path)
