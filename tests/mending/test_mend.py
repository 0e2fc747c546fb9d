"""`mend` on text. Every damaged input is made from a sound deck, which is the right answer."""

import json
import random
import re
from base64 import b64encode

import pytest

import fanfold
from fanfold import edit_of, mend
from fanfold.scanning.scan import Scan, ScannedLine
from languages import LANGUAGES
from languages.proofreading.layouts import recover_layout
from tests.support import command_in_process

FORTRAN = """\
C     THE SUM OF SOME SQUARES
      DIMENSION SQUARE(5)
      TOTAL = 0.
      DO 10 I = 1, 5
      SQUARE(I) = I*I*1.5
      CALL ADD(TOTAL,
     1SQUARE(I))
   10 CONTINUE
      WRITE (6,20) TOTAL
   20 FORMAT (7H TOTAL ,F8.2)
      STOP
      END
      SUBROUTINE ADD(SUM, TERM)
      SUM = SUM + TERM
      RETURN
      END
"""
MAD = """\
          R THE SUM OF SOME SQUARES
           INTEGER I, LIMIT
           LIMIT = 5
           TOTAL = 0.
           THROUGH SUM, FOR I = 1, 1,
          1I .G. LIMIT
SUM        TOTAL = TOTAL + I*I*1.5
           WHENEVER TOTAL .E. 0, TRANSFER TO DONE
           PRINT FORMAT ROW, LIMIT, TOTAL
           VECTOR VALUES ROW = $1H ,I3,S2,F8.2*$
DONE       END OF PROGRAM
"""
PASCAL = """\
program squares(output);
var total: real; i: integer;
    square: array [1..5] of real;
begin
  total := 0;
  for i := 1 to 5 do begin
    square[i] := sqr(i) * 1.5;
    total := total + square[i]
  end;
  writeln(total:8:2)
end.
"""
DECKS = {"fortran": FORTRAN, "mad": MAD, "pascal": PASCAL}


def mended(text, language=None, **options):
    return mend(fanfold.Deck.from_text(text, "scan.txt"), language=language, **options)


def each_line(deck, change):
    return "".join(change(line) + "\n" for line in deck.splitlines())


def paged(lines, heading):
    pages = (lines[at : at + 6] for at in range(0, len(lines), 6))
    return "".join(f"{heading} {n}\n\n" + "".join(page) for n, page in enumerate(pages, 1))


def fortran_listing(form):
    numbers = iter(range(1, 99))
    lines = [
        (form.format(next(numbers)) if line[0] != "C" and line[5] == " " else "").ljust(14)
        + f"{line:72}SQU{serial:04}0\n"
        for serial, line in enumerate(FORTRAN.splitlines(), 1)
    ]
    lines.insert(4, " " * 26 + "$\n ********  01) IEY013I SYNTAX\n")
    summary = (
        "\n       COMMON BLOCK / / MAP SIZE\n SYMBOL  LOCATION\n TOTAL      A4\n"
        "  *OPTIONS IN EFFECT*  ID,EBCDIC\n ****** END OF COMPILATION ******\n"
    )
    return paged(lines, "1FORTRAN IV G LEVEL 21    MAIN    DATE = 77123    PAGE") + summary


