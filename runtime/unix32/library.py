"""The REAL*4 functions whose last bit, in glibc 2.36, is often not the correctly rounded one.

These follow its methods: Sun's for the arc tangents, and Arm's for the rest.
"""

import math

from runtime.ieee import datan2, dcos, dlog, dsin, narrow, widen
from runtime.primitives import bits_from_single, single_from_bits

_PI, _PI_LOW = 3.1415927410125732, -8.742277657347586e-08
# The arc tangents of 1/2, 1, 3/2 and infinity, each in two parts.
_ANGLES = (4.6364760399e-01, 7.8539812565e-01, 9.8279368877e-01, 1.5707962513e00)
_ANGLES_LOW = (5.0121582440e-09, 3.7748947079e-08, 3.4473217170e-08, 7.5497894159e-08)
_ATAN_EVEN = (1.6285819933e-02, 4.9768779427e-02, 6.6610731184e-02, 9.0908870101e-02,
              1.4285714924e-01, 3.3333334327e-01)  # fmt: skip
_ATAN_ODD = (-3.6531571299e-02, -5.8335702866e-02, -7.6918758452e-02, -1.1111110449e-01,
             -2.0000000298e-01)  # fmt: skip


def _hexadecimal(text: str) -> tuple[float, ...]:
    return tuple(map(float.fromhex, text.split()))


_SINE = _hexadecimal("-1.555545995a603p-3 1.1107605230bc4p-7 -1.994eb3774cf24p-13")
_COSINE = _hexadecimal(
    "-1.ffffffd0c621cp-2 1.55553e1068f19p-5 -1.6c087e89a359dp-10 1.99343027bf8c3p-16"
)
_LOGARITHM = _hexadecimal("-1.ffffef20a4123p-2 1.5575b0be00b6ap-2 -1.00ea348b88334p-2")
# For each sixteenth of the range from about 0.7 to 1.4, the reciprocal of a point in it.
_RECIPROCALS = _hexadecimal(
    """1.661ec79f8f3be 1.571ed4aaf883d 1.49539f0f010b 1.3c995b0b80385 1.30d190c8864a5
    1.25e227b0b8ea 1.1bb4a4a1a343f 1.12358f08ae5ba 1.0953f419900a7 1 1.e608cfd9a47acp-1
    1.ca4b31f026aap-1 1.b2036576afce6p-1 1.9c2d163a1aa2dp-1 1.886e6037841edp-1 1.767dcf5534862p-1"""
)
_START_OF_RANGE = 0x3F330000
_QUICKLY_REDUCED = 120.0


def _single(x: float) -> float:
    return single_from_bits(bits_from_single(x))


def _arc_tangent(x: float) -> float:
    """Of a number that is not negative. Each step is rounded to single precision."""
    if x >= 2.0**25:
        return _single(_single(_ANGLES[3]) + _single(_ANGLES_LOW[3]))
    point = -1 + int(x >= 0.4375) + int(x >= 0.6875) + int(x >= 1.1875) + int(x >= 2.4375)
    if point == 0:
        x = _single(_single(2 * x - 1) / _single(2 + x))
    elif point == 1:
        x = _single(_single(x - 1) / _single(x + 1))
    elif point == 2:
        x = _single(_single(x - 1.5) / _single(1 + _single(1.5 * x)))
    elif point == 3:
        x = _single(-1 / x)
    square = _single(x * x)
    fourth, even, odd = _single(square * square), 0.0, 0.0
    for index in range(len(_ATAN_EVEN)):
        even = _single(_single(even * fourth) + _single(_ATAN_EVEN[index]))
    for index in range(len(_ATAN_ODD)):
        odd = _single(_single(odd * fourth) + _single(_ATAN_ODD[index]))
    rest = _single(x * _single(_single(square * even) + _single(fourth * odd)))
    if point < 0:
        return _single(x - rest)
    low = _single(_single(rest - _single(_ANGLES_LOW[point])) - x)
    return _single(_single(_ANGLES[point]) - low)


def atan(a: int) -> int:
    x = single_from_bits(a)
    return bits_from_single(math.copysign(_arc_tangent(abs(x)), x)) if x == x else a


def atan2(a: int, b: int) -> int:
    y, x = single_from_bits(a), single_from_bits(b)
    if x == 0 or not 1e-15 < abs(y / x) < 1e15:
        return narrow(datan2(widen(a), widen(b)))
    angle = _arc_tangent(_single(abs(y / x)))
    if x < 0:
        angle = _single(_PI - _single(angle - _PI_LOW))
    return bits_from_single(math.copysign(angle, y))


def _sine(x: float, quarters: int) -> int:
    """Of an angle plus so many right angles."""
    turns = math.floor(x * (2 / math.pi) + 0.5) if abs(x) >= 0.75 else 0
    x, quarter = x - turns * (math.pi / 2), turns + quarters
    s = x * x
    if quarter & 1:
        value = 1 + s * (_COSINE[0] + s * (_COSINE[1] + s * (_COSINE[2] + s * _COSINE[3])))
    else:
        value = x + x * s * (_SINE[0] + s * (_SINE[1] + s * _SINE[2]))
    return bits_from_single(-value if quarter & 2 else value)


def sin(a: int) -> int:
    x = single_from_bits(a)
    return _sine(x, 0) if 0 < abs(x) < _QUICKLY_REDUCED else narrow(dsin(widen(a)))


def cos(a: int) -> int:
    x = single_from_bits(a)
    return _sine(x, 1) if abs(x) < _QUICKLY_REDUCED else narrow(dcos(widen(a)))


def log(a: int) -> int:
    if not 0x00800000 <= a < 0x7F800000:
        return narrow(dlog(widen(a)))
    power, reciprocal = a - _START_OF_RANGE >> 23, _RECIPROCALS[a - _START_OF_RANGE >> 19 & 15]
    r = single_from_bits(a - (power << 23)) * reciprocal - 1
    rest = r + r * r * (_LOGARITHM[0] + r * (_LOGARITHM[1] + r * _LOGARITHM[2]))
    return bits_from_single(power * math.log(2.0) - math.log(reciprocal) + rest)
