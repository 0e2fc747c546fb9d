"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence
from contextlib import suppress

from ir.flatten.program import flatten
from languages.compilation import Compilation
from languages.mad import library, slip
from languages.mad.checked import Definition, Unit
from languages.mad.checking.declarations import declare
from languages.mad.checking.modes import Checker
from languages.mad.checking.structure import Structure, check_job
from languages.mad.control import SplitDeck, split_job
from languages.mad.dialects import MadDialect
from languages.mad.doubts import check_suspects
from languages.mad.lowering.program import lower
from languages.mad.parsing import parse_job
from languages.mad.storage import lay_out
from languages.proofreading.findings import Findings, TooManyErrors
from runtime.cards import Card
from runtime.numbers import Reals
from runtime.system import Arithmetic


def compile_deck(cards: Sequence[Card], dialect: MadDialect, arithmetic: Arithmetic) -> Compilation:
    findings = Findings()
    program = raised = None
    data: Sequence[Card] = ()
    with suppress(TooManyErrors), findings.recovering():
        job = split_job(cards, findings)
        data = job.data
        reals = dialect.machine.reals(4, arithmetic)
        units = _checked_units(job, dialect, reals, findings)
        free = lay_out(units)
        if not findings.failed:
            raised = lower(units, free, dialect, arithmetic, cards)
            program = flatten(raised) if raised.main else None
    return Compilation(program, findings.diagnostics(), tuple(data), raised)


def _checked_units(
    job: SplitDeck, dialect: MadDialect, reals: Reals, findings: Findings
) -> list[Unit]:
    routines = library.NAMES.union(slip.ARGUMENT_COUNTS if dialect.has_slip else ())
    externals: dict[str, Definition] = {}
    compilations = parse_job(job.sections, reals, findings)
    units = [declare(statements, externals, routines, findings) for statements in compilations]
    check_job(units, findings)
    perhaps_defined = {name for unit in units for name in unit.perhaps_declared}
    for unit in units:
        Structure(unit, findings).check()
        Checker(unit, findings, perhaps_defined).check()
    # Only now are the modes known that every function returns.
    check_suspects(units, job, findings)
    return units
