"""Takes a deck through the stages of this front end: cards in, the IR and diagnostics out."""

from collections.abc import Sequence

from ir.diagnostics import SourceError
from languages.compilation import Compilation
from languages.dialect import Dialect
from languages.pascal.checked import Program
from languages.pascal.checking.blocks import check
from languages.pascal.findings import Findings
from languages.pascal.lowering.routines import lower
from languages.pascal.parsing import parse
from runtime.cards import Card
from runtime.pdp11.reals import reals_for
from runtime.system import Arithmetic


def compile_deck(cards: Sequence[Card], dialect: Dialect, arithmetic: Arithmetic) -> Compilation:
    checked, findings = _checked(cards, arithmetic, closing=False)
    if findings.failed and findings.has_run_on_comment:
        _, if_closed = _checked(cards, arithmetic, closing=True)
        if 0 < if_closed.error_count <= findings.error_count:
            findings = if_closed
    program = None
    if checked and not findings.failed:
        try:
            program = lower(checked, arithmetic, cards)
        except SourceError as error:
            findings.add(error.diagnostic)
    return Compilation(program, findings.in_card_order())


def _checked(
    cards: Sequence[Card], arithmetic: Arithmetic, *, closing: bool
) -> tuple[Program | None, Findings]:
    findings = Findings(cards)
    parsed = parse(cards, findings, closing=closing)
    return (check(parsed, findings, reals_for(arithmetic)) if parsed else None), findings
