"""Runs the Python examples of the README and the manual, each page's in order."""

import re

import pytest
from conftest import ROOT

PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if "```python\n" in page.read_text()
]


@pytest.mark.usefixtures("spark")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_show_something(page, tmp_path, monkeypatch, capsys):
    # The JVM stays in the folder that it started in, so the paths are made absolute.
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        exec(
            example.replace('"test-data/', f'"{ROOT}/test-data/').replace('"out/', f'"{tmp_path}/'),
            names,
        )
    assert capsys.readouterr().out.strip()
