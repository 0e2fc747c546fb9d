"""The units, tapes and Pascal files that release 0.1.0 wrote still open whole."""

import shutil

import pytest

import fanfold
from tests.support import ROOT

DECKS = ROOT / "tests" / "released_files"
UNITS = {1: "text.unit", 2: "unformatted.unit", 3: "direct.unit"}
# What each reading deck prints follows from the statements of the deck that wrote.
SAMPLES = [
    (
        "units.f",
        UNITS,
        "ROW  1  1\nROW  2  1\nROW  3  2\n 7  1.500 -0.125\nROW  4 -9\n11  2.500\nROW 33  0\n",
    ),
    # That release left out MAD's file marks, and a record of /* is a record.
    ("tape.mad", {3: "bcd.tape"}, "(FIRST )\n(/*    )\n(      )\n(LAST  )\n"),
    # A block holds 64 of these records.
    ("typed.pas", {}, "-1000 0.25 A  TRUE\n-2000 0.50 B FALSE\n-3000 0.75 C  TRUE\n64\nokpå 12\n"),
]


def run_in(folder, deck, units):
    bound = {number: folder / name for number, name in units.items()}
    result = fanfold.run(DECKS / deck, units=bound, files=folder)
    assert result.ok, result.diagnostics
    return result.output


@pytest.mark.parametrize(("deck", "units", "printed"), SAMPLES)
def test_a_released_file_is_read_whole(deck, units, printed, tmp_path):
    shutil.copytree(DECKS / "0.1.0", tmp_path, dirs_exist_ok=True)
    assert run_in(tmp_path, "read_" + deck, units) == printed


def test_units_and_typed_files_are_still_written_in_the_same_form(tmp_path):
    run_in(tmp_path, "write_units.f", UNITS)
    run_in(tmp_path, "write_typed.pas", {})
    for name in (*UNITS.values(), "parts.dat", "letters.dat", "lines.txt"):
        assert (tmp_path / name).read_bytes() == (DECKS / "0.1.0" / name).read_bytes()
