"""A comparison without NumPy, as in a browser, comes to what the full one does."""

import pytest

import fanfold
from fanfold import Printout

TABLE = [f"{n:4} {n * 1.37:9.3f} {1000 / n:9.3f}" for n in range(1, 60)]


@pytest.fixture
def without_numpy(monkeypatch):
    return lambda: monkeypatch.setattr("fanfold.comparison.comparing.has_numpy", lambda: False)


@pytest.mark.parametrize(
    ("printed", "equal", "different", "missing"),
    [
        (TABLE, 177, 0, 0),
        (TABLE[20:30] + TABLE[40:], 87, 0, 0),
        ([*TABLE[:9], "  10    13.800   100.000", *TABLE[30:]], 116, 1, 0),
        ([*TABLE, "  60    82.200    16.667"], 177, 0, 3),
        (["PAGE 7", "   2      2.7      5?0.0", "   3      4.1      333.3"], 6, 0, 0),
    ],
)
def test_figures_keep_their_places(printed, equal, different, missing, without_numpy):
    without_numpy()
    counts = fanfold.diff(
        *(Printout.from_text("\n".join(each)) for each in (TABLE, printed))
    ).counts
    assert counts == fanfold.Counts(equal=equal, different=different, missing=missing)


def test_an_entry_has_the_same_verdicts_in_either_arithmetic(without_numpy):
    replays = [fanfold.replay("ladle", ours=True, arithmetic=each) for each in ("period", "ieee")]
    without_numpy()
    for (each,) in (replay.entries for replay in replays):
        assert fanfold.diff(each.run, each.entry.printout).figures == each.comparison.figures


def test_printouts_too_long_are_refused(without_numpy):
    without_numpy()
    with pytest.raises(fanfold.UsageError, match="too long"):
        fanfold.diff(Printout.from_text("1\n" * 6000), Printout.from_text("1\n" * 3000))
