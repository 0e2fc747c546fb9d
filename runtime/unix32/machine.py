"""gfortran's machine as a `Machine`."""

from runtime.ibcom.services import Kind
from runtime.machine import Machine
from runtime.numbers import Function
from runtime.s360.machine import MACHINE as IBM
from runtime.unix32.editor import LOW_FIRST, REALS, encode
from runtime.unix32.integers import power
from runtime.unix32.system import Unix

_BYTE, _HALF, _WORD = (LOW_FIRST[each] for each in (Kind.LOGICAL_1, Kind.INTEGER_2, Kind.INTEGER_4))

MACHINE = Machine(
    name="unix32",
    title="a 32-bit IEEE machine",
    system=Unix,
    word=_WORD,
    cells={1: _BYTE, 2: _HALF, 4: _WORD},
    integers=IBM.integers._replace(functions={**IBM.integers.functions, Function.POWER: power}),
    real_types={"period": REALS, "ieee": REALS},
    encode=encode,
    specimens=(),
)
