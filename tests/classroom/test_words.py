import json
import struct
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fanfold
from fanfold import word
from fanfold.classroom.bit_fields import split
from runtime.ieee import BINARY32, BINARY64
from tests.support import command_line


def stored(number):
    return {each.type: each for each in word(number).stored}


@pytest.mark.parametrize(
    ("number", "kind", "digits"),
    [
        ("1.", "MAD floating point", "201400000000"),
        ("-3.", "MAD floating point", "602600000000"),
        ("-118.625", "FORTRAN REAL*4", "C276A000"),
        ("1D0", "FORTRAN REAL*8", "4110000000000000"),
        ("-1.0", "Pascal real", "140200 000000"),
        ("0", "Pascal real", "000000 000000"),
        ("-3", "MAD integer", "400000000003"),
        ("-3", "FORTRAN INTEGER", "FFFFFFFD"),
        ("-3", "IBSYS FORTRAN INTEGER", "400000000003"),
        ("-3", "Pascal integer", "177775"),
    ],
)
def test_exact_numbers_have_the_words_that_the_formats_define(number, kind, digits):
    found = stored(number)[kind]
    assert found.word.digits == digits
    assert found.word.value == Decimal(number.replace("D", "E"))
    assert found.error == 0


@given(st.floats(allow_nan=False), st.floats(allow_nan=False, width=32))
def test_an_ieee_word_means_what_the_host_takes_it_to(double, single):
    assert split(BINARY64.layout, int.from_bytes(struct.pack(">d", double))).value == Decimal(
        double
    )
    assert split(BINARY32.layout, int.from_bytes(struct.pack(">f", single))).value == Decimal(
        single
    )


@pytest.mark.parametrize("number", ["0.1", "-123.456E-7"])
def test_it_tells_what_a_deck_prints(number):
    decks = {
        "MAD floating point": f"{'':11}PRINT FORMAT F, {number}\n"
        f"{'':11}VECTOR VALUES F=$1H ,E16.9*$\n{'':11}END OF PROGRAM\n",
        "FORTRAN REAL*4": f"      X={number}\n      PRINT 1,X\n    1 FORMAT(1X,E15.8)\n      END\n",
        "Pascal real": f"program p; begin writeln({number}) end.",
    }
    for kind, deck in decks.items():
        output = fanfold.run(fanfold.Deck.from_text(deck)).output
        assert stored(number)[kind].printed == output.strip()


def test_a_number_can_be_too_large_for_some_machines():
    fits = {kind for kind, each in stored("1E50").items() if each.word}
    assert fits == {"FORTRAN REAL*4", "FORTRAN REAL*8", "binary64"}
    assert stored("32768")["Pascal integer"].word is None


@pytest.mark.parametrize("text", ["", "abc", "nan", "1E99999", "1" * 200, "١"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(fanfold.UsageError, match="not a decimal number"):
        word(text)


def test_the_command_takes_a_negative_number_and_writes_json():
    first = json.loads(command_line("word", "-0.5", "--json").stdout)["stored"][0]
    assert first["fields"] == {"sign": "1", "exponent": "10000000", "fraction": "1" + "0" * 26}
    assert (first["value"], first["error"]) == ("-0.5", "0")
