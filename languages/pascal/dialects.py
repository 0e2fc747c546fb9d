"""The compilers that this front end can stand for. The first is the default."""

import importlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from languages.dialect import Dialect, Feature
from runtime.cards import Card
from runtime.machine import Machine
from runtime.paslib.implementation import Implementation


@dataclass(frozen=True, kw_only=True)
class PascalDialect(Dialect):
    library: str
    """The module of `runtime` that has its `Implementation`."""
    has_terminal: bool = True
    masks_modulus: bool = False
    """`mod` by a constant power of two keeps the low bits, even of a negative number."""
    steps_past_limit: bool = False
    """`for` leaves its variable one past the limit, and so never ends at `maxint`."""
    reaches_machine: bool = False
    """It has `@x`, `origin` and assembly code in `{$C }`."""
    letters_linked: int | None = None
    """So many of an external routine's name count. None is all."""
    has_seek: bool = False
    has_double_switch: bool = False
    """`{$X+}` gives reals twice the precision."""
    widens_sets: bool = False
    """A set of integers that goes past 31 has room for 0..255, on which some programs count."""
    has_common_extensions: bool = False
    """Those of the large machines: `_` in names, `otherwise`, `halt`, `mark` and so on."""

    @property
    def implementation(self) -> Implementation:
        found: Implementation = importlib.import_module(self.library).IMPLEMENTATION
        return found

    @property
    def machine(self) -> Machine:
        return self.implementation.machine


def _finder(name: str) -> Callable[[Sequence[Card]], Feature | None]:
    """The scanner is loaded only when a deck is known to be in this language."""

    def find(cards: Sequence[Card]) -> Feature | None:
        features = importlib.import_module("languages.pascal.features")
        found: Feature | None = getattr(features, name)(cards)
        return found

    return find


OMSI_1_1 = PascalDialect(
    name="omsi-1.1",
    title="OMSI Pascal-1 V1.1 under RT-11",
    machine_name="pdp11",
    known_by="",
    evidence="two printouts of 1978, and runs of V1.1G",
    library="runtime.pdp11.machine",
    masks_modulus=True,
    steps_past_limit=True,
    reaches_machine=True,
    letters_linked=6,
)

OMSI_1_2 = replace(
    OMSI_1_1,
    name="omsi-1.2",
    title="OMSI Pascal-1 V1.2 under RT-11",
    known_by="seek, or {$X+}",
    evidence="runs of V1.2",
    find_feature=_finder("of_later_omsi"),
    library="runtime.pdp11.revised",
    has_seek=True,
    has_double_switch=True,
)

PORTABLE = PascalDialect(
    name="portable",
    title="ISO 7185 with common extensions",
    machine_name="large",
    known_by="an integer beyond 16 bits, _ in names, otherwise, halt, mark or release",
    evidence="fpc -Miso, and BSI's validation suite",
    find_feature=_finder("of_large_machines"),
    library="runtime.large.machine",
    widens_sets=True,
    has_common_extensions=True,
)

DIALECTS = (OMSI_1_1, OMSI_1_2, PORTABLE)
