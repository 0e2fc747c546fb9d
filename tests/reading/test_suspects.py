"""Slips that leave a deck which compiles, and the sound cards that look like them."""

import pytest

import fanfold


def warnings(language, *cards):
    margin, end = {"fortran": (6, "END"), "mad": (11, "END OF PROGRAM")}[language]
    lines = (card[1:] if card[0] == "|" else " " * margin + card for card in (*cards, end))
    result = fanfold.check(fanfold.Deck.from_text("\n".join(lines)), language=language)
    assert result.ok
    return [(each.position.card.number, each.message) for each in result.diagnostics]


@pytest.mark.parametrize(
    ("remark", "is_statement"),
    [
        ("CP=2.*CP", True),
        ("COMMON /HEAT/ CP", True),
        ("CALL EXIT", True),
        ("C     CP=2.*CP", False),
        ("CALL THE ROUTINE", False),
        ("COMMON BLOCKS", False),
        ("CP = SPECIFIC HEAT", False),
        ("COST=PRICE*COUNT", False),
    ],
)
def test_a_fortran_comment(remark, is_statement):
    found = warnings("fortran", "CP=1.", "|" + remark, "WRITE(8) CP")
    assert [card for card, _ in found] == [2] * is_statement


@pytest.mark.parametrize(
    ("remark", "is_statement"),
    [("RHO = 2.*RHO", True), ("READ DATA", True), ("READ THE CARDS", False), ("R RHO = 3.", False)],
)
def test_a_mad_remark(remark, is_statement):
    found = warnings("mad", "RHO = 1.", "|" + " " * 10 + remark, "PRINT RESULTS RHO")
    assert [card for card, _ in found] == [2] * is_statement


@pytest.mark.parametrize(
    ("items", "codes", "complaint"),
    [
        ("K,X", "I4,F8.2", None),
        ("A,K", "3F8.2,I4", None),
        ("K,X", "2A4", None),
        ("(A(I),I=1,3),K", "3F8.2,I4", None),
        ("X,K", "F8.2", "K is integer"),
        ("A,K", "2F8.2,2I4", "A is real"),
        ("K,(A(I),I=1,3)", "4I4", "A is real"),
    ],
)
def test_a_fortran_list_is_held_to_its_format(items, codes, complaint):
    cards = ("REAL A(3)", "READ(8) A,K,X", f"WRITE(6,1) {items}", f"|    1 FORMAT({codes})")
    assert [text.split(",")[0] for _, text in warnings("fortran", *cards)] == [complaint] * bool(
        complaint
    )


@pytest.mark.parametrize(
    ("codes", "complaint"), [("I4,F8.2", None), ("2K12", None), ("2I4", "X is real")]
)
def test_a_mad_list_is_held_to_its_format(codes, complaint):
    found = warnings("mad", "INTEGER K", "K=1", "X=K", f"PRINT FORMAT ${codes}*$, K, X")
    assert [text.split(",")[0] for _, text in found] == [complaint] * bool(complaint)


def test_a_loop_variable_beside_its_lookalike():
    cards = ("INTEGER J1, JI", "J1 = 1", "THROUGH L, FOR JI = 1, 1, JI .G. 3")
    ((card, message),) = warnings("mad", *cards, "|L          PRINT RESULTS J1")
    assert card == 3 and "only counts" in message


def test_a_loop_that_repeats_inside_its_lookalike_draws_nothing():
    assert warnings("fortran", "DO 1 J1=1,3", "DO 1 JI=1,2", "|    1 WRITE(8) J1") == []


def test_a_name_that_is_only_passed_and_never_set():
    main = ("JCPS=1", "CALL SHOW(JCPS)", "CALL SHOW(JCP5)", "END", "SUBROUTINE SHOW(N)")
    assert warnings("fortran", *main, "WRITE(8) N", "RETURN") == [
        (3, "JCP5 is never given a value")
    ]
    assert not any("never" in text for _, text in warnings("fortran", *main, "N=1", "RETURN"))


def test_the_letter_o_as_a_carriage_control():
    told = [(2, "the letter O is no carriage control")]
    assert warnings("fortran", "WRITE(6,1)", "|    1 FORMAT(2H A/1HO,1HB)") == told
    assert warnings("mad", "CONTINUE", "PRINT FORMAT $1HO,1HB*$") == told
    assert warnings("fortran", "WRITE(6,1)", "|    1 FORMAT(1H0,1HO)") == []
