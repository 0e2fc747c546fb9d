"""A transpiled program, ready to run, whether it was just emitted or comes from a module."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ir.nodes import Label, Program
from runtime.memory import Cell, Memory

RegionFunction = Callable[..., int]
"""`region(pc, job, system, *views)` runs from the label `pc`, and returns the next label."""


@dataclass(eq=False)
class Region:
    name: str
    labels: Sequence[int]
    build: Callable[[], RegionFunction]

    @cached_property
    def function(self) -> RegionFunction:
        """Built when first entered: most of a large deck never is."""
        return self.build()


class Source(NamedTuple):
    """The IR that the regions were written from."""

    program: Program
    operations: Sequence[Callable[..., int]]
    labels: Mapping[int, Label]
    """By the numbers that the regions know them by."""


class Loaded(NamedTuple):
    regions: Sequence[Region]
    cells: Mapping[str, Cell]
    """By the names of the regions' parameters, and in their order."""
    start: int
    source: Source | None = None
    """A module has none, and so gets its machine code through numba on every engine."""

    def new_memory(self, size: int) -> Memory:
        return Memory(size, mirrored=any(cell.order == "big" for cell in self.cells.values()))
