"""What a compiler or an editor prints round a deck: page headings, and numbers on either side."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from languages.proofreading.forms import FixedForm, FreeForm
from languages.proofreading.rows import Kind, Row
from languages.reading.columns import LAST_COLUMN, has_sequence_field

_FEWEST_NUMBERED = 3
_PAGE_NUMBER = r"(?i)\bPAGE[ :]+[0-9OI]{1,5}\s*$"
_COLUMN_TITLES = r"(?i)\b(SOURCE +STATEMENT|LINE +STMT)\b"
# A carriage control may come first. FORTRAN H writes ISN before each number.
_LEADING_NUMBER = re.compile(r"(?:[01+](?= *0[0-9]{3} ))?\s*([0-9O]{1,6})[:.|]?(?=\s|$)")
_WORN_ISN = re.compile(r"[01+]? *[I1\[]SN\W* *([0-9OCGLSI]{3,4})\]?(?=\s|$)")
_FURTHER_NUMBER = re.compile(r" +([0-9]{1,5})(?= |$)")
# After its number, a listing may give the depth of loops and conditionals.
_TRAILING_FIELD = re.compile(r"(?:^|\t|  )\s*(\*?[A-Z0-9-]{0,8}[0-9](?:\s+[0-9]{1,4}){0,3})\s*$")
_LAST_NUMBER = re.compile(r"(?<=[^\s=,+*/(-])\s+(([0-9]{1,8})[A-Z]?)\s*$")
_DECK_NAME = re.compile(r"([A-Z][A-Z0-9]{2})[A-Z0-9]{1,2}[0-9]{3}\s*$")


def drop_headings(rows: Sequence[Row], form: FreeForm | FixedForm) -> bool:
    """Each heading begins a page. Gives whether there was one."""
    turned = 0
    for row in rows:
        heading = re.search(_PAGE_NUMBER, row.text) or re.search(_COLUMN_TITLES, row.text)
        if heading and not form.is_source(row.text):
            row.drop("a page heading")
            turned += 1
        row.page += turned
    return turned > 0


def strip_leading_numbers(rows: Sequence[Row], form: FreeForm | FixedForm) -> bool:
    """Blank the numbers of lines or statements, if nearly all have one. Gives whether they had."""
    written = [row for row in rows if row.text.strip()]
    found = {row: m for row in written if (m := _LEADING_NUMBER.match(row.text)) and m[1] != "O"}
    numbered = _counting({row: int(m[1].replace("O", "0")) for row, m in found.items()})
    if len(named := {row: m for row in written if (m := _WORN_ISN.match(row.text))}) > 1:
        found, numbered = named, set(named)
    ends = Counter(found[row].end() for row in numbered)
    plain = [row for row in written if row not in found and form.is_code(row.text)]
    if len(numbered) < max(_FEWEST_NUMBERED, len(written) // 5, 8 * len(plain)):
        return False
    if isinstance(form, FixedForm) and all(_is_label(found[row], form) for row in numbered):
        return False
    usual = ends.most_common(1)[0][0]
    for row in written:
        if row in numbered or (row in found and usual > 3 and found[row].end() == usual):
            _blank(row, found[row].end())
        else:
            row.may_be_furniture = True
    if isinstance(form, FreeForm):
        _strip_further_numbers([row for row in written if not row.may_be_furniture])
    return True


def _is_label(number: re.Match[str], form: FixedForm) -> bool:
    """Some programmers gave every statement a label, and counted them up."""
    fits = number.end() < form.mark_column and not number[1].startswith("0")
    rest = number.string[number.end() :]
    near = len(rest) - len(rest.lstrip()) <= form.mark_column
    return form.labels_are_numbers and fits and near and not rest.lstrip()[:1].isdigit()


def _counting(numbers: dict[Row, int]) -> set[Row]:
    """The rows whose numbers go up by the usual step, with strays between them left out."""
    steps = Counter(b - a for a, b in pairwise(numbers.values()) if b > a)
    if not steps:
        return set()
    step = steps.most_common(1)[0][0]
    rows, counting = list(numbers), set[Row]()
    for index, row in enumerate(rows):
        following = rows[index + 1 : index + 6]
        if after := next(
            (each for each in following if numbers[each] == numbers[row] + step), None
        ):
            counting.update((row, after))
    return counting


def _strip_further_numbers(rows: Sequence[Row]) -> None:
    for _ in range(3):
        found = {row: m.end() for row in rows if (m := _FURTHER_NUMBER.match(row.text))}
        end, count = next(iter(Counter(found.values()).most_common(1)), (0, 0))
        if count < max(2, len(rows) // 4):
            return
        for row in (row for row in found if found[row] <= end):
            _blank(row, found[row])


def _blank(row: Row, end: int) -> None:
    # The tab after a number that `cat -n` wrote is no part of the card.
    rest = row.text[end:]
    text = rest[1:] if rest.startswith("\t") else " " * end + rest
    row.rewrite(text, "the listing's number is no part of the card")


def strip_trailing_fields(rows: Sequence[Row], *, everywhere: bool) -> None:
    """Take off card numbers that are out of columns 73-80, or with `everywhere` all of them."""
    source = [row for row in rows if row.text.strip()]
    found = {row: m for row in source if (m := _trailing_field(row.text))}
    names = Counter(_plain(m[1]) for row in source if (m := _DECK_NAME.search(row.text[-12:])))
    name = next((name for name, count in names.items() if count > max(2, len(source) / 3)), None)
    counting = _counting_at_the_right(source)
    for row in source:
        field = counting.get(row) or found.get(row)
        named = re.search(r"[A-Z][A-Z0-9]{3,4}[0-9]{3}\s*$", row.text[-8:]) if name else None
        if named and _plain(named[0][:3]) == name:
            start = len(row.text) - len(named[0])
        elif field and (
            row in counting or field.start(1) >= LAST_COLUMN or _plain(field[1][:3]) == name
        ):
            start = field.start(1)
        else:
            continue
        if not row.text[:start].strip():
            row.drop("a card's number, parted from its card")
        elif everywhere or "\t" in row.text or not has_sequence_field(row.text):
            row.rewrite(row.text[:start], "the card's number is no part of the statement")


def _counting_at_the_right(rows: Sequence[Row]) -> dict[Row, re.Match[str]]:
    """Numbers that a scanner has closed up to their statements are known by counting up."""
    found = {row: m for row in rows if len(row.text) < 200 and (m := _LAST_NUMBER.search(row.text))}
    rising = sum(int(a[2]) < int(b[2]) for a, b in pairwise(found.values()))
    return found if rising >= max(4, 0.7 * len(rows)) else {}


def _trailing_field(text: str) -> re.Match[str] | None:
    return _TRAILING_FIELD.search(text, max(len(text.rstrip()) - 40, 0))


def _plain(name: str) -> str:
    return name.replace("0", "O").replace("1", "I")


def drop_blanks_by_furniture(rows: Sequence[Row]) -> None:
    for order in (rows, rows[::-1]):
        for before, row in pairwise(order):
            if before.kind is Kind.DROPPED and not (row.text.strip() or row.reasons):
                row.drop("a blank line between pages")
