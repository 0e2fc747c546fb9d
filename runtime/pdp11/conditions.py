"""What operations signal, and OMSI's words for it."""

from runtime.conditions import (
    DIVIDE_CHECK,
    EXPONENTIAL_RANGE,
    INTEGER_RANGE,
    LOGARITHM_DOMAIN,
    NEGATIVE_ROOT,
    OVERFLOW,
    UNDERFLOW,
)
from runtime.faults import Fault

INTEGER_DIVISION = 10
SUBSCRIPT = 11
SET_MEMBER = 12

_MESSAGES = {
    OVERFLOW: "FIS error: real overflow",
    UNDERFLOW: "FIS error: real underflow",
    DIVIDE_CHECK: "FIS error: real division by zero",
    INTEGER_DIVISION: "DEVIDE BY ZERO: the divisor of div or mod is 0",
    INTEGER_RANGE: "INTEGER ERROR: the real number is too large for trunc or round",
    LOGARITHM_DOMAIN: "LOG OF NEGATIVE: the argument is not above zero",
    NEGATIVE_ROOT: "SQRT OF NEGATIVE",
    EXPONENTIAL_RANGE: "EXP OVERFLOW",
    SUBSCRIPT: "ARRAY BOUNDS ERROR: subscript {} is outside {}..{}",
    SET_MEMBER: "BAD SET EXPRESSION: member {} is outside {}..{}",
}


def with_bounds(value: int, low: int, high: int) -> int:
    """Three 16-bit integers as the one operand of a signal."""
    return (value & 0xFFFF) << 32 | (low & 0xFFFF) << 16 | high & 0xFFFF


def fault(code: int, operand: int) -> Fault:
    numbers = ((operand >> shift & 0xFFFF ^ 0x8000) - 0x8000 for shift in (32, 16, 0))
    return Fault(_MESSAGES[code].format(*numbers))


def no_memory(reason: str) -> Fault:
    return Fault(f"NOT ENOUGH AVAILABLE MEMORY: {reason}")


def no_file(reason: str) -> Fault:
    return Fault(f"No room on device or file not found: {reason}")


def end_of_file(name: str) -> Fault:
    return Fault(f"END OF FILE ON DEVICE: there is no more to read from {name}")
