"""The PDP-11/03 as a `Machine`."""

from functools import partial

from runtime.machine import Machine, Specimen
from runtime.numbers import Function, Integers, Layout
from runtime.pdp11 import characters, integers
from runtime.pdp11.editing import edit
from runtime.pdp11.reals import REALS
from runtime.pdp11.system import Omsi
from runtime.pdp11.words import BYTE, WORD

_INTEGERS = Integers(
    layout=Layout(16, "octal", style="complement"),
    divide=integers.div,
    absolute=integers.iabs,
    functions={Function.MOD: integers.mod},
    wrap=integers.wrap,
)

MACHINE = Machine(
    name="pdp11",
    title="PDP-11/03",
    system=Omsi,
    word=WORD,
    cells={1: BYTE, 4: WORD},
    integers=_INTEGERS,
    real_types=REALS,
    encode=characters.encode,
    specimens=(
        Specimen("Pascal real", "write(x)", REALS["period"][4], partial(edit, places=-1)),
        Specimen("Pascal integer", "write(i)", _INTEGERS),
    ),
)
