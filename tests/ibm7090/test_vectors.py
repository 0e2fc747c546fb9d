"""Words and fields that IBM's compilers gave under IBSYS. Words are twelve octal digits.

Each row begins with its system: IV (option M90), IV-M94 or II.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest

from runtime.ibcom.formats import Control, Field, codes, scan_format
from runtime.ibcom.services import Kind
from runtime.ibm7090.editor import FourEditor, from_storage
from runtime.ibm7090.machine import FORTRAN_II, M94, MACHINE
from runtime.ibm7090.two.system import TwoEditor
from runtime.numbers import Function
from tests.support import signals

MACHINES = {"IV": MACHINE, "IV-M94": M94, "II": FORTRAN_II}
EDITORS = {"IV": FourEditor, "II": TwoEditor}
NAMES = {"ALOG": "LOG", "ALOG10": "LOG10", "ALGAMA": "LOG_GAMMA", "ABS": "HYPOT"}
OPERATORS = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide"}
# Where IBM's method is unknown: how many of 100 results agree in every bit.
AGREEING = {
    "TAN": 52, "COTAN": 59, "ARSIN": 56, "ARCOS": 71, "SINH": 98, "ERF": 52, "GAMMA": 9,
    "ALGAMA": 37, "DEXP": 32, "DLOG": 40, "DLOG10": 17, "DSIN": 17, "DCOS": 23, "DATAN": 62,
    "CSQRT": 83, "CSIN": 99, "CCOS": 96, "TANHF": 32,
}  # fmt: skip


@cache
def rows(name):
    text = Path(__file__).with_name(name).read_text(encoding="utf-8")
    return [line.split("\t") for line in text.splitlines()]


@cache
def calls():
    found = defaultdict(list)
    for system, name, given, result in rows("functions.tsv") + rows("double.tsv"):
        found[system, name].append((given, result))
    return found


@pytest.fixture(autouse=True)
def traps_are_passed():
    with signals():
        yield


def held(system, text):
    return [MACHINES[system].integers.layout.held(int(each, 8)) for each in text.split()]


def function(name):
    return Function[NAMES.get(name, name)]


def apply(system, name, words):
    single, double = (MACHINES[system].reals(size, "period") for size in (4, 8))
    if name[0] == "D":
        values = [double.halves.join(*words[at : at + 2]) for at in range(0, len(words), 2)]
        if name[1] in OPERATORS:
            return double.stored(getattr(double, OPERATORS[name[1]])(*values))
        return double.stored(double.functions[function(name[1:])](*values))
    if name == "C*C":
        (a, b, c, d), times = words, single.multiply
        return single.subtract(times(a, c), times(b, d)), single.add(times(a, d), times(b, c))
    if name in ("C/C", "CSQRT", "CEXP", "CLOG", "CSIN", "CCOS"):
        routine = single.complex_routines[function("QUOTIENT" if "/" in name else name[1:])]
        return routine(lambda operation, *operands: operation(*operands), *words)
    name = {"R**R": "POWER", "R**I": "INTEGER_POWER", "CABS": "ABS"}.get(name, name)
    if name[1] in OPERATORS:
        return (getattr(single, OPERATORS[name[1]])(*words),)
    wanted = function(name.removesuffix("F") if system == "II" else name)
    if wanted in single.functions:
        return (single.functions[wanted](*words),)
    return (single.narrow(double.functions[wanted](*map(single.widen, words))),)


@pytest.mark.parametrize(("system", "name"), calls())
def test_operators_and_functions(system, name):
    missed = [
        (given, result)
        for given, result in calls()[system, name]
        if [*apply(system, name, held(system, given))] != held(system, result)
    ]
    if name in AGREEING:
        assert 100 - len(missed) == AGREEING[name]
    else:
        assert missed == []


@pytest.mark.parametrize("system", EDITORS)
def test_input(system):
    editor = EDITORS[system](MACHINES[system].real_types["period"])
    for _, text, words in (row for row in rows("input.tsv") if row[0] == system):
        letter, kind = ("D", Kind.REAL_8) if " " in words else ("E", Kind.REAL_4)
        content = editor.convert(text.rjust(30), Field(letter, 30), 0, kind)
        assert [*from_storage(content)] == held(system, words), text


@pytest.mark.parametrize("system", EDITORS)
def test_output(system):
    editor, missed = EDITORS[system](MACHINES[system].real_types["period"]), []
    for _, words, code, printed in (row for row in rows("output.tsv") if row[0] == system):
        *scales, field = codes(scan_format(f"({code})").items)
        scale = (scales or [Control("P")])[0].amount
        kind = Kind.REAL_8 if " " in words else Kind.REAL_4
        text = editor.edit(field, scale, kind, editor.value(kind, held(system, words)))
        if f"[{text}]" != printed:
            missed.append((words, code, printed, text))
    assert missed == []
