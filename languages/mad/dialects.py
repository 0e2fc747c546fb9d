"""The compilers that this front end can stand for. The first is the default."""

from dataclasses import dataclass, field
from typing import Literal

from languages.dialect import Dialect
from languages.mad.survey import find_ctss_feature
from runtime.ibm704.conventions import Conventions
from runtime.machine import Machine


@dataclass(frozen=True, kw_only=True)
class MadDialect(Dialect):
    machine_name: str = "ibm704"
    keypunch: str = "026"
    conventions: Conventions = field(default_factory=Conventions)
    logarithms: Literal["SHARE", "709"] = "SHARE"
    """Whose methods the logarithm and the exponential follow."""
    has_slip: bool = False
    """Whether the library has SLIP's machine-code routines, and those of CTSS that they need."""

    @property
    def machine(self) -> Machine:
        # Imported here, so that a job in another language does not load it.
        from runtime.ibm704.machine import MACHINE, WITH_709_LIBRARY

        return WITH_709_LIBRARY if self.logarithms == "709" else MACHINE


UMES = MadDialect(
    name="umes",
    title="Michigan's executive of 1962",
    known_by="$COMPILE MAD",
    evidence="nine printouts of 1962, and runs of the compiler of 1963",
    control_cards=r"\$C[O0]MP[I1L]LEMAD",
)

CTSS = MadDialect(
    name="ctss",
    title="MAD at a typewriter under CTSS, with SLIP",
    known_by="calls of SLIP or CTSS; READ ON LINE FORMAT",
    evidence="runs of the compiler of 1963 and of SLIP under CTSS, and ELIZA's conversations",
    find_feature=find_ctss_feature,
    has_terminal=True,
    conventions=Conventions(
        is_typewriter=True,
        blanks_are_zeros=False,
        halves_go_up=True,
        has_short_zero=True,
        tapes_are_files=True,
    ),
    logarithms="709",
    has_slip=True,
)

DIALECTS = (UMES, CTSS)