LAYOUTS = {
    "fortran, flush left": each_line(FORTRAN, str.strip),
    "fortran, shifted": each_line(FORTRAN, lambda line: "    " + line),
    "fortran, G": fortran_listing(" {:04}"),
    "fortran, H": fortran_listing("  ISN {:04}"),
    "fortran, unpadded numbers": fortran_listing("{:6}"),
    "fortran, cat -n": "".join(f"{n:6}\t{x}" for n, x in enumerate(FORTRAN.splitlines(True), 1)),
    "mad, flush left": each_line(MAD, lambda line: re.sub("^(SUM|DONE) +", r"\1 ", line.strip())),
    "mad, shifted": each_line(MAD, lambda line: "  " + line),
    "mad, shifted unevenly": each_line(
        MAD, lambda x: x[:10] + " " * (3 if x[10] == "1" else 2) + x[10:]
    ),
    "mad, numbered at the right": paged(
        [f"     {line:100}*{n:03}\n" for n, line in enumerate(MAD.splitlines(), 1)],
        "MAD (09 AUG 1965 VERSION) PROGRAM LISTING          PAGE",
    )
    + "\nTHE FOLLOWING NAMES HAVE OCCURRED ONLY ONCE IN THIS PROGRAM.\n",
    "pascal, listing": paged(
        [f"{n:5}{n + 2:6}{1:4}    {line}\n" for n, line in enumerate(PASCAL.splitlines(), 1)],
        "SQUARES   OMSI PASCAL-1 RT11 V1.1   11-JUN-79   PAGE",
    )
    + "\nERRORS DETECTED: 0\n",
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_is_recovered_whole(name):
    result = mended(LAYOUTS[name])
    assert (result.text, result.diagnostics) == (DECKS[name.partition(",")[0]], ())


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_runs_with_one_warning_that_names_mend(name):
    result = fanfold.run(fanfold.Deck.from_text(LAYOUTS[name]), engine="interp")
    (warning,) = result.diagnostics
    assert "fanfold mend" in warning.mend
    assert result.output.split()[-1] == "82.50"


def test_a_fault_in_a_listing_is_shown_on_its_own_line():
    listing = LAYOUTS["fortran, G"].replace("(6,20)", "(6,77)")
    error = fanfold.check(fanfold.Deck.from_text(listing)).diagnostics[1]
    card, column, _ = error.position
    assert card.text == listing.splitlines()[card.number - 1]
    assert card.text[column - 1 :].startswith("77")


def test_labels_that_count_are_not_taken_for_line_numbers():
    deck = "".join(f"{n:5} K = {n}\n" for n in range(1, 9)) + "    9 CALL NONE\n   10 END\n"
    assert mended(deck, "fortran").text == deck


@pytest.mark.parametrize("form", ["{} {} {}\n", "<tr><td>{}</td><td>{}</td><td>{}</td></tr>"])
def test_a_listing_that_a_scanner_has_closed_up(form):
    cards = [line.strip() for line in FORTRAN.replace(",\n     1", ", ").splitlines()[1:]]
    scan = "".join(form.format(f"ISN {n:04}", text, 10 * n) for n, text in enumerate(cards, 2))
    result = mended(scan.replace("ISN 0005", "1SN COO5"), "fortran")
    assert [line.strip() for line in result.text.splitlines()] == cards
    assert result.ok


def test_markup_captions_and_parted_labels():
    scan = MAD.replace(
        "SUM        TOTAL = TOTAL + I*I*1.5\n",
        " " * 11 + "TOTAL = TOTAL + I\\*I\\*1 \\cdot 5\nSUM\n",
    )
    scan = scan.replace("           PRINT", "```\n\nProgram (continued)\n\n```\nPRINT")
    result = mended(f"```\n{scan}```\n", "mad")
    assert (result.text, result.diagnostics) == (MAD, ())


def test_a_dropped_letter_is_restored_only_in_a_scan():
    deck = PASCAL.replace("total := 0", "totl := 0")
    assert mended(deck).text == deck
    assert mended(f"```\n{deck}```\n").text == PASCAL


def test_a_parted_label_that_nothing_settles_is_a_doubt():
    result = mended(
        MAD.replace("DONE       END", "   X = TOTAL\nDONE\n" + " " * 11 + "PRINT RESULTS X\n  END")
    )
    assert any("DONE stood alone" in each.message for each in result.diagnostics)
    assert "CONTINUE" not in result.text


SLIPS = [
    ("fortran", "FORMAT (7H TOTAL ,F8.2)", "F0RMAT (7H TOTAL ,F8,2)"),
    ("fortran", "DO 10", "D0 10"),
    ("fortran", "   10 CONTINUE", "   1O CONTINUE"),
    ("fortran", "SQUARE(I) = ", "5QUARE(I) = "),
    ("fortran", "I*I*1.5", "I*I*1•5"),
    ("mad", "INTEGER I, LIMIT", "INTEGER I. LIMIT"),
    ("mad", "THROUGH SUM, FOR", "TEROUGH SUM, FCR"),
    ("mad", "$1H ,I3,S2,F8.2*$", "$1H ,13,$2,F8.2*5"),
    ("mad", "TOTAL .E. 0, TRANSFER", "T0TAL .E. O. TRANSFER"),
    ("pascal", "+ square[i]", "+ squareC[i]"),
    ("pascal", "sqr(i)", "sar(i)"),
    ("pascal", "squares(output);", "squares(output):"),
    ("pascal", "+ square[i]", "+ squareCi]"),
]


@pytest.mark.parametrize(("language", "sound", "damaged"), SLIPS)
def test_a_misread_glyph_is_mended_and_logged(language, sound, damaged):
    result = mended(DECKS[language].replace(sound, damaged), language)
    assert result.text == DECKS[language]
    (change,) = result.changes
    assert damaged in change.line.text and sound in change.card.text and change.reasons


@pytest.mark.parametrize(
    ("language", "sound", "damaged"),
    [
        ("fortran", "I*I*1.5", "(I*I))*1.5"),
        ("fortran", "SUM + TERM", "SUM + TREM"),
        ("fortran", "(6,20) TOTAL", "(6,20) T0TAL"),
        ("mad", "I = 1, 1,", "I = 1,"),
        ("pascal", "total := 0;", "totl := 0;"),
    ],
)
def test_what_may_be_the_authors_own_is_left_as_a_doubt(language, sound, damaged):
    scan = DECKS[language].replace(sound, damaged)
    result = mended(scan, language)
    assert (result.text, result.changes) == (scan, ())
    assert result.diagnostics


@pytest.mark.parametrize(
    ("language", "sound", "damaged"),
    [
        *SLIPS[1:4],
        SLIPS[5],
        *SLIPS[-3:],
        ("fortran", "SUM + TERM", "SUM + TREM"),
        ("mad", "I*I*1.5", "I*I*1.S"),
        ("pascal", "total := 0;", "total := 0"),
        ("pascal", "total := 0;", "total = 0;"),
    ],
)
def test_the_edit_of_a_mend_restores_the_deck(language, sound, damaged):
    cards = DECKS[language].replace(sound, damaged).splitlines()
    result = fanfold.check(fanfold.Deck.from_text("\n".join(cards)), language=language)
    edit = next(filter(None, map(edit_of, result.diagnostics)))
    cards[edit.card.number - 1] = edit.applied()
    assert cards == DECKS[language].splitlines()


@pytest.mark.parametrize("language", DECKS)
def test_the_printout_finds_a_slip_that_compiles(language):
    printout = fanfold.Printout.from_text("82.50")
    result = mended(DECKS[language].replace("1.5", "7.5"), language, expect=printout)
    assert (result.status, result.text) == (0, DECKS[language])


def test_two_readings_that_fit_are_both_named_and_neither_is_made():
    deck = "begin writeln(3 + 3) end.\n"
    result = mended(deck, "pascal", expect=fanfold.Printout.from_text("11"))
    assert (result.status, result.text) == (1, deck)
    assert [edit_of(each)[1:] for each in result.diagnostics] == [(15, "3", "8"), (19, "3", "8")]


def test_a_slip_that_loops_for_ever_is_found_on_a_budget(monkeypatch):
    monkeypatch.setattr("fanfold.mending.fitting._STEPS", (100, 200))
    deck = "var k: integer;\nbegin k := 4; while k < 19 do k := k + 8; writeln(k) end.\n"
    result = mended(deck.replace("+ 8", "+ 0"), expect=fanfold.Printout.from_text("20"))
    assert (result.status, result.text) == (0, deck)


def test_nothing_is_mended_when_the_time_runs_out():
    scan = FORTRAN.replace("1.5", "7.5")
    result = mended(scan, expect=fanfold.Printout.from_text("82.50"), seconds=0)
    assert (result.status, result.text) == (1, scan)
    assert "ran out" in result.diagnostics[-1].message


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first, second = FORTRAN.replace("DO 10", "D0 10").split("     1SQUARE")
    (tmp_path / "1.txt").write_text(first)
    (tmp_path / "2.txt").write_text("1SQUARE" + second.replace("SUM + TERM", "<b>SUM"))
    done = command_in_process(
        "mend", "1.txt", "2.txt", "-o", "deck.f", "--html", "d.html", "--json"
    )
    assert done.returncode == 3
    assert (tmp_path / "deck.f").read_text() == FORTRAN.replace("SUM + TERM", "<b>SUM")
    log = json.loads(done.stdout)
    assert [(each["file"], each["line"], each["card"]) for each in log["changes"]] == [
        ("1.txt", 4, 4),
        ("2.txt", 1, 7),
    ]
    assert [each["card"] for each in log["diagnostics"]] == [14]
    page = (tmp_path / "d.html").read_text()
    assert "&lt;b&gt;SUM" in page and "<b>" not in page


def test_the_input_is_never_overwritten(tmp_path):
    scan = tmp_path / "scan.f"
    scan.write_text(LAYOUTS["fortran, shifted"])
    assert command_in_process("mend", str(scan), "-o", str(scan)).returncode == 2
    assert scan.read_text() == LAYOUTS["fortran, shifted"]


@pytest.mark.parametrize("language", DECKS)
def test_a_right_deck_comes_out_byte_for_byte(language, tmp_path):
    content = DECKS[language].replace("\n", "  \r\n").rstrip().encode()
    (tmp_path / "right").write_bytes(content)
    done = command_in_process("mend", str(tmp_path / "right"), "-o", str(tmp_path / "deck"))
    assert (done.returncode, done.stdout, (tmp_path / "deck").read_bytes()) == (0, "", content)


@pytest.mark.parametrize("language", DECKS)
def test_any_rubbish_is_laid_out_without_a_crash_or_a_lost_line(language):
    chance = random.Random(1)
    pieces = [*re.split(r"(\s+)", DECKS[language]), *"\t|$(*'\n\n\n", "```\n", "PAGE 1\n", "0001 "]
    for _ in range(40):
        cards = fanfold.Deck.from_text("".join(chance.choices(pieces, k=60))).cards
        rows = recover_layout(cards, LANGUAGES[language], guessing=True).rows
        assert list(dict.fromkeys(row.origin for row in rows)) == list(cards)
        assert all(row.reasons or row.text == row.origin.text for row in rows)


def test_a_pictures_doubts_and_strips_reach_the_page(monkeypatch):
    texts = ["     " + line for line in FORTRAN.splitlines()]
    lines = [ScannedLine("p.png", 1, text, strip=b"ink") for text in texts]
    lines[4] = ScannedLine("p.png", 1, texts[4], {len(texts[4]) - 1: "6"}, b"five")
    monkeypatch.setattr("fanfold.mending.pages.is_scan", lambda _: True)
    monkeypatch.setattr("fanfold.mending.pages.read_listing", lambda *_, **__: Scan(tuple(lines)))
    result = mend("p.png")
    (doubt,) = result.diagnostics
    assert (result.text, doubt.position.card.number) == (FORTRAN, 5)
    assert "the 5 of I*I*1.5" in doubt.message and "may be 6" in doubt.message
    assert f"data:image/png;base64,{b64encode(b'five').decode()}" in result.page()
