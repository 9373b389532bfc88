"""Prints sparkbmc/_params.py from the Java classes' params. Run it with the package installed."""

from __future__ import annotations

import sys
import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sparkbmc._session import local_session

if TYPE_CHECKING:
    from py4j.java_gateway import JavaObject, JVMView

HEAD = '''"""The params of the Java classes. tools/generate_params.py writes this file."""

from typing import TypedDict

from pyspark.ml.param import Params

from sparkbmc._declare import flag, integer, names, number, text
'''
KINDS = {
    "BooleanParam": ("flag", "bool"),
    "DoubleParam": ("number", "float"),
    "IntParam": ("integer", "int"),
    "LongParam": ("integer", "int"),
    "Param": ("text", "str"),
    "StringArrayParam": ("names", "list[str]"),
}
STAGES = {"MatrixCompleter": "MatrixCompletionModel", "TableImputer": "TableImputerModel"}
# The wrappers set it for one call at a time.
INTERNAL = "remoteCall"


@dataclass(frozen=True)
class Declared:
    name: str
    kind: str
    default: str
    doc: str

    def lines(self) -> list[str]:
        capital = self.name[0].upper() + self.name[1:]
        parts = textwrap.wrap(self.doc, 89, drop_whitespace=False, break_on_hyphens=False)
        doc = "\n".join(f"        {quoted(part)}" for part in parts)
        return [
            f"    {self.name}, get{capital}, set{capital} = {KINDS[self.kind][0]}(",
            f"        {quoted(self.name)},",
            f"        {self.default},",
            f"{doc},",
            "    )",
        ]


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def declared(stage: JavaObject, param: JavaObject) -> Declared:
    kind = param.getClass().getSimpleName()
    value = stage.getOrDefault(param)
    if kind == "StringArrayParam":
        default = "[" + ", ".join(map(quoted, value)) + "]"
    elif kind == "Param":
        default = quoted(value)
    else:
        default = f'float("{value}")' if repr(value) in ("inf", "nan") else repr(value)
    return Declared(param.name(), kind, default, param.doc())


def source(jvm: JVMView) -> str:
    lines = [HEAD.rstrip()]
    for estimator, model in STAGES.items():
        stage = getattr(jvm.org.sparkbmc.ml, estimator)()
        params = [declared(stage, p) for p in stage.params() if p.name() != INTERNAL]
        shared = set(jvm.org.sparkbmc.ml.PythonViews.modelParams(stage))
        lines += ["", "", f"class {model}Params(Params):"]
        lines += [line for p in params if p.name in shared for line in p.lines()]
        lines += ["", "", f"class {estimator}Params({model}Params):"]
        lines += [line for p in params if p.name not in shared for line in p.lines()]
        lines += ["", "", f"class {estimator}Keywords(TypedDict, total=False):"]
        lines += [f"    {p.name}: {KINDS[p.kind][1]}" for p in params]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.write(source(local_session().sparkContext._jvm))
