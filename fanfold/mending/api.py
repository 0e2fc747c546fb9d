"""`mend`: the typed counterpart of the command."""

from collections.abc import Sequence

from fanfold.comparison.comparing import as_expected
from fanfold.comparison.printout import Printout
from fanfold.jobs.deck import Deck, PathName, Source, as_deck
from fanfold.mending.draft import Draft, as_it_stands
from fanfold.mending.fitting import Fit, Fitter
from fanfold.mending.meaning import Meaning
from fanfold.mending.outcomes import Change, MendResult
from fanfold.mending.pages import Pages, text_cards
from fanfold.mending.syntax import mend_syntax
from fanfold.results import Status, UsageError
from fanfold.scanning.scan import Progress
from ir.diagnostics import Diagnostic, Position
from languages import LANGUAGES, LanguageName
from languages.compilation import Compilation
from languages.proofreading.forms import FixedForm
from languages.proofreading.layouts import (
    LONGEST_LINE,
    MOST_LINES,
    is_within_limits,
    recover_layout,
)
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
    on_page: Progress | None = None,
) -> MendResult:
    """Make a deck of a scan or a listing. Several files are its pages, in order.

    With `expect`, readings are run on `data` for at most `seconds`, and held to that printout.
    `name` stands for the deck in diagnostics. `on_page` is told the file, number and total of
    each picture before it is read. Nothing is written, and only `UsageError` is raised.
    """
    printout = None if expect is None else as_expected(expect, encoding=encoding)
    data_cards = text_cards(as_deck(data or (), encoding))
    data_rows = [Row(card, card.text, kind=Kind.DATA) for card in data_cards]
    pages = Pages()
    pages.read(source, language, dialect, encoding, on_page)
    lines = pages.lines
    if not is_within_limits(lines):
        raise UsageError(f"mend takes at most {MOST_LINES:,} lines of {LONGEST_LINE:,} characters")
    # The pages are one deck, so a statement may go on from one to the next.
    whole = Deck(tuple(card._replace(file=lines[0].file) for card in lines))
    compiler, compilation = as_it_stands(whole, language, dialect)
    if compiler.language is None or not any(card.text.strip() for card in lines):
        raise UsageError(compilation.diagnostics[0].message)
    rows = recover_layout(lines, LANGUAGES[compiler.language], guessing=True).rows
    is_sound = _compiles(compilation)
    rows = _untouched(lines, rows) if is_sound else rows
    pages.annotate(rows)
    draft = Draft(rows, name, compiler.language, dialect)
    if not is_sound:
        _mend_glyphs(draft, any(has_residue(card.text) for card in lines))
    fit = Fitter(draft, data_rows, printout, seconds).fit() if printout else None
    return _result(draft, rows, pages, fit)


def _compiles(compilation: Compilation) -> bool:
    return all(each.severity != "error" for each in compilation.diagnostics)


def _result(draft: Draft, rows: Sequence[Row], pages: Pages, fit: Fit | None) -> MendResult:
    compiler, compilation = as_it_stands(draft.deck(), draft.language, draft.dialect)
    status = Status.DONE if _compiles(compilation) else Status.DOES_NOT_COMPILE
    if fit and status == Status.DONE and (fit.doubts or not fit.comparison.ok):
        status = Status.FIGURES_DIFFER
    cards = dict(zip(draft.rows, draft.deck().cards, strict=True))
    return MendResult(
        status,
        (*pages.notes, *_doubts(compilation.diagnostics, cards), *(fit.doubts if fit else ())),
        compiler.language,
        dialect=compiler.dialect_name,
        text="".join(row.text + "\n" for row in draft.rows),
        changes=tuple(
            Change(row.origin, cards.get(row), tuple(row.reasons)) for row in rows if row.reasons
        ),
        origins={card: row.origin for row, card in cards.items()},
        strips={c: strip for row, c in cards.items() if (strip := pages.strips.get(row.origin))},
        comparison=fit.comparison if fit else None,
    )


def _untouched(lines: Sequence[Card], laid_out: Sequence[Row]) -> list[Row]:
    """A deck that compiles keeps its layout, which is asked only what kind each card is."""
    kinds = {row.origin: row.kind for row in reversed(laid_out) if row.kind is not Kind.DROPPED}
    return [Row(line, line.text, kind=kinds.get(line, Kind.BLANK)) for line in lines]


def _mend_glyphs(draft: Draft, is_scan: bool) -> None:
    """What draws only a warning may be the author's own slip, unless a scanner has been at it."""
    damaged = isinstance(draft.form, FixedForm) and mend_syntax(draft, draft.form)
    meaning = Meaning(draft)
    if meaning.mend(is_scan=False) or damaged or is_scan:
        meaning.mend(is_scan=True)


def _doubts(diagnostics: Sequence[Diagnostic], cards: dict[Row, Card]) -> tuple[Diagnostic, ...]:
    guesses = (
        Diagnostic("warning", doubt, Position(card, 0))
        for row, card in cards.items()
        for doubt in row.doubts
    )
    return (*diagnostics, *guesses)
