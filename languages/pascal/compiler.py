"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence
from contextlib import suppress

from languages.compilation import Compilation
from languages.dialect import Dialect
from languages.pascal.checked import Program
from languages.pascal.checking.blocks import check
from languages.pascal.lowering.routines import lower
from languages.pascal.parsing import parse
from languages.pascal.syntax import TreeFindings
from languages.proofreading.findings import TooManyErrors
from runtime.cards import Card
from runtime.numbers import Reals
from runtime.system import Arithmetic


def compile_deck(cards: Sequence[Card], dialect: Dialect, arithmetic: Arithmetic) -> Compilation:
    reals = dialect.machine.reals(4, arithmetic)
    checked, findings = _checked(cards, reals, closing=False)
    if findings.failed and findings.has_run_on_comment:
        _, if_closed = _checked(cards, reals, closing=True)
        if 0 < if_closed.error_count <= findings.error_count:
            findings = if_closed
    program = None
    if checked and not findings.failed:
        with findings.recovering():
            program = lower(checked, dialect.machine, arithmetic, cards)
    return Compilation(program, findings.diagnostics())


def _checked(
    cards: Sequence[Card], reals: Reals, *, closing: bool
) -> tuple[Program | None, TreeFindings]:
    findings = TreeFindings(cards)
    with suppress(TooManyErrors):
        if parsed := parse(cards, findings, closing=closing):
            return check(parsed, findings, reals), findings
    return None, findings
