"""The original listings against what was printed and stated at the time."""

import shutil
from collections import Counter

import pytest

from fanfold.comparison.outcomes import Counts
from fanfold.history.entries import catalogue
from fanfold.history.replayer import replay
from fanfold.results import Status
from tests.support import ROOT, documents_folder


@pytest.fixture(scope="module")
def originals():
    names = [entry.name for entry in catalogue() if entry.listing and not entry.has_short_job]
    return replay(names, documents=documents_folder())


def test_every_historical_figure_is_reproduced(originals):
    assert originals.counts == Counts(equal=2219, misread=74)
    assert set(originals.fitted) == {"ingot", "ladle", "slabtemp", "walltemp"}


def test_the_programs_without_a_printout(originals):
    assert {each.ran for each in originals.entries} == {"original"}
    assert {e.entry.name: e.outcome for e in originals.entries if e.outcome != "matched"} == {
        "interface": "run only",
        "bar-pehlke": "checked",
        "bar-modified": "checked",
        "testugn": "checked",
    }


def test_every_plot_has_its_figures(originals):
    for replayed in originals.entries:
        plots = replayed.plots()
        assert len(plots) == len(replayed.entry.listing.plots)
        for plot in plots if replayed.comparison else ():
            assert any(part.points for part in plot.curves or [plot.field]), plot.title


def test_what_ieee_arithmetic_loses(documents):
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
