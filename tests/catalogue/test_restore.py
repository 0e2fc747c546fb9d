import hashlib
import json
import re
import shutil

import pytest
from click.testing import CliRunner

from fanfold.history.entries import catalogue
from fanfold.history.replayer import replay
from fanfold.history.restoring import explain, find_documents, restore
from fanfold.results import UsageError
from originals.documents import read_scan
from originals.emendations import deck_text, load_recipes, restore_cards
from originals.entries import CatalogueError, load_entry
from tests.support import command_line
from tools import derive_emendations


def scan_of(documents, number):
    return next(documents.glob(f"00{number}*"))


def test_every_deck_is_rebuilt_card_for_card(documents, tmp_path):
    result = restore(documents, tmp_path, remember=False)
    assert (result.ok, len(result.decks)) == (True, 16)
    for deck in result.decks:
        assert hashlib.sha256(deck.path.read_bytes()).hexdigest() == deck.entry.listing.sha256
    assert (tmp_path / "slabtemp" / "input.txt").exists()


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r")],
)
def test_documents_are_known_by_content(documents, tmp_path, encoding, line_end):
    (tmp_path / "scans").mkdir()
    (tmp_path / "picture.bin").write_bytes(bytes(range(256)))
    for number, name in enumerate(["z.TXT", "no extension", "scans/a.md"]):
        text = scan_of(documents, number).read_text("utf-8").replace("\n", line_end)
        (tmp_path / name).write_bytes((text + line_end).encode(encoding, "replace"))
    assert len(restore(tmp_path, remember=False).decks) == 16


def test_a_missing_and_a_different_document_are_named(documents, tmp_path, bare):
    shutil.copy(scan_of(documents, 2), tmp_path)
    other = scan_of(documents, 0).read_text("utf-8").replace("344032", "344033")
    (tmp_path / "report.txt").write_text(other, "utf-8")
    done = command_line("restore", tmp_path, "-o", tmp_path / "out")
    different, missing = done.stderr.splitlines()
    assert done.returncode == 2
    assert "report.txt differs" in different and "Sinnott" in different
    assert "does not give furnace (card " in different and "fanfold mend" in different
    assert "missing" in missing and "Casting Design by Computer" in missing
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        entry.name for entry in catalogue() if entry.listing and entry.document != "roorkee"
    } - {"furnace"}


@pytest.mark.parametrize(
    "changed",
    [
        lambda text: text.replace("COMPUTERS", "C0MPUTER5", 1).replace("Gunnar", "Gunner"),
        lambda text: "A cover sheet\nof two lines\n" + text[2000:],
        lambda text: re.sub(r"\n+", "\n", text),
        lambda text: re.sub(r"(?m)$", " |", text),
    ],
    ids=["title page", "front matter", "no blank lines", "a mark on each line"],
)
def test_changes_outside_the_listings_do_no_harm(documents, tmp_path, changed):
    for number in range(3):
        text = changed(scan_of(documents, number).read_text("utf-8"))
        (tmp_path / f"{number}.txt").write_text(text, "utf-8")
    result = restore(tmp_path, remember=False)
    assert (result.problems, len(result.decks)) == ((), 16)


def test_a_listing_is_restored_from_its_own_pages_and_explained_by_their_lines(documents, tmp_path):
    lines = scan_of(documents, 0).read_text("utf-8").split("\n")
    (tmp_path / "pages.txt").write_text("\n".join(lines[2280:2400]), "utf-8")
    whole, part = (explain("ladle", folder) for folder in (documents, tmp_path))
    assert part.text == whole.text
    assert part.cards[20].scanned == tuple((n - 2280, text) for n, text in whole.cards[20].scanned)
    result = replay("ladle", documents=tmp_path)
    assert (result.ok, result.warnings, result.entries[0].ran) == (True, (), "original")


def test_after_a_restore_no_entry_has_fewer_checks():
    def count(program, job, tables):
        checks = [c for c in program.checks if c.job in (None, job) and (tables or not c.data)]
        return len(checks) + bool(getattr(program, "modern", None))

    for entry in (entry for entry in catalogue() if entry.listing):
        for options in (("short", False), ("short", True), ("full", True)):
            assert count(entry.listing, *options) >= count(entry.ours, *options), entry.name


def test_every_check_in_the_catalogue_is_judged():
    programs = (program for entry in catalogue() for program in (entry.listing, entry.ours))
    assert all(check.judged for program in programs if program for check in program.checks)


