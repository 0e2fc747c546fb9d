"""REAL*4 and REAL*8, in the machine's arithmetic and in IEEE's."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from runtime import ieee
from runtime.numbers import Function, Layout, Operation, Reals
from runtime.s360 import conversion, decimals, floating, integers, library
from runtime.s360.words import LONG, SHORT
from runtime.system import Arithmetic

RealTypes = Mapping[int, Reals]
"""By size in bytes."""

_FUNCTIONS: Mapping[Function, tuple[Operation, Operation]] = {
    Function.TRUNC: (conversion.ftrunc, conversion.dtrunc),
    Function.MOD: (library.fmod, library.dmod),
    Function.SIGN: (library.fsign, library.dsign),
    Function.POWER: (library.fpow, library.dpow),
    Function.INTEGER_POWER: (library.fpowi, library.dpowi),
    Function.SQRT: (library.fsqrt, library.dsqrt),
    Function.HYPOT: (library.fhypot, library.dhypot),
    Function.EXP: (library.fexp, library.dexp),
    Function.LOG: (library.flog, library.dlog),
    Function.LOG10: (library.flog10, library.dlog10),
    Function.SIN: (library.fsin, library.dsin),
    Function.COS: (library.fcos, library.dcos),
    Function.TAN: (library.ftan, library.dtan),
    Function.COTAN: (library.fcotan, library.dcotan),
    Function.ARSIN: (library.farsin, library.darsin),
    Function.ARCOS: (library.farcos, library.darcos),
    Function.ATAN: (library.fatan, library.datan),
    Function.ATAN2: (library.fatan2, library.datan2),
    Function.SINH: (library.fsinh, library.dsinh),
    Function.COSH: (library.fcosh, library.dcosh),
    Function.TANH: (library.ftanh, library.dtanh),
    Function.ERF: (library.ferf, library.derf),
    Function.ERFC: (library.ferfc, library.derfc),
    Function.GAMMA: (library.fgamma, library.dgamma),
    Function.LOG_GAMMA: (library.flgamma, library.dlgamma),
}

_SHORT = Reals(
    cell=SHORT,
    layout=Layout(32, "hex", 7, base=16),
    literal=partial(decimals.truncated, 4),
    read=partial(decimals.truncated, 4),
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
    difference_sign=floating.fsub_sign,
    widen=floating.widen,
    narrow=floating.narrow,
)

_LONG = Reals(
    cell=LONG,
    layout=Layout(64, "hex", 7, base=16),
    literal=partial(decimals.truncated, 8),
    read=partial(decimals.truncated, 8),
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
    difference_sign=floating.dsub_sign,
)

REALS: Mapping[Arithmetic, RealTypes] = {
    "period": {4: _SHORT, 8: _LONG},
    "ieee": {4: replace(ieee.BINARY32, cell=SHORT), 8: replace(ieee.BINARY64, cell=LONG)},
}
