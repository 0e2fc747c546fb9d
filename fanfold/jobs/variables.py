"""The variables that a run left, for `RunResult.variables`."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from ir.nodes import Program
from runtime.cards import Card
from runtime.memory import Memory

Described = Callable[[], Program | None]
"""Gives the program that ran. A transpiled module has to compile its deck for that."""


class Variables(Mapping[str, Any]):
    """A value is worked out from storage when it is asked for. Case does not count in a name."""

    def __init__(self, program: Described, memory: Memory, card: Card | None) -> None:
        self._program = program
        self._memory = memory
        self._card = card

    def __getitem__(self, name: str) -> Any:
        spelt = (each for each in self._getters if each.upper() == str(name).upper())
        return self._getters[name if name in self._getters else next(spelt, name)]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._getters)

    def __len__(self) -> int:
        return len(self._getters)

    def __repr__(self) -> str:
        return f"<variables {', '.join(self)}>"

    def __reduce__(self) -> tuple[type, tuple[()]]:
        """A pickled result leaves them behind, since storage may be large."""
        return dict, ()

    @cached_property
    def _getters(self) -> Mapping[str, Callable[[], Any]]:
        # Imported here, since few runs are asked for their variables.
        from interp.python_values import getters

        program = self._program()
        return getters(program, self._memory, self._card) if program else {}
