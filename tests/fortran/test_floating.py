"""Hexadecimal floating point against Hercules' vectors and against exact fractions."""

from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime.s360 import floating
from runtime.s360.words import signed
from tests.support import signals

OPERATIONS = {
    "AE": floating.fadd,
    "SE": floating.fsub,
    "ME": floating.fmul,
    "DE": floating.fdiv,
    "AD": floating.dadd,
    "SD": floating.dsub,
    "MD": floating.dmul,
    "DD": floating.ddiv,
}
CONDITIONS = {"ok": [], "overflow": [207], "underflow": [208], "divide-check": [209]}


def check_vectors(name, operation):
    lines = (Path(__file__).parent / "data" / "s360.tsv").read_text().splitlines()
    vectors = [line.split("\t")[1:] for line in lines if line.startswith(name)]
    assert len(vectors) == 1500
    short = name.endswith("E")
    for *words, condition in vectors:
        a, b, expected = (int(w, 16) if short else signed(int(w, 16), 8) for w in words)
        with signals() as raised:
            result = operation(a, b)
        assert [code for code, _ in raised] == CONDITIONS[condition]
        if condition == "overflow":
            # The vector has the register, which the library then replaces by the largest number.
            assert (floating.narrow(raised[0][1]) if short else raised[0][1]) == expected
            expected |= floating.SHORT_LARGEST if short else floating.LONG_LARGEST
        assert result == expected, words


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_vector(name):
    check_vectors(name, OPERATIONS[name])


def value(word, bits):
    magnitude = Fraction(word % 2**bits, 2**bits) * Fraction(16) ** ((word >> bits & 127) - 64)
    return -magnitude if word >> bits & 128 else magnitude


def chopped(exact, bits):
    if exact == 0:
        return exact
    unit = Fraction(16) ** 40
    while abs(exact) < unit * 2 ** (bits - 4):
        unit /= 16
    return int(exact / unit) * unit


def words(bits, lowest=40, highest=90, normalised=False):
    """Signed as the cells give them."""
    parts = st.tuples(
        st.integers(0, 1),
        st.integers(lowest, highest),
        st.integers(2 ** (bits - 4) if normalised else 0, 2**bits - 1),
    )
    return parts.map(lambda p: signed((p[0] << 7 | p[1]) << bits | p[2], 8))


def sign(number):
    return (number > 0) - (number < 0)


@pytest.mark.parametrize(("prefix", "bits"), [("f", 24), ("d", 56)])
@given(data=st.data())
def test_products_and_quotients_of_unnormalised_numbers_are_chopped(prefix, bits, data):
    a, b = data.draw(words(bits, 54, 78)), data.draw(words(bits, 54, 78))
    product = getattr(floating, prefix + "mul")(a, b)
    assert value(product, bits) == chopped(value(a, bits) * value(b, bits), bits)
    if value(b, bits):
        ratio = getattr(floating, prefix + "div")(a, b)
        assert value(ratio, bits) == chopped(value(a, bits) / value(b, bits), bits)


@pytest.mark.parametrize(("prefix", "bits"), [("f", 24), ("d", 56)])
@given(data=st.data())
def test_comparison_orders_normalised_numbers(prefix, bits, data):
    numbers = words(bits, 63, 66, normalised=True) | st.just(0)
    a, b = data.draw(numbers), data.draw(numbers)
    order = getattr(floating, prefix + "compare")(a, b)
    assert sign(order) == sign(value(a, bits) - value(b, bits))


@pytest.mark.parametrize(("prefix", "bits"), [("f", 24), ("d", 56)])
@pytest.mark.parametrize("characteristics", [(0, 15), (62, 66), (126, 127)])
@given(data=st.data())
def test_the_sign_of_a_difference_is_that_of_subtracting(prefix, bits, characteristics, data):
    a, b = (data.draw(words(bits, *characteristics)) for _ in "ab")
    with signals() as by_subtracting:
        difference = getattr(floating, prefix + "sub")(a, b)
    with signals() as by_shortcut:
        shortcut = getattr(floating, prefix + "sub_sign")(a, b)
    assert (sign(shortcut), by_shortcut) == (sign(value(difference, bits)), by_subtracting)
