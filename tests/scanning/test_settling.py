"""Margins and doubtful glyphs, on pages whose cells are given."""

import pytest

from fanfold.scanning.margins import set_margins
from fanfold.scanning.rereading import reread
from fanfold.scanning.transcript import Cell, Page, Row, texts
from languages import LANGUAGES

DECK = """\
      DIMENSION A(10), B(10)
      DO 10 I = 1, 10
      A(I) = 2.5
   10 B(I) = A(I) + 1.0
      WRITE (6,20) B
   20 FORMAT (10F8.2)
      END""".splitlines()


def page(lines, indent=0, doubts=None):
    """`doubts` gives a glyph's other reading, and how much less likely that is."""

    def cell(column, glyph):
        other, cost = (doubts or {}).get(glyph, ("~", 30))
        return Cell(column + indent, glyph, {glyph: 0, other: -cost}, ord(glyph))

    rows = [[cell(*each) for each in enumerate(line) if each[1] != " "] for line in lines]
    return Page("page.png", 1, [Row(cells, b"") for cells in rows])


@pytest.mark.parametrize(
    ("language", "first", "second"),
    [
        ("fortran", DECK[:3], DECK[3:]),
        ("fortran", ["C     ONLY", "C     COMMENTS"], ["      CALL A", "      CONTINUE"]),
        ("fortran", ["0001        X = 1", "0002     10 Y = 2"], ["  10        END"]),
        ("mad", ["          R A REMARK", "           READ DATA"], ["LOOP       X = 1"]),
        ("mad", ["           READ DATA", "           RATE = 2", "           X = 1"], []),
    ],
)
def test_column_one_is_found_wherever_each_page_lay(language, first, second):
    pages = [page(lines, indent) for lines, indent in ((first, 9), (second, 4)) if lines]
    set_margins(pages, LANGUAGES[language].card_form)
    assert texts(pages) == first + second


def test_free_form_keeps_its_indentation_from_page_to_page():
    pages = [page(["begin", "  a := 1;"], 7), page(["  b := 2"], 7)]
    set_margins(pages, LANGUAGES["pascal"].card_form)
    assert texts(pages) == ["begin", "  a := 1;", "  b := 2"]


def test_a_cluster_that_was_named_wrongly_is_read_again_and_logged():
    pages = [page([line.replace("(", "[") for line in DECK], doubts={"[": ("(", 8)})]
    log = reread(pages, "fortran", None, None)
    assert texts(pages) == DECK
    places = [(n, i) for n, line in enumerate(DECK) for i, each in enumerate(line) if each == "("]
    assert [each[:4] for each in log] == [(*place, "[", "(") for place in places]


def test_one_doubtful_glyph_is_read_again_through_the_layout():
    listing = [f"{number:04}  {line}" for number, line in enumerate(DECK)]
    pages = [page([line.replace("2.5", "2,5") for line in listing], doubts={",": (".", 2)})]
    log = reread(pages, "fortran", None, lambda lines: [line[6:] for line in lines])
    assert texts(pages) == listing
    assert [each[:4] for each in log] == [(2, 20, ",", ".")]


def test_a_clear_glyph_stays_though_it_is_an_error():
    slip = [line.replace("2.5", "2,5") for line in DECK]
    pages = [page(slip, doubts={",": (".", 9)})]
    assert reread(pages, "fortran", None, None) == ()
    assert texts(pages) == slip


def test_a_sound_deck_is_left_alone_however_doubtful():
    pages = [page(DECK, doubts={"0": ("O", 0.1), "1": ("I", 0.1), ",": (".", 0.1)})]
    assert reread(pages, "fortran", None, None) == ()
    assert texts(pages) == DECK


def test_a_clear_cluster_is_not_left_out_to_quiet_errors():
    slips = [line.replace("(I) =", "(I) *=") for line in DECK]
    pages = [page(slips, doubts={"*": (" ", 7)})]
    assert reread(pages, "fortran", None, None) == ()
    assert texts(pages) == slips
