"""The IBM 7090 and 7094 as `Machine`s."""

from runtime.ibcom.formats import Field
from runtime.ibcom.services import Kind
from runtime.ibm704 import characters
from runtime.ibm704.words import INTEGERS, signed
from runtime.ibm7090 import reals, words
from runtime.ibm7090.editor import FourEditor
from runtime.ibm7090.system import Ibsys
from runtime.ibm7090.two import reals as two_reals
from runtime.ibm7090.two import words as two_words
from runtime.ibm7090.two.system import FortranMonitor
from runtime.machine import Machine, Specimen
from runtime.numbers import Function

_PERIOD = {4: reals.SINGLE, 8: reals.DOUBLE}


def _specimen(title: str, size: int, kind: Kind, field: Field) -> Specimen:
    def printed(word: int) -> str:
        return FourEditor(_PERIOD).edit(field, 0, kind, word)

    return Specimen(f"IBSYS FORTRAN {title}", str(field), _PERIOD[size], printed)


_INTEGERS = INTEGERS._replace(
    functions={
        **INTEGERS.functions,
        Function.MOD: words.remainder,
        Function.REMAINDER: words.remainder,
        Function.SIGN: words.with_sign,
    }
)

MACHINE = Machine(
    name="ibm7090",
    title="IBM 7090/7094",
    system=Ibsys,
    word=words.WORD,
    cells=dict.fromkeys((1, 2, 4), words.WORD),
    integers=_INTEGERS,
    real_types={"period": _PERIOD, "ieee": reals.IEEE},
    encode=characters.codes,
    character_bits=6,
    specimens=(
        _specimen("REAL", 4, Kind.REAL_4, Field("E", 16, 9)),
        _specimen("DOUBLE PRECISION", 8, Kind.REAL_8, Field("D", 24, 17)),
        Specimen("IBSYS FORTRAN INTEGER", "I12", _INTEGERS, lambda word: str(signed(word))),
    ),
)
"""FORTRAN IV under the option M90."""

M94 = MACHINE._replace(real_types={"period": {**_PERIOD, 8: reals.DOUBLE_94}, "ieee": reals.IEEE})

FORTRAN_II = MACHINE._replace(
    system=FortranMonitor,
    integers=two_words.INTEGERS,
    real_types={"period": two_reals.PERIOD, "ieee": two_reals.IEEE},
)
