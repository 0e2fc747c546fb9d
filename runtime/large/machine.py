"""The large machine as a `Machine`."""

from runtime.large import editing, integers
from runtime.large.reals import REAL
from runtime.large.system import Standard
from runtime.machine import Machine
from runtime.memory import Cell
from runtime.numbers import Function, Integers, Layout
from runtime.paslib.checks import check_pointer
from runtime.paslib.implementation import Implementation
from runtime.paslib.system import CODE_PAGE
from runtime.paslib.words import BYTE, LINK

_WORD = Cell("word", 4, signed=True)
_INTEGERS = Integers(
    layout=Layout(32, "hex", style="complement"),
    divide=integers.div,
    absolute=integers.iabs,
    functions={Function.MOD: integers.mod},
    wrap=integers.wrap,
)

MACHINE = Machine(
    name="large",
    title="a large machine",
    system=Standard,
    word=_WORD,
    cells={1: BYTE, 4: _WORD},
    integers=_INTEGERS,
    real_types={"period": {4: REAL}, "ieee": {4: REAL}},
    encode=lambda text: text.encode(CODE_PAGE, "replace"),
    specimens=(),
)

IMPLEMENTATION = Implementation(
    machine=MACHINE,
    pointer=LINK,
    heap_granules=1 << 22,
    least_stack=16 << 20,
    check_subscript=integers.index,
    integer_width=11,
    boolean_width=5,
    real_width=editing.FULL_WIDTH,
    check_pointer=check_pointer,
)
