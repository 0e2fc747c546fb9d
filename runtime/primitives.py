"""The steps that operations need and that plain Python cannot express in a form numba compiles.

An *operation* is a module-level function in `runtime` that the IR applies to words. It is written
once: the interpreter calls it, and numba compiles it with everything that it calls. So it keeps to
this subset:

- Parameters and result are annotated `int`, `float` or `bool`; all are passed by position, none
  has a default. What the IR itself passes and receives is `int`.
- Every integer, intermediate ones too, fits in 64 signed bits, and shifts are by 0 to 63.
  Compiled code wraps where Python would grow.
- It uses operators, `if`, `while`, `for` over `range`, `abs`, `min`, `max`, `int`, `float`, `len`,
  `math` functions, module-level numbers and tuples of them, and other operations by bare name.
- A local variable keeps one type. Nothing raises (test a divisor first) and nothing recurses.

Each step here has a native twin in `transpile.native.intrinsics`.
"""

import math
import struct
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

_Operation = TypeVar("_Operation", bound=Callable[..., object])

# A context variable, so that operations need no job argument and threads keep their runs apart.
condition_handler: ContextVar[Callable[[int, int], None]] = ContextVar("condition_handler")

_INT64, _DOUBLE = struct.Struct("=q"), struct.Struct("=d")
_UINT32, _SINGLE = struct.Struct("=I"), struct.Struct("=f")


def rare(operation: _Operation) -> _Operation:
    """Marks an operation that is seldom reached, so that compiled code keeps it out of line."""
    vars(operation)["placement"] = "cold noinline"
    return operation


def inline(operation: _Operation) -> _Operation:
    """Marks a part of a hot operation, so that compiled code has a copy of it for each use."""
    vars(operation)["placement"] = "alwaysinline"
    return operation


def signal(code: int, operand: int) -> None:
    """Report an exceptional condition to the running job's `System.condition`.

    That either ends the run or returns. The operation must go on safely to a fix-up value in both
    cases: compiled code learns that the run has ended only when it next calls the host.
    """
    condition_handler.get()(code, operand)


def bit_length(magnitude: int) -> int:
    """The number of significant bits of an integer that is not negative."""
    return magnitude.bit_length()


def high_product(a: int, b: int) -> int:
    """The bits from 64 up of the product of two integers that are not negative."""
    return a * b >> 64


def low_product(a: int, b: int) -> int:
    """The low 64 bits of a product, as a signed integer."""
    return (a * b + (1 << 63)) % (1 << 64) - (1 << 63)


def quotient(dividend: int, divisor: int) -> int:
    """`dividend // divisor` for dividend >= 0 and divisor > 0, compiled to one instruction."""
    return dividend // divisor


def fraction_quotient(dividend: int, divisor: int) -> int:
    """The same, for a quotient below 2**50 and a divisor below 2**62.

    It is compiled to divide in floating point, which many processors do four times as fast.
    """
    return dividend // divisor


def double_from_bits(bits: int) -> float:
    value: float = _DOUBLE.unpack(_INT64.pack(bits))[0]
    return value


def bits_from_double(value: float) -> int:
    """The binary64 encoding, as a signed integer."""
    bits: int = _INT64.unpack(_DOUBLE.pack(value))[0]
    return bits


def single_from_bits(bits: int) -> float:
    """The value of the binary32 number in the low 32 bits."""
    value: float = _SINGLE.unpack(_UINT32.pack(bits & 0xFFFFFFFF))[0]
    return value


def bits_from_single(value: float) -> int:
    """Round to binary32 and give the encoding, as an unsigned integer."""
    try:
        packed = _SINGLE.pack(value)
    except OverflowError:
        packed = _SINGLE.pack(math.copysign(math.inf, value))
    bits: int = _UINT32.unpack(packed)[0]
    return bits
