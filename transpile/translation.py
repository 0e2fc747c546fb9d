"""A whole program as Python functions, and the global names that they use."""

from functools import partial
from typing import Any

from ir.nodes import Label, Program
from transpile.emitter import RegionWriter
from transpile.loaded import Loaded, Region, RegionFunction, Source
from transpile.names import Names
from transpile.nesting import nest
from transpile.regions import plan_regions


class Translation:
    def __init__(self, program: Program, *, part_routines: bool = False) -> None:
        plan = plan_regions(program, part_routines=part_routines)
        self.names = Names(program, plan)
        self._program = program
        self._counted = plan.counted
        self._blocks = {
            name: nest(region, plan.references)
            for name, region in zip(self.names.regions, plan.regions, strict=True)
        }
        # `load` needs every label's name before any region's text is written.
        for region in self._blocks:
            for label in self.labels(region):
                self.names.label(label)

    def labels(self, region: str) -> list[Label]:
        """Where a region can be entered."""
        return [block.label for block in self._blocks[region] if block.label]

    def text(self, region: str) -> str:
        return RegionWriter(region, self._blocks[region], self.names, self._counted).text()

    def load(self) -> Loaded:
        names = self.names
        namespace: dict[str, Any] = {name: each for each, name in names.operations.items()}
        namespace |= {name: each.value for each, name in names.symbols.items()}
        namespace |= {name: each.value for each, name in names.constants.items()}
        namespace |= {name: names.number(label) for label, name in names.labels.items()}
        regions = [
            Region(
                name,
                [names.number(label) for label in self.labels(name)],
                partial(self._define, name, namespace),
            )
            for name in self._blocks
        ]
        cells = {name: cell for cell, name in names.cells.items()}
        labels = {names.number(label): label for label in names.labels}
        source = Source(self._program, list(names.operations), labels)
        return Loaded(regions, cells, names.number(self._program.start), source)

    def _define(self, region: str, namespace: dict[str, Any]) -> RegionFunction:
        exec(compile(self.text(region), f"<region {region}>", "exec"), namespace)
        function: RegionFunction = namespace[region]
        return function
