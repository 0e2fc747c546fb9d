"""The original listings against what was printed and stated at the time."""

import shutil
from collections import Counter

import pytest

from fanfold.comparison.outcomes import Counts
from fanfold.history.checks import Tally
from fanfold.history.entries import catalogue
from fanfold.history.replayer import replay
from fanfold.results import Status
from tests.support import ROOT, documents_folder


@pytest.fixture(scope="module")
def originals():
    names = [entry.name for entry in catalogue() if entry.printout]
    return replay(names, documents=documents_folder())


def test_every_historical_figure_is_reproduced(originals):
    assert originals.counts == Counts(equal=2219, misread=74)
    assert set(originals.fitted) == {"ingot", "ladle", "slabtemp", "walltemp"}


def test_the_known_misses_are_the_only_ones(originals):
    assert {(each.ran, each.outcome) for each in originals.entries} == {("original", "matched")}
    missed = [check.what.split()[-1] for each in originals.entries for check in each.misses]
    assert missed == ["blende", "FeS", "CsCl"]


def test_fortran_g_is_counted_apart_and_only_in_its_own_arithmetic(documents):
    period, ieee = (
        replay("interface", documents=documents, arithmetic=each) for each in ("period", "ieee")
    )
    (entry,) = period.entries
    assert (entry.run.dialect, entry.modern.dialect) == ("44ps", "g")
    assert (period.counts.figures, period.tallies["compiler"].hold) == (0, 1)
    assert "a modern run of IBM's FORTRAN G" in entry.checks[-1].source
    assert (ieee.ok, "compiler" in ieee.tallies) == (True, False)


def test_the_two_bars_are_as_the_thesis_and_fortran_g_have_them(documents):
    result = replay(["bar-pehlke", "bar-modified"], documents=documents, engine="numba")
    assert result.tallies == {"source": Tally(hold=6, miss=3), "compiler": Tally(hold=2)}
    assert [len(each.plots()) for each in result.entries] == [1, 1]


def test_every_plot_has_its_figures(originals):
    for replayed in originals.entries:
        plots = replayed.plots()
        assert len(plots) == len(replayed.entry.listing.plots)
        for plot in plots:
            assert any(part.points for part in plot.curves or [plot.field]), plot.title


def test_what_ieee_arithmetic_loses(documents, uncompiled):
    """The counts are those of independent models of the two machines."""
    names = [entry.name for entry in catalogue() if entry.printout]
    lost = Counter(
        each.entry.language
        for each in replay(names, documents=documents, arithmetic="ieee").entries
        for figure in each.comparison.differences
        if not figure.on_record
    )
    assert lost == {"mad": 206, "pascal": 56}


@pytest.mark.parametrize(
    ("name", "file", "before", "after"),
    [
        ("scrap", "printed.tsv", "0.00 9.31", "3.00 9.31"),
        ("madelung", "printed.tsv", ".5000 .5000 .5000", ".5000 .5000 .0000"),
        ("lattice", "printed.tsv", "12.688", "12.689"),
        ("lattice", "misreads.tsv", "72.688", "72.689"),
    ],
)
def test_one_altered_digit_is_found(documents, tmp_path, monkeypatch, name, file, before, after):
    path = shutil.copytree(ROOT / "originals" / name, tmp_path / name) / file
    path.write_text(path.read_text().replace(before, after))
    monkeypatch.setattr("fanfold.history.entries.FOLDER", tmp_path)
    result = replay(documents=documents)
    assert result.status == Status.FIGURES_DIFFER
    assert (result.counts.different, result.counts.missing) == (1, 0)
