"""The deck as far as it has been mended."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from fanfold.jobs.compiling import Compiler, compile_deck
from fanfold.jobs.deck import Deck
from ir.diagnostics import Diagnostic
from languages import LANGUAGES, LanguageName
from languages.compilation import Compilation
from languages.proofreading.forms import FixedForm, form_of, squeezed
from languages.proofreading.rows import Kind, Row
from runtime.cards import Card

Trial = Mapping[Row, str]
"""Other texts for some of the cards."""


def as_it_stands(
    deck: Deck, language: LanguageName | None, dialect: str | None
) -> tuple[Compiler, Compilation]:
    """A page of subprograms is a sound deck too."""
    return compile_deck(deck, language, dialect, as_it_stands=True, needs_main=False)


class Statement(NamedTuple):
    rows: list[Row]
    text: str
    """The statement fields, end to end."""


class Draft:
    def __init__(
        self, rows: Sequence[Row], name: str, language: LanguageName, dialect: str | None
    ) -> None:
        self.rows = [row for row in rows if row.kind is not Kind.DROPPED]
        self.name = name
        self.language = language
        self.dialect = dialect
        self.form = form_of(LANGUAGES[language])

    def deck(self, trial: Trial | None = None) -> Deck:
        texts = (trial.get(row, row.text) if trial else row.text for row in self.rows)
        return Deck(tuple(Card(self.name, n, text, n) for n, text in enumerate(texts, 1)))

    def compile(self, trial: Trial | None = None) -> Compilation:
        return as_it_stands(self.deck(trial), self.language, self.dialect)[1]

    def row_of(self, diagnostic: Diagnostic) -> Row | None:
        position = diagnostic.position
        return self.rows[position.card.serial - 1] if position else None

    def statements(self) -> Iterator[Statement]:
        """Of a language with fixed fields."""
        assert isinstance(self.form, FixedForm)
        start, width = self.form.mark_column, self.form.width
        groups: list[list[Row]] = []
        for row in self.rows:
            if row.kind is Kind.STATEMENT:
                groups.append([row])
            elif row.kind is Kind.CONTINUATION and groups:
                groups[-1].append(row)
        for rows in groups:
            yield Statement(rows, "".join(row.text[start:][:width].ljust(width) for row in rows))

    @cached_property
    def units(self) -> dict[Row, list[Row]]:
        """For each card of a statement, all those among which its names mean the same."""
        found: dict[Row, list[Row]] = {}
        unit: list[Row] = []
        for row in self.rows:
            if row.kind in (Kind.STATEMENT, Kind.CONTINUATION):
                unit.append(row)
                found[row] = unit
                form = self.form
                if isinstance(form, FixedForm) and form.end.fullmatch(
                    squeezed(row.text[form.mark_column :][: form.width])
                ):
                    unit = []
        return found
