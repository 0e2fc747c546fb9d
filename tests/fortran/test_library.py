"""The function library against mpmath, and every operation compiled against itself in CPython."""

import inspect
import math
import random
from decimal import Decimal

import mpmath
import pytest

from runtime import ieee
from runtime.numbers import Function
from runtime.primitives import bits_from_double, bits_from_single
from runtime.s360 import conversion, floating, integers
from runtime.s360.library import complex_numbers, long, short
from runtime.s360.reals import REALS
from tests.fortran.test_floating import OPERATIONS, check_vectors, value
from tests.support import signals
from transpile.native.standalone import compile_operation

TRUE_FUNCTIONS = {
    "sqrt": mpmath.sqrt,
    "exp": mpmath.exp,
    "log": mpmath.log,
    "log10": mpmath.log10,
    "sin": mpmath.sin,
    "cos": mpmath.cos,
    "tan": mpmath.tan,
    "cotan": mpmath.cot,
    "atan": mpmath.atan,
    "arsin": mpmath.asin,
    "arcos": mpmath.acos,
    "sinh": mpmath.sinh,
    "cosh": mpmath.cosh,
    "tanh": mpmath.tanh,
    "erf": mpmath.erf,
    "erfc": lambda x: mpmath.erfc(min(x, 99)),
    "gamma": mpmath.gamma,
    "lgamma": mpmath.loggamma,
}
HEX = REALS["period"]
LARGEST = floating.SHORT_LARGEST


def word_of(number, size=4):
    sign, digits, exponent = Decimal(f"{number:.16e}").as_tuple()
    return HEX[size].literal(bool(sign), int("".join(map(str, digits))), exponent)


def exactly(word, size):
    fraction = value(word, 8 * size - 8)
    return mpmath.mpf(fraction.numerator) / fraction.denominator


@pytest.mark.parametrize("name", TRUE_FUNCTIONS)
@pytest.mark.parametrize(("size", "tolerance"), [(4, 1e-4), (8, 1e-13)])
def test_a_function_is_near_the_truth_at_any_scale_or_gives_a_message(name, size, tolerance):
    """The recorded words do not reach the ends of the range."""
    function, compared = HEX[size].functions[Function(name)], 0
    for power in range(-58, 1 if name in ("sin", "cos", "tan", "cotan") else 75, 3):
        for word in word_of(0.7 * 10.0**power, size), word_of(-0.3 * 10.0**power, size):
            with signals() as raised, mpmath.workprec(120):
                result = exactly(function(word), size)
                if not raised:
                    compared += 1
                    assert abs(result / TRUE_FUNCTIONS[name](exactly(word, size)) - 1) < tolerance
    assert compared >= 20


@pytest.mark.parametrize(
    ("function", "arguments", "number", "fix_up"),
    [
        (integers.ipow, (0, 0), 241, 0),
        (short.fpowi, (0, -1), 242, 0),
        (long.dpowi, (0, 0), 243, 0),
        (short.fpow, (0, 0), 244, 0),
        (short.fsqrt, (word_of(-9),), 251, word_of(3)),
        (short.fexp, (word_of(175),), 252, LARGEST),
        (short.flog, (word_of(-1),), 253, 0),
        (short.flog10, (0,), 253, 0xFFFFFFFF),
        (short.fsin, (word_of(1e6),), 254, word_of(math.sqrt(0.5))),
        (short.fatan2, (0, 0), 255, 0),
        (short.fsinh, (word_of(-176),), 256, LARGEST),
        (short.farcos, (word_of(1.5),), 257, 0),
        (short.ftan, (word_of(1e6),), 258, word_of(1)),
        (short.ftan, (word_of(math.pi / 2),), 259, LARGEST),
        (long.dsqrt, (conversion.dfloat(-9),), 261, conversion.dfloat(3)),
        (short.fexp, (word_of(-181),), 208, 0),
        (long.derfc, (word_of(13.4, 8),), 208, 0),
        (short.fcotan, (0,), 259, LARGEST),
        (complex_numbers.fcomplex_base, (0, 0, 0), 246, 0),
        (complex_numbers.dcomplex_base, (0, 0, -1), 247, 0),
        (short.fgamma, (0,), 290, LARGEST),
    ],
)
def test_a_bad_argument_takes_the_standard_fix_up(function, arguments, number, fix_up):
    with signals() as raised:
        assert function(*arguments) == fix_up
    assert [code for code, _ in raised] == [number]


def step(operation, *operands):
    return operation(*operands)


@pytest.mark.parametrize("size", [4, 8])
@pytest.mark.parametrize(
    ("name", "x", "y", "number", "real", "imaginary"),
    [
        ("exp", 200, 1, 271, 7.237005e75 * math.cos(1), 7.237005e75 * math.sin(1)),
        ("exp", 1, 1e17, 272, 0, 0),
        ("log", 0, 0, 273, -7.237005e75, 0),
        ("sin", 1e17, 1, 274, 0, 0),
        ("cos", 1, 200, 275, 3.618502e75 * math.cos(1), -3.618502e75 * math.sin(1)),
    ],
)
def test_a_complex_function_has_one_message_of_its_own(size, name, x, y, number, real, imaginary):
    with signals() as raised:
        parts = HEX[size].complex_routines[Function(name)](step, word_of(x, size), word_of(y, size))
    assert [code for code, _ in raised] == [number + 10 * (size == 8)]
    assert [exactly(part, size) for part in parts] == pytest.approx([real, imaginary], rel=1e-5)


@pytest.mark.parametrize("name", OPERATIONS)
def test_every_vector_compiled(name):
    check_vectors(name, compile_operation(OPERATIONS[name]))


def operations(module):
    for name, function in vars(module).items():
        if inspect.isfunction(function) and function.__module__ == module.__name__:
            kinds = set(function.__annotations__.values())
            if kinds == {int} and (name[0] in "fdi" or name in ("widen", "narrow", "wrap")):
                yield function


def operand(chance, function, position):
    """Ordinary numbers, the ends of the range, and any bits at all."""
    name = function.__name__
    if name[0] == "i" or "float" in name or name == "wrap" or ("powi" in name and position):
        return chance.choice([0, 1, -1, 2, -7, 2**31 - 1, -(2**31), chance.randint(-99, 99)])
    double = name[0] == "d" or name == "narrow"
    if chance.random() < 0.4:
        return chance.getrandbits(64) - 2**63 if double else chance.getrandbits(32)
    number = chance.choice(
        [0.0, 1.0, -1.0, 2.0, math.inf, *(chance.gauss(0, s) for s in (1, 9, 300))]
    )
    if function.__module__ == ieee.__name__:
        return bits_from_double(number) if double else bits_from_single(number)
    return word_of(min(number, 7e75), 8 if double else 4)


EVERY_OPERATION = [
    each
    for module in (floating, integers, conversion, short, long, complex_numbers, ieee)
    for each in operations(module)
]


@pytest.mark.parametrize("function", EVERY_OPERATION, ids=lambda f: f"{f.__module__}.{f.__name__}")
def test_compiled_operations_agree_with_cpython(function):
    compiled, chance = compile_operation(function), random.Random(function.__name__)
    for _ in range(200):
        arguments = [operand(chance, function, n) for n in range(function.__code__.co_argcount)]
        with signals() as expected:
            expected.append(function(*arguments))
        with signals() as found:
            found.append(compiled(*arguments))
        assert found == expected, arguments
