"""Puts the lines of a fixed-form deck back in their columns.

A line is first parted by its words alone. Those of a page then vote on how far the page has moved,
and the lines are parted again, now with the columns to settle what the words left open.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from languages.proofreading.forms import FixedForm, squeezed
from languages.proofreading.rows import Kind, Row
from languages.reading.columns import LAST_COLUMN, has_sequence_field

_MOVED = "put in its columns"
_DEEPEST_INDENT = 8
"""A page whose statements mostly lie further right than this has moved as a whole."""
_LONGEST_JUDGED = 1400


class Parts(NamedTuple):
    kind: Kind
    start: int
    """Where the text begins in the line."""
    text: str
    label: str = ""
    mark: str = ""
    """Empty for a continuation that has lost it."""


class _Page(NamedTuple):
    shift: int
    is_ragged: bool
    """Whether its lines have not all kept their places."""


def restore_margins(rows: Sequence[Row], form: FixedForm, *, guessing: bool) -> list[Row]:
    """Sets each row's kind. A line that is too long for a card gives several rows."""
    tabbed = {row: (row.text, list(row.reasons)) for row in rows if "\t" in row.text}
    for row in tabbed:
        _without_tabs(row, form)
    by_words = dict(_Parter(form, {}, guessing).parted(rows))
    pages: dict[int, _Page] = {}
    page = _Page(0, False)
    for number, group in groupby(rows, lambda row: row.page):
        lines = [(row, by_words[row]) for row in group if row in by_words]
        pages[number] = page = _page_of(lines, form, page.shift)
    parts = dict(_Parter(form, pages, guessing).parted(rows))
    placed: list[Row] = []
    data_shift = None
    for row in rows:
        placed.append(row)
        if row not in parts:
            continue
        part, page = parts[row], pages[row.page]
        row.kind = part.kind
        if part.kind is Kind.CONTROL:
            data_shift = row.indent
            row.rewrite(part.text, "a control card" if part.text != row.text.strip() else _MOVED)
        elif part.kind is Kind.DATA and row in tabbed:
            row.text, row.reasons = tabbed[row]
            row.doubts.append("this data card has tabs, and only its format can tell its columns")
        elif part.kind is Kind.DATA:
            shift = max(page.shift, 0) if data_shift is None else data_shift
            row.rewrite(row.text[min(shift, row.indent) :], _MOVED)
        elif page.shift or not _fits(row, part, 0, form):
            placed += _place(row, part, page.shift, form)
    return placed


def _without_tabs(row: Row, form: FixedForm) -> None:
    """A tab after the label field leads to the statement. Later ones part a table's cells."""
    label, tab, rest = row.text.partition("\t")
    if not tab:
        return
    stray = label.strip() and not (
        form.label.fullmatch(label.strip()) or form.opens_statement(label)
    )
    if form.control_card(rest.strip()) or (stray and form.opens_statement(rest)):
        label = label if form.remark.match(label.upper()) else ""
    if len(label.strip()) < form.mark_column and not form.control_card(label + rest):
        rest = rest.lstrip("\t")
        marked = not label.strip() and (rest[:1].isdigit() or rest.startswith("R "))
        label = label.strip().ljust(form.mark_column - marked)
    else:
        label += " "
    row.rewrite(label + rest.replace("\t", " "), "tabs are turned into columns")


def _fits(row: Row, part: Parts, shift: int, form: FixedForm) -> bool:
    """Whether the line reads the same by its columns, once the page is moved back."""
    start, margin = part.start - shift, form.mark_column
    if part.kind is Kind.REMARK:
        return start == form.remark_column - 1
    within = len(row.text.rstrip()) - shift <= LAST_COLUMN
    if not (within or has_sequence_field(row.text, LAST_COLUMN + shift)):
        return False
    if part.kind is Kind.CONTINUATION:
        return start == margin and bool(part.mark)
    label_end = row.indent + len(part.label) - shift
    return (not part.label or label_end < margin) and (start >= margin or not part.text)


def _page_of(lines: list[tuple[Row, Parts]], form: FixedForm, last_shift: int) -> _Page:
    source = [each for each in lines if each[1].kind not in (Kind.CONTROL, Kind.DATA)]
    starts = Counter(part.start for _, part in source if part.kind is Kind.STATEMENT)
    if not starts:
        return _Page(last_shift, False)
    usual = starts.most_common(1)[0][0] - form.mark_column
    shifts = {0, last_shift, usual, *(start - form.mark_column for start in sorted(starts)[:3])}
    fitting = {s: sum(_fits(row, part, s, form) for row, part in source) for s in shifts}
    if 0 < last_shift == usual and fitting[usual] == max(fitting.values()):
        shift = usual
    elif usual < 0 or fitting[0] < max(fitting.values()) or usual > _DEEPEST_INDENT:
        # Any smaller shift would fit the statements too, as indented ones.
        shift = usual if usual < 0 else max(shifts, key=lambda s: (fitting[s], s))
    else:
        # Statements that all lie to the right are only indented, unless a mark has gone with them.
        shift = max(min(starts) - form.mark_column, 0) * (fitting[0] < len(source))
        fitting.setdefault(shift, fitting[0])
    return _Page(shift, shift < 0 or fitting[shift] < 0.9 * len(source))


