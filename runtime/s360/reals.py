"""REAL*4 and REAL*8, in the machine's arithmetic and in IEEE's."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from runtime import ieee
from runtime.numbers import Function, Layout, Operation, Reals
from runtime.s360 import conversion, decimals, floating, integers
from runtime.s360.library import complex_numbers, long, short
from runtime.s360.words import LONG, SHORT
from runtime.system import Arithmetic

RealTypes = Mapping[int, Reals]
"""By size in bytes."""

_FUNCTIONS: Mapping[Function, tuple[Operation, Operation]] = {
    Function.TRUNC: (conversion.ftrunc, conversion.dtrunc),
    Function.MOD: (short.fmod, long.dmod),
    Function.SIGN: (short.fsign, long.dsign),
    Function.POWER: (short.fpow, long.dpow),
    Function.INTEGER_POWER: (short.fpowi, long.dpowi),
    Function.SQRT: (short.fsqrt, long.dsqrt),
    Function.HYPOT: (complex_numbers.fhypot, complex_numbers.dhypot),
    Function.COMPLEX_BASE: (complex_numbers.fcomplex_base, complex_numbers.dcomplex_base),
    Function.EXP: (short.fexp, long.dexp),
    Function.LOG: (short.flog, long.dlog),
    Function.LOG10: (short.flog10, long.dlog10),
    Function.SIN: (short.fsin, long.dsin),
    Function.COS: (short.fcos, long.dcos),
    Function.TAN: (short.ftan, long.dtan),
    Function.COTAN: (short.fcotan, long.dcotan),
    Function.ARSIN: (short.farsin, long.darsin),
    Function.ARCOS: (short.farcos, long.darcos),
    Function.ATAN: (short.fatan, long.datan),
    Function.ATAN2: (short.fatan2, long.datan2),
    Function.SINH: (short.fsinh, long.dsinh),
    Function.COSH: (short.fcosh, long.dcosh),
    Function.TANH: (short.ftanh, long.dtanh),
    Function.ERF: (short.ferf, long.derf),
    Function.ERFC: (short.ferfc, long.derfc),
    Function.GAMMA: (short.fgamma, long.dgamma),
    Function.LOG_GAMMA: (short.flgamma, long.dlgamma),
}

_SHORT = Reals(
    cell=SHORT,
    layout=Layout(32, "hex", 7, base=16),
    literal=partial(decimals.from_decimal, 4),
    read=partial(decimals.from_decimal, 4),
    add=floating.fadd,
    subtract=floating.fsub,
    multiply=floating.fmul,
    divide=floating.fdiv,
    negate=integers.fneg,
    absolute=integers.fabs,
    compare=floating.fcompare,
    from_integer=conversion.ffloat,
    to_integer=conversion.ffix,
    functions={function: pair[0] for function, pair in _FUNCTIONS.items()},
    complex_routines=complex_numbers.SHORT_ROUTINES,
    difference_sign=floating.fsub_sign,
    widen=floating.widen,
    narrow=floating.narrow,
)

_LONG = Reals(
    cell=LONG,
    layout=Layout(64, "hex", 7, base=16),
    literal=partial(decimals.from_decimal, 8),
    read=partial(decimals.from_decimal, 8),
    add=floating.dadd,
    subtract=floating.dsub,
    multiply=floating.dmul,
    divide=floating.ddiv,
    negate=integers.dneg,
    absolute=integers.dabs,
    compare=floating.dcompare,
    from_integer=conversion.dfloat,
    to_integer=conversion.dfix,
    functions={function: pair[1] for function, pair in _FUNCTIONS.items()},
    complex_routines=complex_numbers.LONG_ROUTINES,
    difference_sign=floating.dsub_sign,
)

REALS: Mapping[Arithmetic, RealTypes] = {
    "period": {4: _SHORT, 8: _LONG},
    "ieee": {4: replace(ieee.BINARY32, cell=SHORT), 8: replace(ieee.BINARY64, cell=LONG)},
}
