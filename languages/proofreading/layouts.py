"""A whole file's layout: a compiler's listing, a margin lost or gained, a scanner's pages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from typing import NamedTuple

from ir.diagnostics import Diagnostic, Position
from languages.compilation import Compilation
from languages.language import Language
from languages.proofreading import listings
from languages.proofreading.forms import FixedForm, FreeForm, form_of, squeezed
from languages.proofreading.lone_labels import join_lone_labels
from languages.proofreading.margins import restore_margins
from languages.proofreading.rows import Kind, Row
from languages.proofreading.scans import BULLET, is_fence, without_markup
from runtime.cards import Card

MOST_LINES = 20_000
LONGEST_LINE = 4000
_FEWEST_ADRIFT = 8
"""So many cards out of their columns, if they are a quarter of the statements, are one fault."""
_FEWEST_BULLETS = 4
_SOURCE = (Kind.STATEMENT, Kind.CONTINUATION)


class Layout(NamedTuple):
    rows: list[Row]
    is_listing: bool


def is_within_limits(cards: Sequence[Card]) -> bool:
    return len(cards) <= MOST_LINES and all(len(card.text) <= LONGEST_LINE for card in cards)


def recover_layout(cards: Sequence[Card], language: Language, *, guessing: bool) -> Layout:
    """Without `guessing`, cards are only moved, and parted from what a compiler printed."""
    form = form_of(language)
    rows = _paged(cards, guessing)
    if guessing:
        _remove_markup(rows, form)
    headed = listings.drop_headings(rows, form)
    numbered = listings.strip_leading_numbers(rows, form)
    if isinstance(form, FreeForm):
        _trim_free_form(rows, form, numbered)
    else:
        for _, file in groupby(rows, lambda row: row.origin.file):
            listings.strip_trailing_fields(_source_of([*file], form), everywhere=headed or numbered)
        for row in rows if headed and not numbered else ():
            row.may_be_furniture = _is_outside_the_text(row, form)
        if guessing:
            _drop_prose(rows, form)
            _uncomment(rows, form)
        rows = restore_margins(rows, form, guessing=guessing)
        if guessing:
            join_lone_labels(rows, form)
    listings.drop_blanks_by_furniture(rows)
    return Layout(rows, headed or numbered)


def _paged(cards: Sequence[Card], guessing: bool) -> list[Row]:
    rows, page = [], 0
    for _, file in groupby(cards, lambda card: card.file):
        page += 1
        for card in file:
            rows.append(row := Row(card, card.text, page))
            if is_fence(card.text):
                row.drop("a Markdown fence")
                page += 1
    return rows


def _remove_markup(rows: Sequence[Row], form: FreeForm | FixedForm) -> None:
    dotted = [row for row in rows if re.search(BULLET, row.text)]
    # A scanner that makes bullets of points does it often.
    for row in dotted if len(dotted) < _FEWEST_BULLETS else ():
        row.doubts.append("the bullet that stood here may be a point, a comma or an asterisk")
    for row in dotted if isinstance(form, FreeForm) else ():
        row.rewrite(re.sub(f" {BULLET} ", " * ", row.text), "a scanner's markup")
    for row in rows:
        if re.fullmatch(r"\|[-:| ]*-[-:| ]*\|", row.text.strip()):
            row.drop("the rule of a Markdown table")
        else:
            row.rewrite(without_markup(row.text), "a scanner's markup")


def _source_of(file: list[Row], form: FixedForm) -> list[Row]:
    """As far as the last END, since data may have figures in any column."""
    for index in reversed(range(len(file))):
        words = re.split(r"\t|  ", file[index].text.strip())
        if any(form.end.fullmatch(squeezed(each)) for each in words[:12]):
            return file[: index + 1]
    return file


def _is_outside_the_text(row: Row, form: FixedForm) -> bool:
    """In a listing that numbers nothing, whatever is not plainly a statement may be a summary."""
    words = row.text.split(None, 1)
    return not any(map(form.opens_statement, [row.text, *words[1:]]))


def _trim_free_form(rows: Sequence[Row], form: FreeForm, numbered: bool) -> None:
    if not numbered:
        return
    for row in rows:
        if row.may_be_furniture and not form.is_code(row.text):
            row.drop("the compiler's own words")
    margin = min((row.indent for row in rows if row.text.strip()), default=0)
    for row in rows:
        row.text = row.text[margin:]


def _drop_prose(rows: Sequence[Row], form: FixedForm) -> None:
    """A deck in capitals has no line of words in small letters, unless it is a remark."""
    written = [row for row in rows if row.text.strip()]
    wordy = {row for row in written if re.search(r"(?<![\\\w])[A-Z]?[a-z]{3}", row.text)}
    if len(wordy) > len(written) / 3:
        return
    in_data = False
    for row in written:
        body = row.text.strip()
        if control := form.control_card(body):
            in_data = bool(form.data_card.match(control.replace(" ", "")))
        elif row in wordy and not (in_data or "\t" in body or form.is_source(body)):
            text = row.text[: form.mark_column].strip(" 0123456789")
            small = sum(map(str.islower, body)) > 0.4 * sum(map(str.isalpha, body))
            if text and small and not form.literal.search(body) and "=" not in body:
                row.drop("a caption or prose")


def _uncomment(rows: Sequence[Row], form: FixedForm) -> None:
    """A scanner may take a mark on the paper's edge for the letter that begins a remark."""
    written = [row for row in rows if row.text.strip()]
    remarks = {row for row in written if form.remark.match(row.text.strip().upper())}
    if len(remarks) < len(written) / 3:
        return
    hidden = [row for row in remarks if form.opens_statement(row.text.strip()[1:])]
    others = [row for row in written if row not in remarks and form.opens_statement(row.text)]
    sound = sum(form.parses(row.text.strip()[1:]) for row in hidden)
    if sound > max(0.7 * len(remarks), 4 * len(others)):
        for row in hidden:
            letter = row.text.strip()[0]
            row.rewrite(row.text.replace(letter, " ", 1), f"most statements had a false {letter}")


