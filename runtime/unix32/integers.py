"""Where gfortran's integers part from the 360's."""

from runtime.s360.integers import ipow


def power(base: int, exponent: int) -> int:
    return ipow(base, exponent) if exponent else 1