def test_the_folder_is_remembered_and_the_environment_comes_first(
    documents, tmp_path, bare, monkeypatch
):
    assert find_documents() is None
    restore(documents)
    assert not restore(tmp_path).ok
    assert find_documents().folder == documents.resolve()
    monkeypatch.setenv("FANFOLD_DOCUMENTS", str(tmp_path))
    assert find_documents().folder == tmp_path
    monkeypatch.setenv("FANFOLD_DOCUMENTS", str(tmp_path / "gone"))
    with pytest.raises(UsageError, match="FANFOLD_DOCUMENTS"):
        find_documents()


@pytest.mark.parametrize("settings", ["{", "[]", '{"format": 2, "folder": "."}'])
def test_settings_that_cannot_be_read_count_as_none(tmp_path, bare, settings):
    folder = tmp_path / "settings" / "fanfold"
    folder.mkdir(parents=True)
    (folder / "documents.json").write_text(settings)
    assert find_documents() is None


def test_explain_shows_scan_card_and_reason(documents):
    done = command_line("restore", documents, "--explain", "walltemp")
    (row,) = (line for line in done.stdout.splitlines() if line.startswith("1061"))
    assert row.index("1762.0") < row.index("1762.031") < row.index("Fitted")


def test_the_emendations_hold_corrections_and_not_the_listings():
    for entry in (entry for entry in catalogue() if entry.listing):
        recipes = [recipe for recipe in load_recipes(entry) if recipe]
        ours = sum(len(p) for recipe in recipes for p in recipe.pieces if isinstance(p, str))
        assert ours < 0.25 * sum(sum(recipe.spacing[1::2]) for recipe in recipes), entry.name


def test_a_correction_of_more_than_a_few_glyphs_has_its_reason(documents):
    unexplained = [
        (deck.entry.name, card.number)
        for deck in restore(documents, remember=False).decks
        for card in deck.cards
        if not card.reason and any(len(piece) > 4 for piece in card.supplied)
    ]
    assert unexplained == []


def test_a_name_that_is_nearly_right():
    with pytest.raises(UsageError, match="did you mean ladle"):
        explain("laddle")


SCAN = "A REPORT\nSTART\nREAD F0RMAT IN, RADIUS\nAREA = 3•14159*RADIUS*RADIUS\n\\$DATA\n2.5\n"
DECK = """\
START      READ FORMAT IN, RADIUS
           AREA = 3.14159*RADIUS*RADIUS
           END OF PROGRAM
$DATA
2.5
"""
MANIFEST = """\
format = 1
title = "Circle"
authors = []
year = 1962
machine = "IBM 704"
language = "mad"
document = "michigan"
section = "1"
summary = "The area of a circle."
[listing]
file = "deck.mad"
grade = "reconstructed"
scan_lines = [2, 6]
"""


def test_adding_an_original(tmp_path):
    files = {"scan": SCAN, "deck": DECK, "data.txt": "2.5\n"}
    for name, text in (files | {"manifest.toml": MANIFEST + 'sha256 = ""'}).items():
        (tmp_path / name).write_text(text, "utf-8")
    arguments = [str(tmp_path / name) for name in (".", "scan", "deck")]
    advice = CliRunner().invoke(derive_emendations.main, arguments).output.splitlines()
    scan = read_scan(tmp_path / "scan")
    with pytest.raises(CatalogueError, match="checksum"):
        restore_cards(load_entry(tmp_path), scan)
    (tmp_path / "manifest.toml").write_text(MANIFEST + advice[0].partition(": ")[2])
    cards = restore_cards(load_entry(tmp_path), scan)
    assert deck_text(cards) == DECK
    assert [card.supplied for card in cards] == [("O",), (".",), ("ENDOFPROGRAM",), (), ()]
    assert json.loads((tmp_path / "emendations.json").read_text())["cards"][-1] == "data"
    # The first release wrote no marks.
    path = tmp_path / "emendations.json"
    path.write_text(re.sub(r"(\[\d+,\d+,\d+),\d{6,}\]", r"\1]", path.read_text()))
    assert load_recipes(load_entry(tmp_path))[0].pieces[0].mark is None
    assert deck_text(restore_cards(load_entry(tmp_path), scan)) == DECK


@pytest.mark.parametrize(
    ("change", "message"),
    [(("format = 1", "format = 2"), "format 2"), (("summary", "sumary"), "sumary")],
)
def test_a_faulty_manifest_is_refused(tmp_path, change, message):
    (tmp_path / "manifest.toml").write_text(MANIFEST.replace(*change) + 'sha256 = ""')
    with pytest.raises(CatalogueError, match=message):
        load_entry(tmp_path)


def test_list_counts_the_historical_figures():
    entries = json.loads(command_line("list", "--json").stdout)["entries"]
    originals = [entry for entry in entries if entry["grade"] != "companion"]
    assert (len(originals), sum(entry["figures"] for entry in entries)) == (16, 2293)
