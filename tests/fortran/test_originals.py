"""The Roorkee thesis decks, as they are, against gfortran's figures and the thesis's own."""

import re
from functools import cache
from pathlib import Path

import pytest

import fanfold
from tests.support import listing, listing_text, run_everywhere

BARS = ["bar-pehlke", "bar-modified"]


def gfortran(name):
    """What the deck printed under gfortran; for the casting, its first lines."""
    return (Path(__file__).parent / "gfortran" / f"{name}.out").read_text()


def temperatures(text):
    lines = (line for line in text.splitlines() if "TIME" not in line)
    return [float(figure) for line in lines for figure in line.split()]


@cache
def printout(name):
    result = fanfold.run(listing(name), carriage="keep")
    assert (result.ok, result.diagnostics) == (True, ())
    return temperatures(result.output)


@pytest.mark.parametrize("name", ["interface", *BARS])
def test_temperatures_are_within_two_degrees_of_gfortran(name):
    expected = temperatures(gfortran(name))
    assert printout(name) == pytest.approx(expected, abs=2)


@pytest.mark.parametrize(("seconds", "least", "most"), [(36, 23, 27), (72, 6, 11)])
def test_the_two_bars_differ_as_the_thesis_says(seconds, least, most):
    # A block of 22 figures every 1.8 s. Its first five run from the centre to the interface.
    start = 22 * round(seconds / 1.8)
    pehlke, modified = (printout(name)[start : start + 5] for name in BARS)
    celsius = [(b - a) / 1.8 for a, b in zip(pehlke, modified, strict=True)]
    assert (min(celsius), max(celsius)) == pytest.approx((least, most), abs=1.5)


def test_the_casting_starts_as_it_does_under_gfortran():
    # TMAX is cut from 5,000 steps to one.
    deck = fanfold.Deck.from_text(listing_text("casting3d").replace(".050005", ".000015"), "c.f")
    result = run_everywhere(deck, carriage="keep")
    assert (result.ok, result.diagnostics) == (True, ())
    ours, theirs = (
        [float(figure) for figure in re.findall(r"[0-9.]+", " ".join(text.splitlines()[5:26]))]
        for text in (result.output, gfortran("casting3d"))
    )
    assert ours == theirs
