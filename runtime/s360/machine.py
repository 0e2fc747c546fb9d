"""The IBM 360/44 as a `Machine`."""

from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.machine import Machine, Specimen
from runtime.numbers import Function, Integers, Layout
from runtime.s360 import characters, integers
from runtime.s360.editing import edit
from runtime.s360.reals import REALS
from runtime.s360.system import System360
from runtime.s360.words import BYTE, HALF, WORD


def _specimen(size: int, kind: Kind, field: Field) -> Specimen:
    def printed(word: int) -> str:
        return edit(field, 0, kind, word, REALS["period"])

    return Specimen(f"FORTRAN REAL*{size}", str(field), REALS["period"][size], printed)


_INTEGERS = Integers(
    layout=Layout(32, "hex", style="complement"),
    divide=integers.idiv,
    absolute=integers.iabs,
    functions={
        Function.POWER: integers.ipow,
        Function.MOD: integers.imod,
        Function.REMAINDER: integers.iremainder,
        Function.SIGN: integers.isign,
    },
    wrap=integers.wrap,
)

MACHINE = Machine(
    name="s360",
    title="IBM 360/44",
    system=System360,
    word=WORD,
    cells={1: BYTE, 2: HALF, 4: WORD},
    integers=_INTEGERS,
    real_types=REALS,
    encode=characters.encode,
    specimens=(
        _specimen(4, Kind.REAL_4, Field("E", 15, 8)),
        _specimen(8, Kind.REAL_8, Field("D", 24, 17)),
        Specimen("FORTRAN INTEGER", "I11", _INTEGERS),
    ),
)
