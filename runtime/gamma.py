"""The gamma function on doubles.

CPython's `math.gamma` is its own and compiled code's is the C library's. They differ in the last
bits, and every engine must print the same.
"""

import math

_STIRLING_FROM = 12.0
_ROOT_TWO_PI = 2.5066282746310007
# B(2n) / (2n (2n - 1)), the highest order first.
_STIRLING = (1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12)


def _stirling_series(x: float) -> float:
    total = 0.0
    for n in range(7):
        total = total / x / x + _STIRLING[n]
    return total / x


def gamma(x: float) -> float:
    """For 0 < x < 171.6."""
    product = 1.0
    if x == float(int(x)):
        for factor in range(2, int(x)):
            product *= float(factor)
        return product
    steps = 0.0
    while x + steps < _STIRLING_FROM:
        product *= x + steps
        steps += 1.0
    y = x + steps
    lost = x - (y - steps)
    half_power = math.pow(y, y / 2.0 - 0.25)
    series = math.exp(_stirling_series(y) + lost * math.log(y))
    return half_power * math.exp(-y) * half_power * _ROOT_TWO_PI * series / product


def log_gamma(x: float) -> float:
    """For x > 0."""
    if x < _STIRLING_FROM:
        return math.log(gamma(x))
    return (x - 0.5) * (math.log(x) - 1.0) + (math.log(_ROOT_TWO_PI) - 0.5 + _stirling_series(x))
