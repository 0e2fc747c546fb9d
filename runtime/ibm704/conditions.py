"""The codes that only this machine's operations give to `signal`."""

from runtime.conditions import ARC_DOMAIN as ARC_DOMAIN
from runtime.conditions import DIVIDE_CHECK as DIVIDE_CHECK
from runtime.conditions import EXPONENTIAL_RANGE as EXPONENTIAL_RANGE
from runtime.conditions import LOGARITHM_DOMAIN as LOGARITHM_DOMAIN
from runtime.conditions import NEGATIVE_BASE as NEGATIVE_BASE
from runtime.conditions import NEGATIVE_ROOT as NEGATIVE_ROOT
from runtime.conditions import OVERFLOW as OVERFLOW
from runtime.conditions import UNDERFLOW as UNDERFLOW

LIST_FULL = 10
"""The operand is the limit, 0 if no list has been set."""
LIST_EMPTY = 11
NO_DIMENSION_VECTOR = 12
