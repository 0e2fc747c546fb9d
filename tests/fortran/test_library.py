"""The function library against mpmath, and every operation compiled against itself in CPython."""

import inspect
import math
import random

import mpmath
import pytest

from runtime import ieee
from runtime.primitives import bits_from_double, bits_from_single
from runtime.s360 import conversion, floating, integers, library
from tests.fortran.test_floating import OPERATIONS, check_vectors, value
from tests.support import signals
from transpile.native.standalone import compile_operation

# A function, its range of arguments, and the most that its short and its long form may be out, in
# units of the last place.
FUNCTIONS = {
    "sqrt": (mpmath.sqrt, 0, 1000, 0.5, 0.5),
    "exp": (mpmath.exp, -170, 170, 0.5, 0.6),
    "log": (mpmath.log, 0, 100, 5, 0.6),
    "log10": (mpmath.log10, 0, 100, 5, 0.6),
    "sin": (mpmath.sin, -100, 100, 16, 0.6),
    "cos": (mpmath.cos, -100, 100, 16, 0.6),
    "tan": (mpmath.tan, -10, 10, 0.5, 0.6),
    "cotan": (mpmath.cot, -10, 10, 0.5, 0.6),
    "atan": (mpmath.atan, -10, 10, 0.5, 0.6),
    "arsin": (mpmath.asin, -1, 1, 0.5, 0.6),
    "arcos": (mpmath.acos, -1, 1, 0.5, 0.6),
    "sinh": (mpmath.sinh, -20, 20, 0.5, 0.6),
    "cosh": (mpmath.cosh, -20, 20, 0.5, 0.6),
    "tanh": (mpmath.tanh, -5, 5, 0.5, 0.6),
    "erf": (mpmath.erf, -4, 4, 0.5, 16),
    "erfc": (mpmath.erfc, -3, 10, 0.5, 32),
    "gamma": (mpmath.gamma, 0, 57, 0.5, 64),
    "lgamma": (mpmath.loggamma, 3, 100, 0.5, 64),
}


def exactly(word, bits):
    fraction = value(word, bits)
    return mpmath.mpf(fraction.numerator) / fraction.denominator


def units_out(function, true, words, bits):
    result = function(*words)
    unit = mpmath.mpf(16) ** ((result >> bits & 127) - 64) / 2**bits
    return abs(exactly(result, bits) - true(*(exactly(word, bits) for word in words))) / unit


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("bits", [24, 56])
def test_accuracy(name, bits):
    true, low, high, *bounds = FUNCTIONS[name]
    function = getattr(library, ("f" if bits == 24 else "d") + name)
    chance, worst = random.Random(name), 0
    with mpmath.workprec(120):
        for _ in range(150):
            word = conversion.long_from(chance.uniform(low, high)) | chance.getrandbits(3)
            word = floating.narrow(word) if bits == 24 else word
            worst = max(worst, units_out(function, true, [word], bits))
    assert worst <= bounds[bits == 56]


@pytest.mark.parametrize("name", ["exp", "log", "log10", "sin", "tan", "atan", "sinh", "tanh"])
def test_long_functions_keep_their_accuracy_where_terms_cancel(name):
    function, true = getattr(library, "d" + name), FUNCTIONS[name][0]
    with mpmath.workprec(200):
        for number in (1e-20, 1e-9, 1e-3, 1 - 2**-53, 1 - 1e-9, 1 + 1e-9, math.pi, 16.0):
            word = conversion.long_from(number) | 5
            assert units_out(function, true, [word], 56) <= 1, number


def test_long_functions_of_two_arguments():
    chance = random.Random(2)
    with mpmath.workprec(120):
        for function, true in ((library.datan2, mpmath.atan2), (library.dhypot, mpmath.hypot)):
            for _ in range(100):
                a, b = (conversion.long_from(chance.gauss(0, 9)) | 3 for _ in range(2))
                assert units_out(function, true, [a, b], 56) <= 0.6


def short(number):
    return floating.narrow(conversion.long_from(number))


LARGEST = floating.SHORT_LARGEST


@pytest.mark.parametrize(
    ("function", "arguments", "number", "fix_up"),
    [
        (integers.ipow, (0, 0), 241, 0),
        (library.fpowi, (0, -1), 242, 0),
        (library.dpowi, (0, 0), 243, 0),
        (library.fpow, (0, 0), 244, 0),
        (library.fsqrt, (short(-9),), 251, short(3)),
        (library.fexp, (short(175),), 252, LARGEST),
        (library.flog, (short(-1),), 253, 0),
        (library.flog10, (0,), 253, 0xFFFFFFFF),
        (library.fsin, (short(1e6),), 254, short(math.sqrt(0.5))),
        (library.fatan2, (0, 0), 255, 0),
        (library.fsinh, (short(-176),), 256, LARGEST),
        (library.farcos, (short(1.5),), 257, 0),
        (library.ftan, (short(1e6),), 258, short(1)),
        (library.ftan, (short(math.pi / 2),), 259, LARGEST),
        (library.dsqrt, (conversion.dfloat(-9),), 261, conversion.dfloat(3)),
        (library.fgamma, (0,), 290, LARGEST),
    ],
)
def test_a_bad_argument_takes_the_standard_fix_up(function, arguments, number, fix_up):
    with signals() as raised:
        assert function(*arguments) == fix_up
    assert [code for code, _ in raised] == [number]


def test_whole_logarithms_of_powers_of_ten_are_not_short():
    wholes = [conversion.ffix(library.flog10(short(10.0**power))) for power in range(8)]
    assert wholes == list(range(8))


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
    long = name[0] == "d" or name == "narrow"
    if chance.random() < 0.4:
        return chance.getrandbits(64) - 2**63 if long else chance.getrandbits(32)
    number = chance.choice(
        [0.0, 1.0, -1.0, 2.0, math.inf, *(chance.gauss(0, s) for s in (1, 9, 300))]
    )
    if function.__module__ == ieee.__name__:
        return bits_from_double(number) if long else bits_from_single(number)
    return conversion.long_from(number) if long else short(number)


EVERY_OPERATION = [
    each
    for module in (floating, integers, conversion, library, ieee)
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
