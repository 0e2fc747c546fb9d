"""A dialect: one compiler with its surroundings.

Each language lists its own in its `dialects.py`, and extends this record with the choices in which
they differ. Code asks a dialect for a choice, never for its name.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ir.diagnostics import Position
from runtime.cards import Card
from runtime.machine import Machine, load_machine


class Feature(NamedTuple):
    """Something in a deck that its language's default dialect lacks."""

    name: str
    """As the subject of a sentence: "the block IF"."""
    position: Position


@dataclass(frozen=True, kw_only=True)
class Dialect:
    name: str
    title: str
    machine_name: str
    known_by: str
    """What in a deck chooses it, in words."""
    evidence: str
    """What its behaviour was checked against."""
    control_cards: str = "(?!)"
    """Matches the start of a control card that chooses it, in upper case and without blanks."""
    find_feature: Callable[[Sequence[Card]], Feature | None] = lambda cards: None
    """Asked only if neither the user nor a control card has chosen."""
    has_terminal: bool = False
    """Whether input was typed as the program ran, and not punched beforehand."""
    has_unit_roles: bool = False
    """Whether any unit may be made the reader, the printer or the punch."""
    keypunch: str = "029"

    @property
    def machine(self) -> Machine:
        return load_machine(self.machine_name)
