"""What every front end's `compile_deck(cards, dialect, arithmetic)` returns."""

from dataclasses import dataclass

from ir.diagnostics import Diagnostic
from ir.nodes import Program
from ir.raised.nodes import Program as RaisedProgram
from languages.dialect import Dialect, Feature
from runtime.cards import Card


@dataclass(frozen=True)
class Compilation:
    program: Program | None
    """None if any diagnostic is an error."""
    diagnostics: tuple[Diagnostic, ...]
    data: tuple[Card, ...] = ()
    """The deck's own data cards."""
    raised: RaisedProgram | None = None
    """What `program` was flattened from."""
    wanted: tuple[str, ...] = ()
    """The routines that the deck lacks, and that a user's library may supply."""
    better_dialect: tuple[Dialect, Feature] | None = None
    """One that has what this dialect has refused."""
