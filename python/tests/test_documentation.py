"""The manual, the docstrings and the type annotations say what the package does."""

import doctest
import re
import tomllib
from functools import partial
from pathlib import Path
from typing import Any, get_args, get_type_hints

import pytest

import crushsat

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/python.md").read_text()
EXAMPLES = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", MANUAL, re.DOTALL)


def test_every_example_has_its_output() -> None:
    assert len(EXAMPLES) == MANUAL.count("```python") >= 2


@pytest.mark.parametrize(("code", "output"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_prints_what_the_manual_shows(
    code: str, output: str, capsys: pytest.CaptureFixture[str]
) -> None:
    exec(code, {})
    printed = capsys.readouterr().out
    if "conflicts" in code:
        # These figures change with every change to an encoding, or to PySAT.
        printed, output = (re.sub(r"\d+", "N", text) for text in (printed, output))
    assert printed.split() == output.split()


def test_the_docstrings_examples_hold() -> None:
    runner, finder = doctest.DocTestRunner(), doctest.DocTestFinder(recurse=False)
    for documented in crushsat, *(getattr(crushsat, name) for name in crushsat.__all__):
        for example in finder.find(documented, "crushsat", globs=dict(vars(crushsat))):
            runner.run(example)
    assert runner.failures == 0 < runner.tries


@pytest.mark.parametrize(
    "call",
    [
        partial(crushsat.solve, "r"),
        partial(crushsat.count, "r"),
        partial(crushsat.encode, "r"),
        partial(crushsat.replay, "r", []),
        partial(crushsat.crosscheck, crushsat.solve),
    ],
)
def test_the_annotated_keywords_are_the_librarys(call: partial[Any]) -> None:
    with pytest.raises(TypeError, match="`colour` is not a keyword") as raised:
        call(colour=None)
    (annotated,) = get_args(call.func.__annotations__["keywords"])
    assert str(raised.value).split("they are ")[1].split(", ") == sorted(get_type_hints(annotated))


def test_the_annotated_attributes_are_the_librarys() -> None:
    counted = crushsat.count("rrgr", score=1)
    report = crushsat.crosscheck(lambda _: None, "rrgr")
    results = crushsat.solve("rrgr"), crushsat.replay("rrgr", []), crushsat.Board("r")
    for result in *results, counted, counted.examples[0], report, report.disagreements[0]:
        assert set(vars(result)) == set(get_type_hints(type(result))) - {"_shown"}


def test_the_version_is_the_librarys() -> None:
    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text())
    assert crushsat.__version__ == manifest["package"]["version"]
