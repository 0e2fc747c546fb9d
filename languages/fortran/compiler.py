"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence

from languages.compilation import Compilation
from languages.dialect import Dialect
from languages.fortran.cards import join_cards
from languages.fortran.checked import Program
from languages.fortran.checking.constants import Constants
from languages.fortran.checking.declarations import declare
from languages.fortran.checking.initial_values import Initialiser
from languages.fortran.checking.linking import link
from languages.fortran.checking.program_units import group_units
from languages.fortran.checking.statements import check_statements
from languages.fortran.control import Job, split_job
from languages.fortran.doubts import proofread
from languages.fortran.lowering.program import lower
from languages.fortran.operations import Operations
from languages.fortran.repair import parse_statements
from languages.fortran.report import Report
from languages.fortran.storage import lay_out
from runtime.cards import Card
from runtime.system import Arithmetic, Settings


def compile_deck(cards: Sequence[Card], dialect: Dialect, arithmetic: Arithmetic) -> Compilation:
    report = Report()
    job = split_job(cards, report)
    fold_case = all(card.text == card.text.lower() for card in job.source)
    sources = join_cards(job.source, fold_case, report)
    program = Program(group_units(parse_statements(sources, job.bcd, report), report))
    operations = Operations(arithmetic)
    _check(program, Constants(arithmetic), operations, report)
    lowered = None
    with report.recovering():
        storage = lay_out(program, report)
        if not report.failed:
            settings = _settings(job, arithmetic, fold_case)
            lowered = lower(program, storage, operations, settings, cards)
    return Compilation(lowered, report.diagnostics(), tuple(job.data))


def _check(program: Program, constants: Constants, operations: Operations, report: Report) -> None:
    for unit in program.units:
        declare(unit, program, report)
    for unit in program.units:
        Initialiser(unit, program, constants, operations, report).initialise()
        check_statements(unit, program, constants, report)
    link(program, report)
    proofread(program, report)


def _settings(job: Job, arithmetic: Arithmetic, fold_case: bool) -> Settings:
    units = {
        str(number): device if isinstance(device, str) else [list(card) for card in device]
        for number, device in job.units.items()
    }
    return {
        "arithmetic": arithmetic,
        "fold_case": fold_case,
        "model_44": job.model_44,
        "units": units,
    }
