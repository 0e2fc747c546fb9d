"""Editing against the decimal module, and reading back what was written."""

from decimal import ROUND_HALF_UP, Context, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime.ibcom.formats import Field, FormatError, scan_format
from runtime.ibcom.services import Kind
from runtime.primitives import bits_from_double
from runtime.s360.decimals import to_digits
from runtime.s360.editing import edit
from runtime.s360.fields import FieldError, convert
from runtime.s360.reals import REALS
from runtime.s360.words import CELLS, to_bytes
from tests.fortran.test_floating import value, words

HEX = REALS["period"]
WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def decimal(word, bits):
    fraction = value(word, bits)
    return WIDE.divide(fraction.numerator, fraction.denominator)


@given(words(24, 60, 68, normalised=True), st.integers(1, 8))
def test_f_rounds_the_exact_value_half_away_from_zero(word, decimals):
    expected = WIDE.quantize(decimal(word, 24), Decimal(10) ** -decimals)
    assert edit(Field("F", 30, decimals), 0, Kind.REAL_4, word, HEX).strip() == f"{expected:f}"


@given(words(56, 0, 127, normalised=True), st.integers(1, 18), st.integers(0, 2))
def test_e_rounds_the_librarys_digits_whether_or_not_it_takes_the_quick_way(word, decimals, scale):
    text = edit(Field("E", 30, decimals), scale, Kind.REAL_8, word, HEX)
    digits, exponent = to_digits(word)
    converted = Decimal(f"0.{digits}E{exponent}").copy_sign(decimal(word, 56))
    assert abs(converted / decimal(word, 56) - 1) < 2e-14
    expected = Context(decimals + scale, ROUND_HALF_UP).plus(converted)
    assert Decimal(text.replace("D ", "E+").replace("D", "E")) == expected


@given(words(24, 1, 126, normalised=True), st.sampled_from("EDG"), st.integers(-1, 2))
def test_a_real_reads_back_to_within_the_unit_that_input_truncates(word, letter, scale):
    field, scale = Field(letter, 20, 10), 0 if letter == "G" else scale
    text = edit(field, scale, Kind.REAL_4, word, HEX)
    back = int.from_bytes(convert(text, field, scale, Kind.REAL_4, HEX), "big")
    assert 0 <= 1 - value(back, 24) / value(word, 24) <= 2**-20


@given(st.floats(width=64, allow_nan=False, allow_infinity=False).filter(bool))
def test_a_binary_real_reads_back_exactly(number):
    field, word = Field("D", 25, 17), bits_from_double(number)
    text = edit(field, 0, Kind.REAL_8, word, REALS["ieee"])
    assert convert(text, field, 0, Kind.REAL_8, REALS["ieee"]) == to_bytes(word, 8)


@given(
    st.sampled_from([Field("I", 11), Field("Z", 9), Field("G", 12)]),
    st.integers(-(2**31), 2**31 - 1),
)
def test_an_integer_reads_back_exactly(field, number):
    text = edit(field, 0, Kind.INTEGER_4, number, HEX)
    assert convert(text, field, 0, Kind.INTEGER_4, HEX) == to_bytes(number, 4)


@given(
    st.text("0123456789 +-.EDT&x²", min_size=1, max_size=12),
    st.sampled_from("IFGLAZ"),
    st.sampled_from(Kind),
)
def test_any_field_is_converted_or_refused(text, letter, kind):
    try:
        assert len(convert(text, Field(letter, len(text), 1), 0, kind, HEX)) == CELLS[kind].size
    except FieldError as error:
        assert str(error).startswith("is ")


@given(st.text("0123456789(),/.'HXTPIFEA- ", max_size=16))
def test_any_format_is_scanned_or_refused(text):
    try:
        assert f"({text}"[scan_format(f"({text}").length - 1] == ")"
    except FormatError as error:
        assert 0 <= error.offset <= len(text)


@pytest.mark.parametrize("text", ["1.E99", "1.E2      ", "1-2-3", "1,5"])
def test_a_field_that_is_no_real_is_refused(text):
    with pytest.raises(FieldError):
        convert(text, Field("F", len(text)), 0, Kind.REAL_4, HEX)
