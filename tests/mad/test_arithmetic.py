"""The 704's arithmetic, against an instruction-level emulator and against exact fractions."""

import csv
import inspect
from fractions import Fraction
from pathlib import Path
from random import Random

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime import conditions
from runtime.ibm704 import floating, library, words
from runtime.ibm704.reals import CONVERTERS
from runtime.ibm704.words import SIGN
from runtime.numbers import Function
from tests.support import signals
from transpile.native.standalone import compile_operation

INSTRUCTIONS = {
    "FAD": floating.fadd,
    "FSB": floating.fsub,
    "FMP": floating.fmul,
    "FDP": floating.fdiv,
    "FIX": floating.to_integer,
    "FLOAT": floating.to_floating,
}
CONDITIONS = {
    "overflow": conditions.OVERFLOW,
    "underflow": conditions.UNDERFLOW,
    "divide-check": conditions.DIVIDE_CHECK,
}


def check_vectors(name, operation):
    with Path(__file__).with_name("ibm704.tsv").open() as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["op"] == name]
    assert len(rows) == 1500
    for row in rows:
        a, b, word = (int(row[column], 8) for column in ("a", "b", "result"))
        with signals() as seen:
            result = operation(a) if name in ("FIX", "FLOAT") else operation(a, b)
        code = CONDITIONS.get(row["condition"])
        assert seen == ([(code, word)] if code else []), row
        # The hardware's word goes with the signal; the system then put its own in its place.
        fix_ups = {conditions.UNDERFLOW: 0, conditions.OVERFLOW: word | 0o377777777777}
        assert result == fix_ups.get(code, word), row


@pytest.mark.parametrize("name", INSTRUCTIONS)
def test_vectors(name):
    check_vectors(name, INSTRUCTIONS[name])


@pytest.mark.parametrize("name", INSTRUCTIONS)
def test_vectors_compiled(name):
    check_vectors(name, compile_operation(INSTRUCTIONS[name]))


def exact(word):
    value = Fraction(word & 0o777777777) * Fraction(2) ** ((word >> 27 & 0o377) - 155)
    return -value if word & SIGN else value


def is_truncation(word, true):
    last_place = Fraction(2) ** ((word >> 27 & 0o377) - 155)
    normal = word >> 26 & 1 or not true
    return normal and exact(word) * true >= 0 and 0 <= abs(true) - abs(exact(word)) < last_place


MODERATE = st.builds(
    lambda sign, characteristic, fraction: sign << 35 | characteristic << 27 | fraction,
    st.integers(0, 1),
    st.integers(115, 141),
    st.integers(2**26, 2**27 - 1),
)


@given(MODERATE, MODERATE)
def test_the_four_operations_truncate_the_exact_result(a, b):
    assert is_truncation(floating.fadd(a, b), exact(a) + exact(b))
    assert is_truncation(floating.fsub(a, b), exact(a) - exact(b))
    assert is_truncation(floating.fmul(a, b), exact(a) * exact(b))
    assert is_truncation(floating.fdiv(a, b), exact(a) / exact(b))
    assert (floating.fcompare(a, b) < 0) == (exact(a) < exact(b))


@given(st.integers(1 - 2**35, 2**35 - 1), st.integers(1 - 2**35, 2**35 - 1).filter(bool))
def test_integers_keep_the_true_sign_and_the_low_bits(a, b):
    results = {
        words.iadd: a + b,
        words.isub: a - b,
        words.imul: a * b,
        words.idiv: int(Fraction(a, b)),
    }
    for operation, true in results.items():
        word = operation(words.integer_word(a), words.integer_word(b))
        assert words.signed(word) == abs(true) % 2**35 * (-1 if true < 0 else 1)


@pytest.mark.parametrize(
    ("function", "argument", "word"),
    [
        (library.sqrt, 2.0, 0o201552023632),
        (library.sin, 1.0, 0o200656652443),
        (library.cos, 1.0, 0o200424505005),
        (library.cos, 0.0, 0o200777777777),
        (library.exp, 1.0, 0o202533741242),
        (library.exp, 7.875, 0o214510653724),
        (library.elog, 546.5, 0o203623332152),
    ],
)
def test_words_of_the_period_routines(function, argument, word):
    assert function(floating.from_double(argument)) == word


DOMAINS = {
    "sqrt": (mpmath.sqrt, 0, 1e6),
    "log": (mpmath.log, 1e-6, 1e6),
    "exp": (mpmath.exp, -88, 88),
    "sin": (mpmath.sin, -8, 8),
    "cos": (mpmath.cos, -8, 8),
    "tan": (mpmath.tan, -1.5, 1.5),
    "cotan": (mpmath.cot, 0.1, 3),
    "atan": (mpmath.atan, -99, 99),
    "arsin": (mpmath.asin, -1, 1),
    "arcos": (mpmath.acos, -1, 1),
    "tanh": (mpmath.tanh, -9, 9),
    "erf": (mpmath.erf, -4, 4),
}


@pytest.mark.parametrize("name", DOMAINS)
@pytest.mark.parametrize(("arithmetic", "tolerance"), [("period", 1e-7), ("ieee", 1e-15)])
def test_the_library_is_close_to_the_true_functions(name, arithmetic, tolerance):
    true, lowest, highest = DOMAINS[name]
    random, converter = Random(name), CONVERTERS[arithmetic]
    for _ in range(200):
        word = converter.from_double(random.uniform(lowest, highest))
        value = converter.value(converter.reals.functions[Function(name)](word))
        margin = tolerance if name in ("sin", "cos", "log") else 0
        assert value == pytest.approx(float(true(converter.value(word))), rel=tolerance, abs=margin)


def operations_on_words(module):
    for name, function in inspect.getmembers(module, inspect.isfunction):
        whole = set(function.__annotations__.values()) == {int}
        inner = name in INNER_STEPS or getattr(function, "placement", "") == "alwaysinline"
        if function.__module__ == module.__name__ and whole and not inner:
            yield function


# These take parts of words, within limits that their callers keep.
INNER_STEPS = ("pack", "chop", "long_quotient", "rounded_square", "small_sine", "fixed_cosine")


BINARY64 = CONVERTERS["ieee"].reals
OPERATIONS = {
    "period": [
        each for module in (words, floating, library) for each in operations_on_words(module)
    ],
    "ieee": [
        *(BINARY64.add, BINARY64.subtract, BINARY64.multiply, BINARY64.divide),
        *(BINARY64.from_integer, BINARY64.to_integer),
        *(BINARY64.functions[Function(name)] for name in (*DOMAINS, "square", "pow", "powi")),
    ],
}


@pytest.mark.parametrize("arithmetic", OPERATIONS)
def test_compiled_operations_agree_with_python_on_any_words(arithmetic):
    random = Random(704)
    makers = (
        lambda: random.getrandbits(64) - 2**63 if arithmetic == "ieee" else random.getrandbits(36),
        lambda: CONVERTERS[arithmetic].from_double(random.uniform(-9, 9)),
        lambda: words.integer_word(random.randint(-40, 40)),
    )
    for operation in OPERATIONS[arithmetic]:
        compiled = compile_operation(operation)
        for _ in range(300):
            arguments = [random.choice(makers)() for _ in range(operation.__code__.co_argcount)]
            with signals() as expected_signals:
                expected = operation(*arguments)
            with signals() as seen:
                assert (compiled(*arguments), seen) == (expected, expected_signals), (
                    operation,
                    arguments,
                )
