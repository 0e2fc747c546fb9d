"""A machine's kinds of number: how each lies in a word, and the operations on it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal, NamedTuple

from runtime.memory import Cell

Operation = Callable[..., int]
"""A function on words, in the subset of Python that `runtime.primitives` describes."""

FromDecimal = Callable[[bool, int, int], int]
"""The word for a sign (true if minus), digits and a power of ten. It may raise `OverflowError`."""

Word = Any
"""A word, or whatever stands for one in the code that is being made."""

Step = Callable[..., Word]
"""Applies an operation, once, to words and plain integers."""

ComplexRoutine = Callable[..., tuple[Word, Word]]
"""Takes a `Step` and the operands' parts, and gives the result's. Its steps are always the same."""

Exact = tuple[bool, int, int]
"""Whether the sign is minus, then m and e of the magnitude m * 2**e."""


class Function(StrEnum):
    """The library's functions. A machine has those that its compilers called."""

    SQUARE = "square"
    TRUNC = "trunc"
    """The whole part, as a real."""
    ROUND = "round"
    """The nearest integer, as an integer."""
    MOD = "mod"
    REMAINDER = "remainder"
    """MOD as the divide instruction leaves it, which differs only when the division fails."""
    SIGN = "sign"
    POWER = "pow"
    INTEGER_POWER = "powi"
    QUOTIENT = "quotient"
    """Of two complex numbers."""
    COMPLEX_BASE = "complex_base"
    """Of a complex base's parts and an integer exponent: 0 if the base is zero, otherwise 1."""
    SQRT = "sqrt"
    HYPOT = "hypot"
    EXP = "exp"
    EXP10 = "exp10"
    LOG = "log"
    LOG10 = "log10"
    SIN = "sin"
    COS = "cos"
    TAN = "tan"
    COTAN = "cotan"
    ARSIN = "arsin"
    ARCOS = "arcos"
    ATAN = "atan"
    ATAN2 = "atan2"
    SINH = "sinh"
    COSH = "cosh"
    TANH = "tanh"
    ERF = "erf"
    ERFC = "erfc"
    GAMMA = "gamma"
    LOG_GAMMA = "lgamma"


class Layout(NamedTuple):
    """How a word is divided into sign, exponent and fraction."""

    width: int
    radix: Literal["octal", "hex"]
    exponent_bits: int = 0
    """Zero for an integer."""
    base: Literal[2, 16] = 2
    style: Literal["plain", "hidden bit", "ieee", "complement"] = "plain"
    tail: int = 0
    """The bits of a second word's fraction, which a value carries above the first word."""
    turn: int = 0
    """The places by which the bits after the sign are held rotated to the right."""

    def held(self, word: int) -> int:
        """A word as storage and the operations have it."""
        return self._rotated(word, self.turn) if self.turn else word

    def written(self, word: int) -> int:
        """The reverse: as the machine's own dump would show it."""
        return self._rotated(word, self.width - 1 - self.turn) if self.turn else word

    def _rotated(self, word: int, places: int) -> int:
        sign = 1 << self.width - 1
        bits = word & sign - 1
        return word & sign | (bits << self.width - 1 | bits) >> places & sign - 1

    def exact(self, word: int) -> Exact | str:
        """The value of a real, or the name of what is no number."""
        width, _, exponent_bits, base, style, tail, _ = self
        word = self.written(word)
        places, bias = width - 1 - exponent_bits, 1 << exponent_bits - 1
        negative = word >> width - 1 & 1 == 1
        exponent, fraction = word >> places & 2 * bias - 1, word & (1 << places) - 1
        if style == "plain":
            fraction, places = fraction << tail | word >> width & (1 << tail) - 1, places + tail
            return negative, fraction, (exponent - bias) * (4 if base == 16 else 1) - places
        if style == "hidden bit":
            return negative, exponent and fraction | 1 << places, exponent - bias - places - 1
        if exponent == 2 * bias - 1:
            return "NaN" if fraction else "-Inf" if negative else "Inf"
        return negative, fraction | bool(exponent) << places, (exponent or 1) - bias + 1 - places


class Halves(NamedTuple):
    """How a real that is one value lies in two cells, the high word first."""

    join: Operation
    high: Operation
    low: Operation


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reals:
    """The reals of one size, in one arithmetic."""

    cell: Cell
    layout: Layout
    literal: FromDecimal
    """As the compiler converted a constant."""
    read: FromDecimal
    """As the library converted a field of input."""
    add: Operation
    subtract: Operation
    multiply: Operation
    divide: Operation
    negate: Operation
    absolute: Operation
    compare: Operation
    """Below, at or above zero as a is below, at or above b. A NaN counts as above."""
    from_integer: Operation
    to_integer: Operation
    functions: Mapping[Function, Operation]
    """One that single precision lacks is that of double precision, widened and narrowed."""
    complex_routines: Mapping[Function, ComplexRoutine] = field(default_factory=dict)
    """For a function that is not here, the textbook formula serves."""
    difference_sign: Operation | None = None
    """An integer with the sign of a - b, if there is a quicker way than to subtract and compare."""
    widen: Operation | None = None
    """From single precision to double, on a machine that has both."""
    narrow: Operation | None = None
    has_nans: bool = False
    exp_limit: int | None = None
    """The largest argument of EXP, where a program can ask to be told of a larger."""
    halves: Halves | None = None

    @property
    def size(self) -> int:
        """In bytes of storage."""
        return self.cell.size * (2 if self.halves else 1)

    def stored(self, value: int) -> tuple[int, ...]:
        """What its cells hold."""
        return (self.halves.high(value), self.halves.low(value)) if self.halves else (value,)


class Integers(NamedTuple):
    """Full-word integers, which are the same in either arithmetic."""

    layout: Layout
    divide: Operation
    absolute: Operation
    functions: Mapping[Function, Operation]
    wrap: Operation | None = None
    """In two's complement the host adds, subtracts and multiplies, and this keeps the low bits."""
    add: Operation | None = None
    """These three are for a sign and a magnitude, which the host's operators would spoil."""
    subtract: Operation | None = None
    multiply: Operation | None = None
    signed: Operation | None = None
    """Likewise: a word as a host integer."""

    def literal(self, value: int) -> int:
        """The word for a number. Raises `OverflowError` if there is none."""
        sign = 1 << self.layout.width - 1
        complement = self.layout.style == "complement"
        if not -sign - complement < value < sign:
            raise OverflowError
        return value if complement or value >= 0 else sign | -value
