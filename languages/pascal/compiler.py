"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ir.diagnostics import Diagnostic, Position, SourceError
from ir.flatten.program import flatten
from languages.compilation import Compilation
from languages.pascal.checked import Program
from languages.pascal.checking.program import check
from languages.pascal.dialects import PascalDialect
from languages.pascal.includes import files_of
from languages.pascal.lowering.program import lower
from languages.pascal.parsing import Parsed, Parser
from languages.pascal.syntax import TreeFindings
from languages.pascal.target import Target, code_page_for
from languages.pascal.units import Unit, units_of
from languages.proofreading.findings import TooManyErrors
from runtime.cards import Card
from runtime.system import Arithmetic


class _Checked(NamedTuple):
    program: Program
    target: Target


def compile_deck(
    cards: Sequence[Card], dialect: PascalDialect, arithmetic: Arithmetic
) -> Compilation:
    try:
        files = files_of(cards)
    except SourceError as error:
        return Compilation(None, (error.diagnostic,))
    cards, units = [card for file in files for card in file], units_of(files)
    checked, findings = _checked(cards, units, dialect, arithmetic, closing=False)
    if findings.failed and findings.has_run_on_comment:
        _, if_closed = _checked(cards, units, dialect, arithmetic, closing=True)
        if 0 < if_closed.error_count <= findings.error_count:
            findings = if_closed
    if checked and not findings.failed:
        _tell_unread(files, units, checked.program, findings)
        with findings.recovering():
            raised = lower(*checked, cards)
            program = flatten(raised) if raised.main else None
            return Compilation(program, findings.diagnostics(), raised=raised)
    return Compilation(None, findings.diagnostics())


def _checked(
    cards: Sequence[Card],
    units: Sequence[Unit],
    dialect: PascalDialect,
    arithmetic: Arithmetic,
    *,
    closing: bool,
) -> tuple[_Checked | None, TreeFindings]:
    findings = TreeFindings(cards)
    with suppress(TooManyErrors):
        parser = Parser(cards, dialect, findings, closing=closing)
        parsed = [each for each in map(parser.parse, units) if each]
        if len(parsed) == len(units):
            target = _target(parsed, dialect, arithmetic)
            return _Checked(check(parsed, findings, target), target), findings
    return None, findings


def _tell_unread(
    files: Sequence[Sequence[Card]], units: Sequence[Unit], program: Program, findings: TreeFindings
) -> None:
    end = program.routines[0].last[-1].serial
    for first in (file[0] for file in files if program.has_main and file[0].serial > end):
        if not any(unit.start < first.serial <= unit.end for unit in units[1:]):
            message = "this file comes after the program's end, and is not linked to it or read"
            mend = "declare its routines external; or if it holds data, give it with --data"
            findings.add(Diagnostic("warning", message, Position(first, 1), mend))


def _target(units: Sequence[Parsed], dialect: PascalDialect, arithmetic: Arithmetic) -> Target:
    """Some choices hold for the whole program, wherever they are made."""
    strings = "".join(text for unit in units for text in unit.strings)
    remarks = "".join(text for unit in units for _, text in unit.comments)
    return Target(
        dialect,
        arithmetic,
        code_page_for(strings, remarks),
        is_double=dialect.has_double_switch and any("X+" in unit.switches for unit in units),
        takes_addresses=any(unit.takes_addresses for unit in units),
    )
