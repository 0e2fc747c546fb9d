"""The names and arguments of the library's routines."""

from typing import NamedTuple

from languages.mad import slip
from runtime.ibm704.words import Mode
from runtime.numbers import Function

FUNCTIONS = {
    "SQRT.": Function.SQRT,
    "ELOG.": Function.LOG,
    "LOG.": Function.LOG,
    "EXP.": Function.EXP,
    "SIN.": Function.SIN,
    "COS.": Function.COS,
    "TAN.": Function.TAN,
    "COT.": Function.COTAN,
    "ATAN.": Function.ATAN,
    "ASIN.": Function.ARSIN,
    "ARCSIN.": Function.ARSIN,
    "ACOS.": Function.ARCOS,
    "ARCCOS.": Function.ARCOS,
    "TANH.": Function.TANH,
    "ERF.": Function.ERF,
}
"""Each is an operation on one floating argument. A label may follow, for a bad argument."""


class Signature(NamedTuple):
    fewest: int
    modes: tuple[Mode | None, ...]
    """Of all the arguments that may be given; None takes any."""
    arrays: tuple[int, ...] = ()
    """The places of the arguments that are vectors."""


_FLOATING, _INTEGER, _LABEL = Mode.FLOATING_POINT, Mode.INTEGER, Mode.STATEMENT_LABEL

_FUNCTION_SIGNATURE = Signature(1, (_FLOATING, _LABEL))

PROCEDURES = {
    "SYSTEM.": Signature(0, (None,)),
    "EXIT.": Signature(0, (None,)),
    "ERROR.": Signature(0, (None,)),
    "SETEOF.": Signature(1, (_LABEL, _INTEGER)),
    "SETETT.": Signature(1, (_LABEL, _INTEGER)),
    "SETERR.": Signature(1, (_LABEL, _INTEGER, _INTEGER)),
    "SYMM.": Signature(3, (None, _INTEGER, _INTEGER)),
    "TRANSP.": Signature(3, (None, _INTEGER, _INTEGER)),
    "PLOT1.": Signature(5, (_INTEGER, _INTEGER, _INTEGER, _INTEGER, _INTEGER), arrays=(0,)),
    "PLOT2.": Signature(5, (None, _FLOATING, _FLOATING, _FLOATING, _FLOATING), arrays=(0,)),
    "PLOT3.": Signature(4, (None, _FLOATING, _FLOATING, _INTEGER), arrays=(1, 2)),
    "PLOT4.": Signature(2, (_INTEGER, None), arrays=(1,)),
}

CATCHERS = {"SETEOF.": "at_end_of_file", "SETETT.": "at_end_of_tape", "SETERR.": "at_error"}
"""The procedures that catch a fault of input or output, and their services."""

STORAGE_FUNCTIONS = ("SYMM.", "TRANSP.")
WITH_LISTS = frozenset(("ZERO.", "SPRAY.", "SETDIM."))

NAMES = frozenset((*FUNCTIONS, *PROCEDURES, *WITH_LISTS))


def signature(name: str) -> Signature:
    if name in slip.ARGUMENT_COUNTS:
        count = slip.ARGUMENT_COUNTS[name]
        return Signature(count, (None,) * count, arrays=(0,) if name == "PRNTP." else ())
    return PROCEDURES.get(name, _FUNCTION_SIGNATURE)
