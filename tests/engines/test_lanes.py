"""As machine code, each recipe gives its operation's word or raises its flag, and seldom that."""

import ctypes
import random
from array import array

import pytest

from runtime import ieee
from runtime.ibm704 import floating as ibm704
from runtime.lanes import binary, hexadecimal, kev11, octal
from runtime.lanes.recipes import recipe_for
from runtime.primitives import condition_handler
from runtime.s360 import floating as s360
from transpile.direct.assembly import Assembly
from transpile.direct.lanes import LaneWriter, given
from transpile.native.loader import new_engine

LANES = 8
OPERATIONS = [each for home in (hexadecimal, octal, kev11, binary) for each in home.RECIPES]


def shape_of(operation):
    """The bits of the word, of the fraction and of a digit; none if the first bit is hidden."""
    is_single = operation.__name__[0] == "f" or operation is s360.widen
    if operation in hexadecimal.RECIPES:
        return (32, 24, 4) if is_single else (64, 56, 4)
    if operation in octal.RECIPES:
        return 36, 27, 1
    return (32, 23, 0) if is_single else (64, 52, 0)


def hard_word(pick, shape, exponent):
    """Normalised, with runs of ones and zeros, which is where a recipe would go wrong."""
    width, places, digit = shape
    cut, bits = pick.randrange(places), pick.getrandbits(places)
    bits = pick.choice([bits, bits | (1 << cut) - 1, bits >> cut << cut, bits | -1 << cut, cut])
    bits = bits % (1 << places) >> pick.randrange(digit or 1)
    bits |= bool(digit and not bits >> places - digit) << places - digit
    return (
        pick.getrandbits(1) << width - 1 | (exponent + (1 << width - places - 2)) << places | bits
    )


def compiled(operation, kind):
    out = Assembly(0, mirrored=False)
    out.block = "%0"
    vectors, wide = LaneWriter(out, LANES), f"<{LANES} x i64>"
    loaded = [given("i64", out.let(f"load {wide}, ptr %{name}, align 8")) for name in "ab"]
    operands = [each if kind == "i64" else each.to(kind) for each in loaded]
    word, flag = recipe_for(operation)(*operands[: operation.__code__.co_argcount])
    for name, lane in ("a", word), ("b", word < word if flag is None else flag):
        whole = lane if lane.kind == "i64" else lane.to("i64")
        out.do(f"store {vectors.typed(whole)}, ptr %{name}, align 8")
    out.end("ret void")
    engine = new_engine(out.text("define void @lanes(ptr %a, ptr %b)"))
    engine.finalize_object()
    kinds = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p)
    return engine, kinds(engine.get_function_address("lanes"))


def flags_raised(operation, function, pairs):
    signals, raised = [], 0
    token = condition_handler.set(lambda *condition: signals.append(condition))
    for start in range(0, len(pairs), LANES):
        chunk = pairs[start : start + LANES]
        words, flags = (array("Q", side) for side in zip(*chunk, strict=True))
        function(words.buffer_info()[0], flags.buffer_info()[0])
        for pair, word, flag in zip(chunk, words, flags, strict=True):
            signals.clear()
            operands = [(each ^ 1 << 63) - (1 << 63) for each in pair]
            wanted = operation(*operands[: operation.__code__.co_argcount]) % (1 << 64)
            assert flag or (word, signals) == (wanted, []), [*map(hex, pair)]
            raised += flag
    condition_handler.reset(token)
    return raised


@pytest.mark.parametrize("operation", OPERATIONS, ids=lambda op: f"{op.__module__}.{op.__name__}")
def test_a_recipe_agrees_with_its_operation(operation):
    pick, shape = random.Random(1), shape_of(operation)
    width, places, digit = shape
    _engine, function = compiled(operation, "i32" if width == 32 else "i64")
    spreads = [pick.choice([0, 1, 4, 30 // (digit or 1)]) for _ in range(800)]
    usual = [[hard_word(pick, shape, pick.randint(-n, n)) for _ in "ab"] for n in spreads]
    assert flags_raised(operation, function, usual) == 0

    def any_word():
        edge = 1 << width - places - 2
        exponent = pick.choice([-edge, 1 - edge, edge - 1, edge - 2, -1, 0, 1])
        word = pick.choice([hard_word(pick, shape, exponent), pick.getrandbits(width)])
        return word & pick.choice([-1, -1, -1, 1 << width - 1, ~(0xFF << places - 8), -1 << places])

    assert flags_raised(operation, function, [[any_word(), any_word()] for _ in range(800)]) < 800


def test_an_operation_with_no_recipe_has_none():
    assert [recipe_for(each) for each in (ieee.dsqrt, ibm704.fcompare, hard_word)] == [None] * 3
