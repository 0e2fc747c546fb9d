"""The nine decks of 1962. The catalogue's tests compare their figures with the printouts."""

import pytest

import fanfold
from tests.support import listing, run_everywhere

NAMES = (
    "diffusion",
    "furnace",
    "galvanic",
    "ingot",
    "ladle",
    "lattice",
    "madelung",
    "scrap",
    "tuyere",
)


def test_they_draw_one_warning_between_them():
    found = [each for name in NAMES for each in fanfold.check(listing(name)).diagnostics]
    assert [each.message for each in found] == ["SCFOX is used only once"]


@pytest.mark.parametrize("name", ["ladle", "lattice"])
def test_compiled_code_prints_the_same(name):
    assert run_everywhere(listing(name), native=True).ok


def test_the_lattice_plot_falls_from_left_to_right():
    lines = fanfold.run(listing("lattice")).output.splitlines()[1:82]
    columns = [line.rindex("*") for line in lines if "*" in line]
    assert "".join(line[0] for line in lines).strip() == "LATTICE PARAMETER"
    assert len(columns) > 8
    assert columns == sorted(columns)
