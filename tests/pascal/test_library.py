"""The function library and decimal conversion against the mathematics, and compiled."""

import math
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime import sets
from runtime.large import integers as large
from runtime.numbers import Function
from runtime.paslib import checks
from runtime.paslib.decimals import split_decimal
from runtime.pdp11 import integers
from runtime.pdp11.decimals import nearest_literal
from runtime.pdp11.editing import edit
from runtime.pdp11.reals import REALS
from runtime.primitives import bits_from_double, double_from_bits
from tests.pascal.decks import fault, output
from tests.support import signals
from transpile.native.standalone import compile_operation

PERIOD, IEEE = REALS["period"][4], REALS["ieee"][4]
FUNCTIONS = {
    "sqrt": (math.sqrt, 1e-3, 1e6),
    "log": (math.log, 1e-3, 1e6),
    "log10": (math.log10, 1e-3, 1e6),
    "exp": (math.exp, -10, 10),
    "exp10": (lambda x: 10**x, -4, 4),
    "sin": (math.sin, -7, 7),
    "cos": (math.cos, -7, 7),
    "atan": (math.atan, -30, 30),
    "trunc": (math.trunc, -3e4, 3e4),
    "round": (round, -100, 100),
}


def value_of(word):
    fraction = Fraction(word & 0x7FFFFF | 0x800000) * Fraction(2) ** ((word >> 23 & 255) - 152)
    return 0 if not word else -fraction if word >> 31 else fraction


def named(reals, name):
    return reals.to_integer if name == "trunc" else reals.functions[Function(name)]


def word_of(number):
    return PERIOD.literal(number < 0, *split_decimal(f"{abs(number):.9e}"))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_is_near_its_true_value(name):
    function, low, high = FUNCTIONS[name]
    draw = random.Random(name)
    for _ in range(200):
        word = word_of(draw.uniform(low, high))
        x = float(value_of(word))
        period, ieee = named(PERIOD, name)(word), named(IEEE, name)(bits_from_double(x))
        if name not in ("trunc", "round"):
            period, ieee = float(value_of(period)), double_from_bits(ieee)
        assert period == pytest.approx(function(x), rel=2e-6, abs=1e-6)
        assert ieee == pytest.approx(function(x), rel=1e-14)


def test_worked_conversions():
    assert PERIOD.read(False, 245, -3) == 0o037572 << 16 | 0o160507
    assert PERIOD.literal(False, 245, -3) == 0o037572 << 16 | 0o160510


@given(st.integers(1, 10**12), st.integers(-35, 25))
def test_a_literal_of_the_later_compiler_is_the_nearest_number(digits, exponent):
    word = nearest_literal(False, digits, exponent)
    true = digits * Fraction(10) ** exponent
    assert all(abs(value_of(word) - true) <= abs(value_of(word + n) - true) for n in (-1, 1))


@given(st.integers(100000, 999999), st.integers(-35, 30))
def test_six_digits_survive_reading_and_writing(digits, exponent):
    written = edit(PERIOD.read(False, digits, exponent), -1)
    assert float(written) == pytest.approx(digits * 10.0**exponent, rel=1e-6)


@given(st.integers(1 << 23, (1 << 31) - 1), st.integers(0, 12))
def test_fixed_point_is_right_to_its_last_place_or_the_seventh_digit(word, places):
    true = value_of(word)
    assert abs(Fraction(edit(word, places)) - true) <= Fraction(1, 2 * 10**places) + true / 10**6


def test_ieee_reals_are_doubles_and_are_written_exactly():
    program = """var v: record case boolean of true: (x: real);
      false: (w: array[1..4] of integer) end;
    begin v.x := 1; writeln(1 / 3:20:17, 0.0075:6:3, 1E300, 1E-200 * 1E-200,
      810.0:6:0, v.w[4]:-7) end."""
    expected = " 0.33333333333333331 0.007 1.000000E+300 0.000000E+00  810. 37760B\n"
    assert output(program, arithmetic="ieee") == expected


def random_arguments(operation, draw):
    count = operation.__code__.co_argcount
    if operation is sets.straddle:
        return draw.getrandbits(64) - 2**63, draw.getrandbits(64) - 2**63, draw.randint(1, 63)
    if operation.__module__ in (sets.__name__, integers.__name__) or "float" in operation.__name__:
        limit = draw.choice([2, 70, 32768])
        return [draw.randrange(-limit, limit) for _ in range(count)]
    numbers = [
        draw.uniform(-1, 1) * 10.0 ** draw.choice([0, 1, 2, 5, -5, 37]) for _ in range(count)
    ]
    binary64 = operation.__module__.endswith(("ieee", "reals"))
    return list(map(bits_from_double if binary64 else word_of, numbers))


OPERATIONS = [
    *(
        operation
        for reals in (PERIOD, IEEE)
        for operation in (
            *(reals.add, reals.subtract, reals.multiply, reals.divide, reals.compare),
            *(reals.negate, reals.absolute, reals.from_integer, reals.functions[Function.SQUARE]),
            *(named(reals, name) for name in FUNCTIONS),
        )
    ),
    *(integers.wrap, integers.iabs, integers.div, integers.mod, integers.index),
    *(integers.product, large.wrap, large.div, large.mod, large.index),
    *(sets.members, sets.holds, sets.straddle, checks.check_members),
]


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda operation: operation.__name__)
def test_an_operation_is_the_same_compiled(operation):
    draw = random.Random(operation.__name__)

    def outcome(function, arguments):
        with signals() as seen:
            return function(*arguments), seen

    for _ in range(300):
        arguments = random_arguments(operation, draw)
        assert outcome(compile_operation(operation), arguments) == outcome(operation, arguments)


def test_the_heap_joins_freed_neighbours():
    program = """
        type small = array[1..2040] of integer; large = array[1..20400] of integer;
        var p: array[1..240] of ^small; q: ^large; i: integer;
        begin
          for i := 1 to 240 do begin new(p[i]); p[i]^[1] := i end;
          %s;
          new(q); q^[1] := 0; q^[20400] := 0;
          writeln(p[10]^[1]:3, p[11]^[1]:3, p[21]^[1]:3)
        end."""
    assert "the heap is full" in fault(program % "").message
    assert output(program % "for i := 11 to 20 do dispose(p[i])") == " 10  0 21\n"
