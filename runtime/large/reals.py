"""The machine's reals, which are binary64 in either arithmetic."""

from dataclasses import replace

from runtime.ieee import TRAPPING_BINARY64
from runtime.large import integers
from runtime.numbers import Function

REAL = replace(
    TRAPPING_BINARY64,
    to_integer=integers.trunc,
    functions={**TRAPPING_BINARY64.functions, Function.ROUND: integers.nearest},
)
