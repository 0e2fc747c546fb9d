"""The library at its edges, and the functions that give the true value, against the mathematics."""

import math
import random
from decimal import Decimal, localcontext

import pytest

from runtime import conditions
from runtime.ibm704.words import MAGNITUDE, SIGN, integer_word
from runtime.ibm7090 import conditions as own
from runtime.ibm7090 import doubles
from runtime.ibm7090.reals import DOUBLE, DOUBLE_94, SINGLE
from runtime.numbers import Function
from tests.support import signals


@pytest.fixture(autouse=True)
def seen():
    with signals() as signalled, localcontext(prec=70):
        yield signalled


def word(text, reals=SINGLE):
    sign, digits, exponent = Decimal(text).as_tuple()
    return reals.literal(bool(sign), int("".join(map(str, digits))), exponent)


def exact(value):
    negative, fraction, twos = DOUBLE.layout.exact(value)
    return (-1) ** negative * fraction * Decimal(2) ** twos


def series(x, first):
    term = total = x**first
    for n in range(first + 2, 200, 2):
        term *= -x * x / (n * (n - 1))
        total += term
    return total


def arc_tangent(x):
    for _ in range(4):
        x /= 1 + (1 + x * x).sqrt()
    return 16 * sum((-1) ** n * x ** (2 * n + 1) / (2 * n + 1) for n in range(30))


TRUE_VALUES = {
    Function.EXP: (Decimal.exp, -20, 1.7),
    Function.LOG: (Decimal.ln, -29, 37),
    Function.LOG10: (Decimal.log10, -29, 37),
    Function.SIN: (lambda x: series(x, 1), -20, 1.3),
    Function.COS: (lambda x: series(x, 0), -20, 1.3),
    Function.ATAN: (arc_tangent, -25, 25),
}


@pytest.mark.parametrize("function", TRUE_VALUES)
def test_a_double_function_is_the_true_value_truncated(function):
    true, least, most = TRUE_VALUES[function]
    chance, truncated = random.Random(7090), 0
    for number in range(300):
        size = 10 ** (chance.uniform(least, most) if number % 3 == 0 else chance.uniform(-1, 1))
        size = 1 + size / 1e9 if number % 30 == 1 else size
        sign = "-" * (number % 2 and "log" not in function)
        x = word(sign + repr(size), DOUBLE)
        result = DOUBLE.functions[function](x)
        unit = Decimal(2) ** DOUBLE.layout.exact(result)[2]
        lacking = (true(exact(x)) / exact(result) - 1) * abs(exact(result)) / unit
        # Next to a zero of the sine or cosine, the reduced angle has fewer bits.
        is_near_zero = function in (Function.SIN, Function.COS) and abs(exact(result)) < 0.1
        assert -0.2 < lacking < 1.2 or (is_near_zero and abs(lacking * unit) < 1e-17), size
        truncated += 0 <= lacking < 1
    assert truncated > 240


@pytest.mark.parametrize("reals", [SINGLE, DOUBLE])
def test_atan2_in_each_octant_and_on_each_axis(reals):
    for y in (-3, -2, 0, 2, 3):
        for x in (-3, -2, 0, 2, 3) if y else (-3, 2):
            angle = reals.functions[Function.ATAN2](word(y, reals), word(x, reals))
            assert float(exact(angle)) == pytest.approx(math.atan2(y, x), rel=3e-8)


@pytest.mark.parametrize(
    ("function", "arguments", "result", "code"),
    [
        (Function.SQRT, ["-4"], word(2), conditions.NEGATIVE_ROOT),
        (Function.LOG, ["-1"], 0, conditions.LOGARITHM_DOMAIN),
        (Function.LOG, ["0"], SIGN | MAGNITUDE, own.LOGARITHM_OF_ZERO),
        (Function.EXP, ["88.03"], MAGNITUDE, conditions.EXPONENTIAL_RANGE),
        (Function.POWER, ["-1", "3"], word(1), conditions.NEGATIVE_BASE),
        (Function.POWER, ["0", "0"], 0, own.ZERO_TO_POWER),
        (Function.SIN, ["33554432"], 0, own.ANGLE_RANGE),
        (Function.COS, ["33554432"], 0, own.ANGLE_RANGE),
    ],
)
def test_a_bad_argument_has_its_remedy(seen, function, arguments, result, code):
    assert SINGLE.functions[function](*map(word, arguments)) == result
    assert [each for each, _ in seen] == [code]


def test_fixing_and_floating_use_all_35_bits():
    assert SINGLE.from_integer(134217731) == 0o234400000001
    assert SINGLE.to_integer(word("1E11")) == 31280523264
    assert DOUBLE.to_integer(DOUBLE.from_integer(SIGN | MAGNITUDE)) == SIGN | MAGNITUDE
    assert DOUBLE.to_integer(word("-1234567890.9", DOUBLE)) == integer_word(-1234567890)


@pytest.mark.parametrize("reals", [DOUBLE, DOUBLE_94])
def test_a_double_overflows_and_is_divided_by_zero_as_a_real_is(seen, reals):
    large = word("1E30", reals)
    assert doubles.high(reals.multiply(large, large)) == MAGNITUDE
    assert reals.divide(large, 0) == 0
    assert {code for code, _ in seen} == {conditions.OVERFLOW, conditions.DIVIDE_CHECK}


def test_a_widened_real_has_a_low_word_of_zeros_and_a_product_keeps_its_own():
    tenth = SINGLE.widen(word(".1"))
    assert DOUBLE.stored(tenth) == (0o175631463146, 0)
    assert DOUBLE.stored(DOUBLE.multiply(tenth, tenth)) == (0o172507534121, 0o137217270244)
