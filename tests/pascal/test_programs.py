"""Whole programs beside their output.

That in omsi/ was printed by OMSI Pascal-1 V1.1G under RT-11, and that in iso/ by fpc 3.2.2 -Miso.
"""

import statistics
from pathlib import Path

import pytest

import fanfold
from tests.support import listing, run_everywhere

PROGRAMS = sorted(Path(__file__).parent.glob("*/*.pas"))
NATIVE = {"overlay", "sets", "gotos", "closures"}


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_program(path, tmp_path):
    typed = path.with_suffix(".in")
    result = run_everywhere(
        path,
        native=path.stem in NATIVE,
        input=typed.read_text() if typed.exists() else "",
        files=tmp_path,
    )
    assert result.status == fanfold.Status.DONE
    assert [each for each in result.diagnostics if each.severity != "note"] == []
    assert result.output == path.with_suffix(".out").read_text()


@pytest.mark.parametrize(
    "path", [p for p in PROGRAMS if p.parent.name == "iso"], ids=lambda p: p.stem
)
def test_standard_program_under_ieee(path):
    typed = path.with_suffix(".in")
    result = fanfold.run(path, arithmetic="ieee", input=typed.read_text() if typed.exists() else "")
    assert result.output == path.with_suffix(".out").read_text()


def test_the_furnace_model_takes_the_steps_that_the_thesis_gives():
    result = fanfold.run(listing("testugn"), input=fanfold.catalogue("testugn")[0].data())
    assert (result.status, result.diagnostics) == (fanfold.Status.DONE, ())
    rows = [line.replace("=", " ").split()[-10:] for line in result.output.splitlines()]
    steps = [(float(row[3]), float(row[5])) for row in rows]
    cool = statistics.mean(step for kelvin, step in steps if 400 <= kelvin <= 500)
    hot = statistics.mean(step for kelvin, step in steps if kelvin > 1700)
    assert (cool, hot) == pytest.approx((1.5, 0.3), abs=0.06)
