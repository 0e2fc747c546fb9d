"""Codes for `signal` that machines share. Each `System` has its own words for them.

A machine numbers its further conditions from 10 up.
"""

OVERFLOW = 1
UNDERFLOW = 2
DIVIDE_CHECK = 3
NEGATIVE_ROOT = 4
LOGARITHM_DOMAIN = 5
EXPONENTIAL_RANGE = 6
NEGATIVE_BASE = 7
ARC_DOMAIN = 8
INTEGER_RANGE = 9
