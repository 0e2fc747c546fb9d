"""The compilers that this front end can stand for. The first is the default."""

from dataclasses import dataclass, replace
from typing import Literal

from languages.dialect import Dialect
from languages.fortran.extensions import Extension, control_data_program_card

_EXEC = r"//[\w$#@]{0,8}EXEC(PROC=)?"


@dataclass(frozen=True, kw_only=True)
class FortranDialect(Dialect):
    has_unit_roles: bool = True
    do_keeps_last_value: bool = False
    """After a loop its variable holds the last value used, and not the first past the limit."""
    copies_back_all: bool = True
    """RETURN copies back every scalar argument, and not only those that were assigned to."""
    logical_operands: Literal["calls first", "all", "as needed"] = "calls first"
    """How much of .AND. and .OR. is worked out once the answer is known: only the calls of the
    program's own functions, everything, or nothing."""
    overflow_takes_zero_branch: bool = False
    """Of an arithmetic IF on an integer difference. Otherwise the wrapped value decides."""
    remainder_from_register: bool = False
    """MOD is what the divide instruction leaves, and not I - I/J*J."""
    under_os: bool = False
    """Records have OS/360's lengths, and an input-output error takes its standard fix-up."""
    outlasts_interruptions: bool = False
    """No number of overflows or zero divisors ends the run."""
    reader: int = 5
    printer: int = 6
    punch: int = 7
    always_has_punch: bool = True
    """If not, the punch's unit is a scratch tape in a program with no PUNCH statement."""
    reads_assignments: bool = False
    """// ASSGN cards put devices on units."""
    extensions: frozenset[Extension] = frozenset()
    passes_addresses: bool = False
    """No scalar argument is copied, and a constant one is made afresh for each call."""
    has_later_loops: bool = False
    """A DO may take no turn, reads its limits once, and may count with a real."""
    aligns_common: bool = False
    folds_case: bool = True
    """A source with no capital letter is taken for one in capitals, literals and data too."""
    checks_at_run_time: bool = False
    """Of subscripts, and of variables that have no value."""


MODEL_44 = FortranDialect(
    name="44ps",
    title="the 360/44's programming system",
    machine_name="s360",
    known_by="its job control",
    evidence="assumed: nothing of it has been found, so it follows G and H where they agree",
)

G = FortranDialect(
    name="g",
    title="FORTRAN IV G under OS/360",
    machine_name="s360",
    known_by="the procedure's name, as in // EXEC FORTGCLG",
    evidence="runs of IBM's compiler (Level 21) and library, word for word",
    control_cards=_EXEC + r"((F[O0]RT(RAN)?|F[O0]R|FTN?)G|GF[O0]RT|PGM=(IEY|IGI)F[O0]RT)",
    do_keeps_last_value=True,
    logical_operands="all",
    under_os=True,
    # Its successors, G1 and H Extended, ran under the same procedures.
    extensions=frozenset({Extension.LIST_DIRECTED}),
)

H = replace(
    G,
    name="h",
    title="FORTRAN IV H under OS/360",
    known_by="the procedure's name, as in // EXEC FORTHCLG",
    evidence="runs of IBM's compiler (Level 21.8) and library; its optimiser is not followed",
    control_cards=_EXEC + r"((F[O0]RT(RAN)?|F[O0]R|FTN?)[HX]|HF[O0]RT|PGM=(IEKAA00|IFEAAB))",
    do_keeps_last_value=False,
    copies_back_all=False,
    logical_operands="as needed",
    overflow_takes_zero_branch=True,
    remainder_from_register=True,
)

DOS = FortranDialect(
    name="dos",
    title="FORTRAN IV under DOS and TOS/360",
    machine_name="s360",
    known_by="// JOB with // OPTION",
    evidence="runs of TOS's Basic FORTRAN IV, for units and loops; the library is OS/360's",
    control_cards=r"//(OPTION|EXECFFORTRAN)",
    do_keeps_last_value=True,
    outlasts_interruptions=True,
    reader=1,
    printer=3,
    punch=2,
    reads_assignments=True,
)

WATFIV = FortranDialect(
    name="watfiv",
    title="WATFIV, Waterloo's compiler for students",
    machine_name="s360",
    known_by="$JOB with $ENTRY",
    evidence="its statements are those of public jobs; its output fields and checks are assumed",
    control_cards=_EXEC + r"(PGM=)?WATF",
    extensions=frozenset(
        {
            Extension.LIST_DIRECTED,
            Extension.FORMAT_FREE,
            Extension.CODING,
            Extension.CHARACTER,
            Extension.SUBSTRINGS,
            Extension.BLOCK_IF,
            Extension.STRUCTURED,
            Extension.MULTIPLE_ASSIGNMENT,
        }
    ),
    checks_at_run_time=True,
)

PORTABLE = FortranDialect(
    name="portable",
    title="FORTRAN IV with later touches, on no one machine",
    machine_name="unix32",
    known_by="a CDC PROGRAM card, or statements of FORTRAN 77",
    evidence="runs of gfortran 12.2",
    find_feature=control_data_program_card,
    logical_operands="all",
    extensions=frozenset(Extension) - {Extension.FORMAT_FREE, Extension.STRUCTURED},
    passes_addresses=True,
    has_later_loops=True,
    aligns_common=True,
    always_has_punch=False,
    folds_case=False,
)

DIALECTS = (MODEL_44, G, H, DOS, WATFIV, PORTABLE)
