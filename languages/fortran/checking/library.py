"""The names in FORTRAN IV's library, and the types that each fixes."""

from functools import cache
from typing import NamedTuple

from languages.fortran.types import Type
from runtime.numbers import Function

_TYPES = {
    "H": Type.INTEGER_2,
    "I": Type.INTEGER_4,
    "R": Type.REAL_4,
    "D": Type.REAL_8,
    "C": Type.COMPLEX_8,
    "Z": Type.COMPLEX_16,
}

# An action, its number of arguments (0 for two or more), and its names, each with the type of its
# arguments and that of its result. Those that end in F are FORTRAN II's.
_FUNCTIONS = """
abs     1  IABS:II ABS:RR DABS:DD CABS:CR CDABS:ZD ABSF:RR XABSF:II
trunc   1  AINT:RR DINT:DD INTF:RR
convert 1  INT:RI IFIX:RI HFIX:RH IDINT:DI FLOAT:IR DFLOAT:ID SNGL:DR DBLE:RD REAL:CR DREAL:ZD
convert 1  XINTF:RI XFIXF:RI FLOATF:IR
mod     2  MOD:II AMOD:RR DMOD:DD MODF:RR XMODF:II
sign    2  ISIGN:II SIGN:RR DSIGN:DD SIGNF:RR XSIGNF:II
dim     2  IDIM:II DIM:RR DDIM:DD DIMF:RR XDIMF:II
max     0  MAX0:II AMAX0:IR MAX1:RI AMAX1:RR DMAX1:DD XMAX0F:II MAX0F:IR XMAX1F:RI MAX1F:RR
min     0  MIN0:II AMIN0:IR MIN1:RI AMIN1:RR DMIN1:DD XMIN0F:II MIN0F:IR XMIN1F:RI MIN1F:RR
imag    1  AIMAG:CR DIMAG:ZD
cmplx   2  CMPLX:RC DCMPLX:DZ
conjg   1  CONJG:CC DCONJG:ZZ
sqrt    1  SQRT:RR DSQRT:DD CSQRT:CC CDSQRT:ZZ SQRTF:RR
exp     1  EXP:RR DEXP:DD CEXP:CC CDEXP:ZZ EXPF:RR
log     1  ALOG:RR DLOG:DD CLOG:CC CDLOG:ZZ LOGF:RR
log10   1  ALOG10:RR DLOG10:DD LOG10F:RR
sin     1  SIN:RR DSIN:DD CSIN:CC CDSIN:ZZ SINF:RR
cos     1  COS:RR DCOS:DD CCOS:CC CDCOS:ZZ COSF:RR
tan     1  TAN:RR DTAN:DD TANF:RR
cotan   1  COTAN:RR DCOTAN:DD
atan    1  ATAN:RR DATAN:DD ATANF:RR
atan2   2  ATAN2:RR DATAN2:DD
arsin   1  ARSIN:RR DARSIN:DD ASIN:RR DASIN:DD ASINF:RR
arcos   1  ARCOS:RR DARCOS:DD ACOS:RR DACOS:DD ACOSF:RR
sinh    1  SINH:RR DSINH:DD
cosh    1  COSH:RR DCOSH:DD
tanh    1  TANH:RR DTANH:DD TANHF:RR
erf     1  ERF:RR DERF:DD
erfc    1  ERFC:RR DERFC:DD
gamma   1  GAMMA:RR DGAMMA:DD
lgamma  1  ALGAMA:RR DLGAMA:DD
"""

SUBROUTINES = frozenset({"EXIT", "DUMP", "PDUMP", "SLITE", "SLITET", "OVERFL", "DVCHK", "ERRSET"})


class LibraryFunction(NamedTuple):
    action: Function | str
    arity: int
    argument: Type
    result: Type

    def takes(self, count: int) -> bool:
        return count == self.arity if self.arity else count >= 2


@cache
def functions() -> dict[str, LibraryFunction]:
    known: dict[str, Function] = {each.value: each for each in Function}
    return {
        name[:-3]: LibraryFunction(
            known.get(action, action), int(arity), _TYPES[name[-2]], _TYPES[name[-1]]
        )
        for action, arity, *names in map(str.split, _FUNCTIONS.strip().splitlines())
        for name in names
    }


def namesake(function: LibraryFunction, argument: Type) -> str | None:
    """The function that does the same for another type of argument."""
    for name, other in functions().items():
        wanted = function.result if function.action == "convert" else None
        if other[:3] == (*function[:2], argument.in_register) and wanted in (None, other.result):
            return name
    return None
