"""The plotter, the clock, random numbers and bits."""

from datetime import datetime
from xml.etree import ElementTree

import pytest

import fanfold
from runtime.ibcom.calcomp import scale_for
from tests.fortran.deck_text import places, punch, run
from tests.support import command_in_process


def drawn(result, tag):
    return list(ElementTree.fromstring(result.drawing).iter("{http://www.w3.org/2000/svg}" + tag))


def test_the_pen_follows_origin_and_factor():
    result = run(
        "CALL PLOTS(0,0,8); CALL PLOT(1.,1.,-3); CALL FACTOR(.5); CALL PLOT(2.,4.,2);"
        "CALL WHERE(X,Y,F); CALL PLOT(0,0,999); PRINT 1,X,Y,F; 1 FORMAT(3F4.1); END"
    )
    assert [each.get("points") for each in drawn(result, "polyline")] == ["100,-100 200,-300"]
    assert result.output == "2.0 4.0 0.5\n"


def test_text_and_numbers_stay_text():
    numbers = "; ".join(f"CALL NUMBER(999.,999.,.1,-123.456,0.,{n})" for n in (2, 0, -1, -2))
    result = run(f"CALL SYMBOL(0.,0.,.1,'</text>&',0.,8); {numbers}; END")
    texts = drawn(result, "text")
    assert [each.text for each in texts] == ["</text>&", "-123.46", "-123.", "-123", "-12"]
    assert texts[1].get("transform").startswith("translate(80 0)")


@pytest.mark.parametrize(
    ("values", "length", "falling", "expected"),
    [([0, 16], 4, False, (0, 4)), ([301, 912], 10, False, (240, 80)), ([0, 9], 5, True, (10, -2))],
)
def test_a_scale_is_round_and_holds_every_value(values, length, falling, expected):
    assert scale_for(values, length, falling=falling) == pytest.approx(expected)


def test_a_line_is_drawn_to_its_scale():
    result = run(
        "REAL X(4)/0.,4./,Y(4)/10.,30./; CALL SCALE(X,2.,2,1); CALL SCALE(Y,2.,2,1);"
        "CALL LINE(X,Y,2,1,0,0); END"
    )
    assert [each.get("points") for each in drawn(result, "polyline")] == ["0,0 200,-200"]


def test_the_drawing_reaches_its_file_and_the_report(tmp_path):
    deck, drawing = tmp_path / "a.f", tmp_path / "a.svg"
    deck.write_text("\n".join(card.text for card in punch("CALL PLOT(1.,1.,2); END").cards))
    assert "--plotter" in command_in_process("run", deck).stderr
    assert command_in_process("run", deck, "--plotter", drawing).stderr == ""
    assert 'points="0,0 100,-100"' in drawing.read_text()
    assert drawing.read_text() in fanfold.report(deck).html


def test_a_call_that_does_not_suit_was_meant_for_another_routine():
    result = run("CALL PLOT(1,2,3,4,5); END")
    assert (places(result, "warning"), result.status) == ([(1, 12)], fanfold.Status.FAULT)


def test_the_decks_own_routine_is_used():
    result = run("CALL SECOND(T); PRINT 1,T; 1 FORMAT(F3.0); END; SUBROUTINE SECOND(T); T=7; END")
    assert (result.output, result.diagnostics) == ("7.\n", ())


def test_a_fixed_clock():
    deck = (
        "REAL*8 D,T; CALL SECOND(A); B=SECOND(0.); CALL DATE(D); CALL TIME(T); CALL IDATE(I,J,K);"
        "PRINT 1,A,B,D,T,I,J,K; 1 FORMAT(2F5.2,2A9,3I3); END"
    )
    result = run(deck, clock=datetime(1977, 6, 1, 9, 30))
    assert result.output.split() == ["0.0", "0.01", "06/01/77", "09:30:00", "6", "1", "77"]


def test_randu_gives_its_well_known_sequence():
    deck = "I=1; DO 2 N=1,3; CALL RANDU(I,I,Y); 2 PRINT 1,I,Y; 1 FORMAT(I9,F9.6); END"
    assert run(deck).output.split()[::2] == ["65539", "393225", "1769499"]
    assert float(run(deck).output.split()[-1]) == pytest.approx(1769499 / 2**31, abs=1e-6)


def test_bits():
    calls = "IAND(12,10),IOR(12,10),IEOR(12,10),NOT(0),ISHFT(-1,-28),ISHFT(1,31),IBITS(54,1,3)"
    deck = f"PRINT 1,{calls},ISHFTC(19,-1,3),IBCLR(-1,0),BTEST(4,2); 1 FORMAT(9I12,L2); END"
    assert " ".join(run(deck).output.split()) == "8 14 6 -1 15 -2147483648 3 21 -2 T"
