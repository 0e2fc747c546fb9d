"""A dialect: one compiler with its surroundings.

Each language lists its own in its `dialects.py`, and extends this record with the choices in which
they differ. Code asks a dialect for a choice, never for its name.
"""

from dataclasses import dataclass

from runtime.machine import Machine, load_machine


@dataclass(frozen=True, kw_only=True)
class Dialect:
    name: str
    title: str
    machine_name: str
    known_by: str
    """What in a deck chooses it."""
    evidence: str
    """What its behaviour was checked against."""

    @property
    def machine(self) -> Machine:
        return load_machine(self.machine_name)
