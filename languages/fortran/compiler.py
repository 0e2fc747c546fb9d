"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ir.flatten.program import flatten
from languages.compilation import Compilation
from languages.fortran.cards import join_cards
from languages.fortran.checked import Program
from languages.fortran.checking.constants import Constants
from languages.fortran.checking.declarations import declare
from languages.fortran.checking.linking import link
from languages.fortran.checking.pairs import declare_pairs
from languages.fortran.checking.program_units import group_units
from languages.fortran.checking.statements import check_statements
from languages.fortran.control import split_job
from languages.fortran.devices import has_carriage_control, standard_devices
from languages.fortran.dialects import FortranDialect
from languages.fortran.doubts import check_suspects
from languages.fortran.lowering.checks import RunTimeChecks
from languages.fortran.lowering.names import Names
from languages.fortran.lowering.program import lower
from languages.fortran.outline import members_of as members_of
from languages.fortran.repair import parse_statements
from languages.fortran.storage import lay_out
from languages.fortran.streams import split_stream as split_stream
from languages.fortran.target import Target
from languages.fortran.uses import Uses
from languages.proofreading.findings import Findings, TooManyErrors
from runtime.cards import Card
from runtime.system import Arithmetic


def compile_deck(
    cards: Sequence[Card], dialect: FortranDialect, arithmetic: Arithmetic
) -> Compilation:
    findings = Findings()
    uses = Uses(dialect, findings)
    lowered = raised = None
    data: Sequence[Card] = ()
    wanted: tuple[str, ...] = ()
    with suppress(TooManyErrors), findings.recovering():
        job = split_job(cards, dialect, findings)
        data = job.data
        if job.is_for_7094 and dialect.record_for_7094:
            dialect = replace(dialect, machine_record=dialect.record_for_7094)
        fold_case = dialect.folds_case and all(
            card.text == card.text.lower() for card in job.source
        )
        sources = join_cards(job.source, fold_case, findings, dialect.has_mode_cards)
        program = Program(
            group_units(parse_statements(sources, job.bcd, uses, findings), findings), uses
        )
        target = Target(dialect.machine, arithmetic)
        _check(program, Constants(target, dialect.digits_of_double), findings)
        wanted = (*program.missing, *sorted(program.supplied))
        check_suspects(program, job.source, findings)
        storage = lay_out(program, target, findings)
        if not findings.failed:
            settings = {
                **job.settings(dialect, standard_devices(program)),
                "fold_case": fold_case,
                **({"unset_word": dialect.unset_word} if dialect.unset_word else {}),
                "carriage_control": has_carriage_control(program),
            }
            names = Names(program, storage, target, dialect)
            checks = RunTimeChecks(names, job.checks_unset) if dialect.checks_at_run_time else None
            raised = lower(program, names, checks, settings, job.source, _by_serial(cards))
            lowered = flatten(raised) if raised.main else None
    return Compilation(
        lowered,
        findings.diagnostics(),
        tuple(data),
        raised,
        wanted=wanted,
        better_dialect=uses.better_dialect(),
    )


def _by_serial(cards: Sequence[Card]) -> Sequence[Card]:
    """One run of a stream has only some of its cards. Blank ones hold the others' places."""
    if cards[-1].serial <= len(cards):
        return cards
    placed = [Card(cards[0].file, 0, "")] * cards[-1].serial
    for card in cards:
        placed[card.serial - 1] = card
    return placed


def _check(program: Program, constants: Constants, findings: Findings) -> None:
    for unit in program.units:
        declare(unit, program, findings)
        declare_pairs(unit)
    for unit in program.units:
        check_statements(unit, program, constants, findings)
    link(program, findings)
