"""The compilers that this front end can stand for. The first is the default."""

from dataclasses import dataclass

from languages.dialect import Dialect


@dataclass(frozen=True, kw_only=True)
class PascalDialect(Dialect):
    implementation: str
    """The module of `runtime` that describes its machine and library."""
    has_terminal: bool = True
    masks_modulus: bool = False
    """`mod` by a constant power of two keeps the low bits, even of a negative number."""
    steps_past_limit: bool = True
    """`for` leaves its variable one past the limit, and so never ends at `maxint`."""


OMSI_1_1 = PascalDialect(
    name="omsi-1.1",
    title="OMSI Pascal-1 V1.1 under RT-11",
    machine_name="pdp11",
    known_by="",
    evidence="two printouts of 1978, and runs of V1.1G",
    implementation="runtime.pdp11.machine",
    masks_modulus=True,
)

DIALECTS = (OMSI_1_1,)