class Relaid(NamedTuple):
    """A file's cards in the layout that it seems to have."""

    rows: dict[Card, Row]
    description: Diagnostic

    def told(self, compilation: Compilation) -> Compilation:
        """With one warning for the layout, and the other diagnostics on the user's own lines."""
        others = (_as_written(each, self.rows) for each in compilation.diagnostics)
        return replace(compilation, diagnostics=(self.description, *others))


def relaid(cards: Sequence[Card], language: Language) -> Relaid | None:
    """None unless the cards are a listing, or so many have moved that it is one fault."""
    if not is_within_limits(cards):
        return None
    layout = recover_layout(cards, language, guessing=False)
    description = _described(layout)
    return Relaid(dict(_cards(layout.rows)), description) if description else None


def _cards(rows: Sequence[Row]) -> Iterator[tuple[Card, Row]]:
    """Outside the data a dropped line stays as a blank card, so that serials do not change."""
    serials, in_data = count(1), False
    for row in rows:
        in_data = in_data if row.kind is Kind.DROPPED else row.kind in (Kind.DATA, Kind.CONTROL)
        if not (in_data and row.kind is Kind.DROPPED):
            text = row.origin.text if is_fence(row.origin.text) else row.text
            yield row.origin._replace(text=text, serial=next(serials)), row


def _described(layout: Layout) -> Diagnostic | None:
    source = [row for row in layout.rows if row.kind in _SOURCE]
    changed = [row for row in layout.rows if row.reasons and not is_fence(row.origin.text)]
    moved = [row for row in source if row.shift]
    if layout.is_listing and changed:
        first, what = changed[0], "this is a listing, and is read without its headings and numbers"
    elif any(_has_moved([*file]) for _, file in groupby(source, lambda row: row.origin.file)):
        first, what = moved[0], f"{_moved(moved)}, and are read as if in their columns"
    else:
        return None
    mend = f"fanfold mend {first.origin.file} -o DECK writes the cards as they should be"
    return Diagnostic("warning", what, Position(first.origin, 0), mend)


def _has_moved(file: Sequence[Row]) -> bool:
    moved = sum(row.shift != 0 for row in file)
    return moved > len(file) / 2 or moved >= max(_FEWEST_ADRIFT, len(file) / 4)


def _moved(rows: Sequence[Row]) -> str:
    shifts = sorted(row.shift for row in rows)
    usual, cards = shifts[len(shifts) // 2], f"this card and {len(rows) - 1} more"
    if usual < 0:
        return f"{cards} have lost their margin"
    return f"{cards} lie {usual} column{'s' * (usual > 1)} to the right"


def _as_written(diagnostic: Diagnostic, moved: dict[Card, Row]) -> Diagnostic:
    """With its position on the line that the user has."""
    position = diagnostic.position
    if position is None or position.card not in moved:
        return diagnostic
    origin, rest = moved[position.card].origin, position.card.text[position.column - 1 :].rstrip()
    column = origin.text.rfind(rest) + 1 or origin.text.find(rest[: position.width]) + 1
    return replace(
        diagnostic, position=Position(origin, position.column and column, position.width)
    )
