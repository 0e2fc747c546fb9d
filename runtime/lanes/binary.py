"""IEEE arithmetic in lanes. Infinities and NaNs are left to the operations themselves."""

import operator
from collections.abc import Callable, Mapping

from runtime import ieee
from runtime.lanes.lane import Kind, Lane, Outcome, Recipe
from runtime.numbers import Operation

_INFINITY = {"i32": 0xFF << 23, "i64": 0x7FF << 52}


def _on_host(step: Callable[[Lane, Lane], Lane]) -> Recipe:
    def recipe(a: Lane, b: Lane) -> Outcome:
        real: Kind = "float" if a.kind == "i32" else "double"
        word = step(a.taken_as(real), b.taken_as(real)).taken_as(a.kind)
        return word, (word & _INFINITY[a.kind]).equals(_INFINITY[a.kind])

    return recipe


_FAMILIES = {
    operator.add: (ieee.fadd, ieee.dadd, ieee.add),
    operator.sub: (ieee.fsub, ieee.dsub, ieee.subtract),
    operator.mul: (ieee.fmul, ieee.dmul, ieee.multiply),
    operator.truediv: (ieee.fdiv, ieee.ddiv, ieee.divide),
}
RECIPES: Mapping[Operation, Recipe] = {
    **{each: _on_host(step) for step, family in _FAMILIES.items() for each in family},
    ieee.square: lambda a: _on_host(operator.mul)(a, a),
    ieee.fneg: lambda a: (a ^ -1 << 31, None),
    ieee.fabs: lambda a: (a & (1 << 31) - 1, None),
    ieee.dneg: lambda a: (a ^ -1 << 63, None),
    ieee.dabs: lambda a: (a & (1 << 63) - 1, None),
}
