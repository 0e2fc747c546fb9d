"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence
from contextlib import suppress

from ir.flatten.program import flatten
from languages.compilation import Compilation
from languages.pascal.checked import Program
from languages.pascal.checking.blocks import check
from languages.pascal.dialects import PascalDialect
from languages.pascal.lowering.program import lower
from languages.pascal.parsing import parse
from languages.pascal.syntax import TreeFindings
from languages.pascal.target import Target
from languages.proofreading.findings import TooManyErrors
from runtime.cards import Card
from runtime.system import Arithmetic


def compile_deck(
    cards: Sequence[Card], dialect: PascalDialect, arithmetic: Arithmetic
) -> Compilation:
    target = Target(dialect, arithmetic)
    checked, findings = _checked(cards, target, closing=False)
    if findings.failed and findings.has_run_on_comment:
        _, if_closed = _checked(cards, target, closing=True)
        if 0 < if_closed.error_count <= findings.error_count:
            findings = if_closed
    program = raised = None
    if checked and not findings.failed:
        with findings.recovering():
            raised = lower(checked, target, cards)
            program = flatten(raised)
    return Compilation(program, findings.diagnostics(), raised=raised if program else None)


def _checked(
    cards: Sequence[Card], target: Target, *, closing: bool
) -> tuple[Program | None, TreeFindings]:
    findings = TreeFindings(cards)
    with suppress(TooManyErrors):
        if parsed := parse(cards, findings, closing=closing):
            return check(parsed, findings, target), findings
    return None, findings