def _place(row: Row, part: Parts, shift: int, form: FixedForm) -> list[Row]:
    """Gives the further cards, if one will not hold the line."""
    margin, text = form.mark_column, part.text.rstrip()
    if part.kind is Kind.REMARK:
        row.rewrite(" " * (form.remark_column - 1) + text, _MOVED)
        return []
    for last in (LAST_COLUMN + shift, LAST_COLUMN):
        if has_sequence_field(row.text, last) and row.text.rstrip()[-1].isdigit():
            text = row.text[part.start : last].rstrip()
    if len(text) > form.width and not (form.literal.search(text.upper()) or part.mark):
        text = " ".join(text.split())
        text = text if len(text) <= form.width else text.replace(" ", "")
    if part.kind is Kind.CONTINUATION:
        head = (part.mark or "1").rjust(margin)
    else:
        indent = min(part.start - margin - shift, form.width - len(text))
        if shift < 0 or (part.label and row.indent - shift >= margin):
            indent = 0
        head = label_field(part.label, form, row.indent - shift) + " " * indent
    row.shift = part.start - len(head)
    first, *others = [text[at : at + form.width] for at in range(0, len(text), form.width)] or [""]
    lost = part.kind is Kind.CONTINUATION and not part.mark
    row.rewrite(head + first, "it continues the card before" if lost else _MOVED)
    row.doubts += ["this line had no mark, and is taken for a continuation"] * lost
    reason = "the line is too long for one card"
    return [
        Row(row.origin, "1".rjust(margin) + each, row.page, Kind.CONTINUATION, [reason])
        for each in others
    ]


def label_field(label: str, form: FixedForm, indent: int = 0) -> str:
    """With the blank of the mark's column. A number that has lost its place ends the field."""
    room = form.mark_column - 1 - len(label)
    fallback = room if label.isdigit() else 0
    indent = indent if 0 <= indent <= room else fallback
    return (" " * indent + label).ljust(form.mark_column)


