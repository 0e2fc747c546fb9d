"""The compilers that this front end can stand for. The first is the default."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from languages.dialect import Dialect
from languages.fortran import monitor
from languages.fortran.extensions import OF_THE_7090, Extension, control_data_program_card
from runtime.machine import Machine, load_machine

_EXEC = r"//[\w$#@]{0,8}EXEC(PROC=)?"


class Ordering(NamedTuple):
    """How a compiler rearranged arithmetic."""

    divides_first: bool
    """A product's operators are made to go / * / in turn, and those of integers too."""
    powers: Mapping[int, tuple[int, ...]]
    """The powers of the base that are multiplied for an exponent, where the library's differ."""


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
    """No scalar argument is copied."""
    shares_constants: bool = True
    """A subprogram that changes a constant argument changes it for the whole calling unit."""
    has_later_loops: bool = False
    """A DO may take no turn, reads its limits once, and may count with a real."""
    aligns_common: bool = False
    folds_case: bool = True
    """A source with no capital letter is taken for one in capitals, literals and data too."""
    checks_at_run_time: bool = False
    """Of subscripts, and of variables that have no value."""
    machine_record: str = "MACHINE"
    record_for_7094: str | None = None
    """The machine that the option M94 chooses."""
    under_monitor: bool = False
    """Its control cards are the 7090's, and $10 as an argument is a label."""
    has_bytes: bool = True
    """If not, there is no Z constant, DEFINE FILE or COMPLEX*16, and text is handled by words."""
    has_7090_library: bool = False
    """AND, OR, COMPL, BOOL and SSWTCH, in place of ERRSET and the 360 sites' routines."""
    ordering: Ordering | None = field(default=None, hash=False)
    do_reads_limits_once: bool = False
    checks_computed_go_to: bool = False
    """A number with no label ends the run."""
    widens_to_complex: bool = False
    """A real beside a complex number is made complex first."""
    digits_of_double: int | None = None
    """So many make a constant double precision without a D."""
    unset_word: int = 0
    takes_array_for_first: bool = False
    """An array's name alone, in an expression, is its first element."""
    has_mode_cards: bool = False
    """B, D, I or F in column 1."""
    has_f_names: bool = False
    """A function whose name ends in F is an integer only if the name begins with X."""
    equivalence_orders_common: bool = False
    """What EQUIVALENCE names goes to the front of COMMON."""

    @property
    def machine(self) -> Machine:
        return load_machine(self.machine_name, self.machine_record)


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
    extensions=frozenset(Extension) - OF_THE_7090 - {Extension.FORMAT_FREE, Extension.STRUCTURED},
    passes_addresses=True,
    shares_constants=False,
    has_later_loops=True,
    aligns_common=True,
    always_has_punch=False,
    folds_case=False,
)

IBSYS = FortranDialect(
    name="ibsys",
    title="FORTRAN IV under IBSYS on the IBM 7090 and 7094",
    machine_name="ibm7090",
    record_for_7094="M94",
    known_by="$IBJOB or $IBFTC",
    evidence="runs of IBM's compiler (IBJOB version 5) and library, word for word",
    control_cards=monitor.IBJOB_CARDS,
    find_feature=monitor.find_ibftc_card,
    extensions=OF_THE_7090 | {Extension.FORMAT_CODES},
    under_monitor=True,
    has_bytes=False,
    has_7090_library=True,
    passes_addresses=True,
    logical_operands="all",
    ordering=Ordering(divides_first=False, powers={5: (2, 1, 2), 6: (2, 2, 2), 7: (2, 1, 2, 2)}),
    do_keeps_last_value=True,
    do_reads_limits_once=True,
    checks_computed_go_to=True,
    widens_to_complex=True,
    takes_array_for_first=True,
    digits_of_double=10,
    unset_word=0o500000000000,
)

FORTRAN_II = replace(
    IBSYS,
    name="fortran2",
    title="FORTRAN II on the IBM 709 and 7090",
    machine_record="FORTRAN_II",
    record_for_7094=None,
    known_by="$EXECUTE FORTRAN or * XEQ, or its tape statements and machine tests",
    evidence="runs of IBM's compiler and library under IBSYS, word for word",
    control_cards=monitor.FORTRAN_II_CARDS,
    find_feature=monitor.find_fortran_ii_card,
    extensions=IBSYS.extensions - {Extension.OCTAL},
    ordering=Ordering(divides_first=True, powers={n: (1,) * n for n in (4, 5, 6)}),
    do_keeps_last_value=False,
    digits_of_double=None,
    unset_word=0,
    has_mode_cards=True,
    has_f_names=True,
    equivalence_orders_common=True,
)

DIALECTS = (MODEL_44, G, H, DOS, WATFIV, PORTABLE, IBSYS, FORTRAN_II)
