"""A machine as the rest of fanfold sees it. Each one's `machine.py` holds its record."""

import importlib
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Machine:
    name: str
    """Its folder in `runtime`."""
    title: str
    has_terminal: bool = False
    """Whether its input was typed as the program ran, and not punched beforehand."""


def load_machine(name: str) -> Machine:
    """Imported by name, so that a job pays for loading its own machine only."""
    machine: Machine = importlib.import_module(f"runtime.{name}.machine").MACHINE
    return machine
