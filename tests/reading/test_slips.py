"""One table of slips, which every language must explain alike."""

import pytest

import fanfold
from languages.proofreading.findings import MOST_ERRORS
from languages.reading.columns import has_sequence_field

# The head of a sound deck, the form of an assignment to AREA, and the rest of the deck.
DECKS = {
    "mad": (
        "           TOTAL = 2.5\n           TOTAL = TOTAL + 1.\n",
        "           AREA = {}",
        "           PRINT RESULTS AREA\n           END OF PROGRAM\n",
    ),
    "fortran": (
        "      TOTAL = 2.5\n      TOTAL = TOTAL + 1.\n",
        "      AREA = {}",
        "      WRITE (6,1) AREA\n    1 FORMAT (F8.2)\n      STOP\n      END\n",
    ),
    "pascal": (
        "VAR TOTAL, AREA: REAL;\nBEGIN TOTAL := 2.5; TOTAL := TOTAL + 1.0;\n",
        "  AREA := {};",
        "  WRITELN(AREA)\nEND.\n",
    ),
}
pytestmark = pytest.mark.parametrize("language", DECKS)


def deck(language, *values):
    head, assignment, tail = DECKS[language]
    return head + "".join(assignment.format(value) + "\n" for value in values) + tail


def faults(text, language):
    result = fanfold.check(fanfold.Deck.from_text(text), language=language)
    return [each for each in result.diagnostics if each.severity != "note"]


@pytest.mark.parametrize(
    ("value", "mend"),
    [
        ("4.0*T0TAL", "read T0TAL as TOTAL"),
        ("4.0*TOTLA", "read TOTLA as TOTAL"),
        ("4.0*TOTL", "read TOTL as TOTAL"),
        ("4.0*TOTAAL", "read TOTAAL as TOTAL"),
        ("4.0*TOXAL", "read TOXAL as TOTAL"),
        (r"4.0\*TOTAL\*2.0", r"read each \* as *"),
        (r"TOTAL*4_{\bullet}", r"read each _{\bullet} as a point"),
        (r"TOTAL*4\cdot", r"read each \cdot as a point"),
    ],
)
def test_a_slip_is_told_once_with_its_mend(language, value, mend):
    (fault,) = faults(deck(language, value), language)
    assert (fault.position.card.number, fault.mend) == (3, mend)


def test_fences_are_one_fault_and_hide_no_other(language):
    head, _, tail = deck(language, "TOTLA").partition("\n")
    fence, name = faults(f"```\n{head}\n```\n```\n{tail}", language)
    assert (fence.position.card.number, fence.mend) == (1, "remove it and the 2 like it")
    assert name.mend == "read TOTLA as TOTAL"


@pytest.mark.parametrize("field", ["AREA0010", "00000010", "A-7.0010", "      10", "10"])
def test_a_sequence_field_is_passed_over(language, field):
    cards = deck(language, "TOTAL").splitlines()
    assert faults("".join(card.ljust(72) + field + "\n" for card in cards), language) == []


@pytest.mark.parametrize("rest", ["+TOTAL", "*2.0", "X*2"])
def test_code_is_no_sequence_field(language, rest):
    card = DECKS[language][1].format("TOTAL").ljust(72) + rest
    assert not has_sequence_field(card)
    head, _, tail = DECKS[language]
    assert faults(f"{head}{card}\n{tail}", language)[0].position.card.number == 3


def test_checking_stops_in_a_hopeless_deck(language):
    values = [f"NO{n}(1)" if language == "pascal" else "1 = 2" for n in range(MOST_ERRORS + 20)]
    result = fanfold.check(fanfold.Deck.from_text(deck(language, *values)), language=language)
    assert sum(each.severity == "error" for each in result.diagnostics) == MOST_ERRORS
    assert result.diagnostics[-1].message == f"checking stopped after {MOST_ERRORS} errors"