class _Parter:
    def __init__(self, form: FixedForm, pages: dict[int, _Page], guessing: bool) -> None:
        self._form = form
        self._pages = pages
        self._guessing = guessing
        self._statement = ""
        """As far as it has come."""
        self._between = True
        """Whether no compilation has begun since the last ended."""
        self._ended = self._controlled = self._in_data = False

    def parted(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Parts]]:
        for row in rows:
            if row.kind is Kind.DROPPED:
                continue
            if not row.text.strip():
                row.kind = Kind.DATA if self._in_data or self._controlled else Kind.BLANK
            elif part := self._part(row):
                self._follow(part)
                yield row, part

    def _follow(self, part: Parts) -> None:
        if part.kind is Kind.CONTROL:
            self._in_data = bool(self._form.data_card.match(squeezed(part.text)))
            self._controlled, self._statement = self._ended, ""
        elif part.kind is Kind.STATEMENT:
            self._statement = part.text
            self._between = self._ended = bool(self._form.end.fullmatch(squeezed(part.text)))
            self._controlled = False
        elif part.kind is Kind.CONTINUATION and len(self._statement) < _LONGEST_JUDGED:
            self._statement += part.text

    def _part(self, row: Row) -> Parts | None:
        form, body = self._form, row.text.strip()
        if control := form.control_card(body):
            return Parts(Kind.CONTROL, row.indent, control)
        data = Parts(Kind.DATA, 0, row.text)
        if self._in_data:
            return data
        part = self._by_words(row)
        resumes = part.kind is Kind.STATEMENT and (
            form.begins_with_keyword(part.text) or not self._controlled
        )
        if row.may_be_furniture and not self._controlled and self._is_furniture(row, part):
            if self._pages:
                row.drop("the compiler's own words")
            return None
        if part.kind is Kind.REMARK and not (self._controlled and not form.remark.match(body)):
            return part
        if self._ended and not (resumes and form.opens_statement(part.text)):
            return data
        return part

    def _is_furniture(self, row: Row, part: Parts) -> bool:
        form, body = self._form, row.text.strip().upper()
        if part.kind is Kind.REMARK:
            page = self._pages.get(row.page)
            if page and page.shift >= 0 and row.indent - page.shift == form.remark_column - 1:
                return False
            return not (body[0] == form.remark_letters[0] and form.remark.match(body))
        if part.kind is Kind.CONTINUATION:
            return self._between or not part.text.strip()
        if self._ended:
            # A summary's words may parse, but a subprogram's heading has its dummies.
            return not ("(" in body and form.parses(part.text))
        # Within a program, a statement may have lost its number as well as its sense.
        return not (form.parses(part.text) or (not self._between and re.search("[=(]", body)))

    def _by_words(self, row: Row) -> Parts:
        form, at, body = self._form, row.indent, row.text.strip()
        page = self._pages.get(row.page)
        column = at - page.shift + 1 if page and page.shift >= 0 else None
        labelled = self._labelled(row, column)
        has_label = labelled and len(labelled.label) > 1 and column != form.remark_column
        if not has_label and self._is_remark(body, column, page):
            return Parts(Kind.REMARK, at, body)
        marked = Parts(Kind.CONTINUATION, at + 1, row.text[at + 1 :], mark=body[0])
        whole = Parts(Kind.STATEMENT, at, body)
        if column == form.mark_column and self._statement and self._is_mark(body):
            return marked
        if labelled:
            return labelled
        if not self._statement or (form.opens_statement(body) and not self._is_in_literal(body)):
            return whole
        unmarked = Parts(Kind.CONTINUATION, at, body)
        if body[0] in form.marks:
            if self._wants_more or not body[1:].strip():
                return marked
            if body[0].isdigit():
                # A statement's first letter may have been read as a digit.
                return whole if form.opens_statement("A" + body[1:]) and "=" in body else marked
            operator = body[0] in "+*" and body[1:].lstrip()[0] not in "+-*/,)"
            return (unmarked if self._guessing else whole) if operator else marked
        # A line that stands where statements do is likelier to be a damaged one.
        adrift = column != form.mark_column + 1 and self._wants_more
        return unmarked if self._guessing and (adrift or body[0] in ",+-/") else whole

    @property
    def _wants_more(self) -> bool:
        return self._form.needs_more(self._statement)

    def _is_in_literal(self, body: str) -> bool:
        return self._form.is_open(self._statement) and not (
            self._form.begins_with_keyword(body) or self._form.parses(body)
        )

    def _is_remark(self, body: str, column: int | None, page: _Page | None) -> bool:
        form = self._form
        if body[0].upper() not in form.remark_letters:
            return False
        # Next to the statement field, a page that has moved may easily be a column out.
        trusted = page and not (page.is_ragged or (page.shift and form.remark_column > 1))
        if trusted and column == form.remark_column:
            return True
        if column == form.mark_column != form.remark_column or (
            body[0] in form.marks and self._statement and self._wants_more
        ):
            return False
        if form.remark.match(body.upper()):
            return True
        # Prose may run on from the letter, as in COMPUTE THE SUM.
        in_place = column is None or column == form.remark_column
        wordy = re.match(r"[^=(]*[A-Z]( +[A-Z]{2,}){2}|[A-Z ]*$", body.upper())
        coded = form.parses(body) or not wordy or re.search(r"[0-9(=]|\w[,.]\w|,.*,|,$", body)
        statement = form.opens_statement(body) and coded
        return not statement and (bool(wordy) or (in_place and "=" not in body))

    def _is_mark(self, body: str) -> bool:
        """Of the character in the mark's column, which may be a statement's first instead."""
        form = self._form
        if not body[0].isalpha():
            return body[0] in form.marks or len(form.marks) > len("0123456789")
        if form.begins_with_keyword(body) and not form.begins_with_keyword(body[1:]):
            return False
        return self._wants_more or not form.opens_statement(body)

    def _labelled(self, row: Row, column: int | None) -> Parts | None:
        form, body = self._form, row.text.strip()
        label, rest = [*body.split(None, 1), ""][:2]
        field, after = row.text[: form.mark_column - 1], row.text[form.mark_column - 1 :]
        # Blanks mean nothing in a label field that is in its place.
        spaced = " " in field.strip() and form.label.fullmatch(squeezed(field)) and after[:1] == " "
        if spaced and form.parses(after[: form.width]) and not form.opens_statement(body):
            label, rest = field.strip(), after.strip()
            return Parts(Kind.STATEMENT, row.text.index(rest, len(field)), rest, label)
        glued = re.match(r"([0-9]{2,5})[/.:]? *", body)
        if glued and form.begins_with_keyword(body[glued.end() :]) and not self._wants_more:
            label, rest = glued[1], body[glued.end() :]
        if not form.label.fullmatch(label.upper()) or rest.startswith(tuple("=(.")):
            return None
        in_field = column is not None and column + len(label) <= form.mark_column
        maybe_mark = label in form.marks and bool(self._statement) and self._wants_more
        if not rest:
            alone = (in_field or column is None) and not (form.parses(label) or maybe_mark)
            return Parts(Kind.LONE_LABEL, row.indent, "", label) if alone else None
        start = row.text.index(rest, row.indent + len(label))
        gap = start - row.indent - len(label)
        by_columns = in_field and (column or 0) + len(label) + gap > form.mark_column
        if label in form.marks and not (by_columns or form.opens_statement(rest)):
            return None
        apart = column is None or in_field or not label.isalpha() or gap > 1
        by_words = (form.opens_statement(rest) or label.isdigit()) and not (
            form.begins_with_keyword(body) or (maybe_mark and not form.parses(rest))
        )
        found = by_columns or (by_words and apart)
        return Parts(Kind.STATEMENT, start, rest, label) if found else None
