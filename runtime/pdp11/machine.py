"""The PDP-11/03 as a `Machine`."""

from functools import partial

from runtime.machine import Machine, Specimen
from runtime.numbers import Function, Integers, Layout
from runtime.paslib.implementation import Implementation
from runtime.paslib.system import CODE_PAGE
from runtime.paslib.words import BYTE
from runtime.pdp11 import integers
from runtime.pdp11.editing import edit
from runtime.pdp11.reals import REALS
from runtime.pdp11.system import FirstOmsi
from runtime.pdp11.words import POINTER, WORD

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
    system=FirstOmsi,
    word=WORD,
    cells={1: BYTE, 4: WORD},
    integers=_INTEGERS,
    real_types=REALS,
    encode=lambda text: text.encode(CODE_PAGE, "replace"),
    specimens=(
        Specimen("Pascal real", "write(x)", REALS["period"][4], partial(edit, places=-1)),
        Specimen("Pascal integer", "write(i)", _INTEGERS),
    ),
)

IMPLEMENTATION = Implementation(
    machine=MACHINE,
    pointer=POINTER,
    heap_granules=1 << 16,
    least_stack=1 << 20,
    check_subscript=integers.index,
    integer_width=13,
    boolean_width=6,
    real_width=13,
)
