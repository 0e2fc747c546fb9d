"""The short ways of formatted output print what the full ways do."""

import random

import pytest

import fanfold
from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.s360.editor import Editor
from runtime.s360.reals import REALS
from runtime.s360.short_editing import edit_for
from runtime.s360.system import System360
from tests.engines.tiers import at_once


@pytest.mark.parametrize("kind", [Kind.INTEGER_2, Kind.INTEGER_4, Kind.REAL_4, Kind.REAL_8])
def test_a_short_way_edits_as_the_full_way_does(kind):
    pick, editor = random.Random(kind), Editor(REALS["period"])
    size = editor.cells[kind].size
    for _ in range(60):
        field = Field(pick.choice("IFFEED"), pick.randrange(1, 22), pick.randrange(13))
        for _ in range(100):
            digits = pick.choice([pick.randrange(10 ** pick.randrange(1, 12)), 1, 5, 99999995, 125])
            word = digits * pick.choice([1, -1])
            if kind >= Kind.REAL_4:
                word = editor.reals[size].literal(word < 0, digits, pick.randrange(-14, 4))
                word = word if pick.random() < 0.9 else pick.getrandbits(8 * size - 1)
            assert edit_for(editor, field, 0, kind)(word) == editor.edit(field, 0, kind, word)


DECK = """\
      DIMENSION A(3)
      DATA A/1.5, -2.25E-3, 7.E20/
      DO 9 I = 1, 4
      K = I + I/4*90000000
      WRITE (6, 1) I, A(1), A(K)
      IF (I .EQ. 2) READ (5, 1)
    9 CONTINUE
    1 FORMAT ({})
      END
"""


@pytest.mark.parametrize(
    ("codes", "dialect", "is_regular"),
    [
        ("5H 100%, I3, 2X, F8.2, E14.5, 4H END, I1, 3HNOT", "g", True),
        ("3H AB, I3 / (1X, 1PE12.3)", "g", True),
        ("2H A, I3, F8.2, G12.3, 3X, :, 2HNO", "portable", True),
        ("2H A, T20, I3, T3, F8.2, T30, E12.3", "g", False),
        ("2H A, I3, F8.2, T9, E12.3", "g", False),
        ("2H A, I100, F30.2, E12.3", "g", False),
        ("2H A, I3, (2X)", "g", False),
        ("2H A, I0, SP, 2E12.3", "portable", False),
    ],
)
def test_a_whole_write_prints_what_its_items_do(codes, dialect, is_regular, monkeypatch):
    """Its text is replaced by a READ on the way, and its last item strays from storage."""

    def run(**options):
        deck = fanfold.Deck.from_text(DECK.format(codes), "deck.f")
        result = fanfold.run(deck, dialect=dialect, input=" NEW TEXT\n\n", **options)
        return result.output, result.diagnostics

    answers, whole_write = [], System360.whole_write

    def noted(*arguments):
        answers.append(whole_write(*arguments))
        return answers[-1]

    monkeypatch.setattr(System360, "whole_write", noted)
    with at_once("quick"):
        printed = run()
    assert printed == run(engine="interp")
    assert answers == ([1, 0, 0] if is_regular else [1, 1, 1])
