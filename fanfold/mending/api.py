"""`mend`: the typed counterpart of the command."""

from collections.abc import Sequence

from fanfold.comparison.comparing import as_expected
from fanfold.comparison.printout import Printout
from fanfold.jobs.deck import Deck, PathName, Source, as_deck
from fanfold.mending.draft import Draft, as_it_stands
from fanfold.mending.fitting import Fit, Fitter
from fanfold.mending.meaning import Meaning
from fanfold.mending.outcomes import Change, MendResult
from fanfold.mending.syntax import mend_syntax
from fanfold.results import Status, UsageError
from ir.diagnostics import Diagnostic, Position
from languages import LANGUAGES, LanguageName
from languages.compilation import Compilation
from languages.proofreading.forms import FixedForm
from languages.proofreading.layouts import MOST_LINES, recover_layout
from languages.proofreading.rows import Kind, Row
from languages.proofreading.scans import has_residue
from runtime.cards import Card


def mend(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    data: PathName | None = None,
    expect: PathName | Printout | None = None,
    seconds: float = 120,
    encoding: str | None = None,
    name: str = "deck",
) -> MendResult:
    """Make a deck of a scan or a listing. Several files are its pages, in order.

    With `expect`, readings are run on `data` for at most `seconds`, and held to that printout.
    `name` stands for the deck in diagnostics. Nothing is written. Only `UsageError` is raised.
    """
    printout = None if expect is None else as_expected(expect, encoding=encoding)
    data_rows = [Row(card, card.text, kind=Kind.DATA) for card in _cards(data or (), encoding)]
    lines = _cards(source, encoding)
    if len(lines) > MOST_LINES:
        raise UsageError(f"mend takes at most {MOST_LINES:,} lines, and this has {len(lines):,}")
    # The pages are one deck, so a statement may go on from one to the next.
    whole = Deck(tuple(card._replace(file=lines[0].file) for card in lines))
    compiler, compilation = as_it_stands(whole, language, dialect)
    if compiler.language is None or not any(card.text.strip() for card in lines):
        raise UsageError(compilation.diagnostics[0].message)
    rows = recover_layout(lines, LANGUAGES[compiler.language], guessing=True).rows
    is_sound = _compiles(compilation)
    draft = Draft(_untouched(lines, rows) if is_sound else rows, name, compiler.language, dialect)
    if not is_sound:
        _mend_glyphs(draft, any(has_residue(card.text) for card in lines))
    fit = Fitter(draft, data_rows, printout, seconds).fit() if printout else None
    return _result(draft, draft.rows if is_sound else rows, fit)


def _compiles(compilation: Compilation) -> bool:
    return all(each.severity != "error" for each in compilation.diagnostics)


def _result(draft: Draft, rows: Sequence[Row], fit: Fit | None) -> MendResult:
    compiler, compilation = as_it_stands(draft.deck(), draft.language, draft.dialect)
    status = Status.DONE if _compiles(compilation) else Status.DOES_NOT_COMPILE
    if fit and status == Status.DONE and (fit.doubts or not fit.comparison.ok):
        status = Status.FIGURES_DIFFER
    cards = dict(zip(draft.rows, draft.deck().cards, strict=True))
    return MendResult(
        status,
        _doubts(compilation.diagnostics, cards) + tuple(fit.doubts if fit else ()),
        compiler.language,
        dialect=compiler.dialect_name,
        text="".join(row.text + "\n" for row in draft.rows),
        changes=tuple(
            Change(row.origin, cards.get(row), tuple(row.reasons)) for row in rows if row.reasons
        ),
        origins={card: row.origin for row, card in cards.items()},
        comparison=fit.comparison if fit else None,
    )


def _cards(source: Source, encoding: str | None) -> Sequence[Card]:
    deck = as_deck(source, encoding)
    for refusal in () if deck.cards else deck.diagnostics:
        raise UsageError(refusal.message + f"; {refusal.mend}" * bool(refusal.mend))
    return deck.cards


def _untouched(lines: Sequence[Card], laid_out: Sequence[Row]) -> list[Row]:
    """A deck that compiles keeps its layout, which is asked only what kind each card is."""
    kinds = {row.origin: row.kind for row in reversed(laid_out) if row.kind is not Kind.DROPPED}
    return [Row(line, line.text, kind=kinds.get(line, Kind.BLANK)) for line in lines]


def _mend_glyphs(draft: Draft, is_scan: bool) -> None:
    """What draws only a warning may be the author's own slip, unless a scanner has been at it."""
    damaged = isinstance(draft.form, FixedForm) and mend_syntax(draft, draft.form)
    meaning = Meaning(draft)
    if meaning.mend(warnings_too=False) or damaged or is_scan:
        meaning.mend(warnings_too=True)


def _doubts(diagnostics: Sequence[Diagnostic], cards: dict[Row, Card]) -> tuple[Diagnostic, ...]:
    guesses = (
        Diagnostic("warning", doubt, Position(card, 0))
        for row, card in cards.items()
        for doubt in row.doubts
    )
    return (*diagnostics, *guesses)
