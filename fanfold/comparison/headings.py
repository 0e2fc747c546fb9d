"""Knows page headings and repeated column headings, which the paper may have added."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from fanfold.comparison.figures import Figure, words_between

_HEADING = re.compile(
    r"""
    (?<![^\W\d]) (?:P[ ]?A[ ]?G[ ]?E|SHEET|SEITE|SIDA?) (?:\s*NO)? [\s.:]*+ [0-9]
    | ^\s*+ (?: [-–—]\s*+[0-9]++\s*+[-–—]          # - 7 -
              | [-–—]?[ ]?[A-Z]-[0-9]++[ ]?[-–—]?   # E-14
              | [\[(]?P\.[ ]?[0-9]++[\])]?          # [p. 14]
      ) \s*$
    """,
    re.IGNORECASE | re.VERBOSE,
)
_CONTINUED = re.compile(r"\f|CONT(?:INUED|'?D)\b")
_WHOLE_NUMBER = re.compile(r"(?:- ?)?[0-9]+")
_DATE_OR_TIME = re.compile(r"(?<![0-9.])[0-9]{1,2}\.[0-9]{2}\.[0-9]{2}(?:[0-9]{2})?(?![0-9.])")
# Much quicker to look for than the heading itself.
_HINT = re.compile(r"G ?E|SHEET|SEITE|SID|P\.|^\s*+(?:[-–—]|[A-Z]-)")
_ROW = re.compile(r"(?:\s*+-?[0-9.]++(?=\s)){2,}")
_TALLEST_HEADING = 6


def is_page_heading(line: str) -> bool:
    return bool(_HINT.search(line.upper()) and _HEADING.search(line))


def in_page_headings(figures: Sequence[Figure], lines: Sequence[str]) -> list[bool]:
    """For each figure, whether it is a whole number, date or time in a page heading."""
    spans = {row: _heading_columns(line) for row, line in enumerate(lines) if is_page_heading(line)}
    return [
        each.row in spans
        and each.start >= spans[each.row][0]
        and (each.start in spans[each.row][1] or bool(_WHOLE_NUMBER.fullmatch(each.text)))
        for each in figures
    ]


def _heading_columns(line: str) -> tuple[int, set[int]]:
    """Where it begins, after any row of figures that shares its line; and its dates and times."""
    row = _ROW.match(line)
    stamps = {at for stamp in _DATE_OR_TIME.finditer(line) for at in range(*stamp.span())}
    return row.end() if row else 0, stamps


class _Line:
    """A line with figures other than a page number."""

    def __init__(self, text: str, figures: list[Figure], at_top: bool) -> None:
        self.text, self.figures, self.at_top = text, figures, at_top
        self.words = words_between(text, figures)
        self._pointed = any("." in figure.text for figure in figures)
        self.content = self.words, *(figure.text for figure in figures)

    def is_like(self, other: "_Line") -> bool:
        return self.words == other.words

    def heads(self, row: "_Line") -> bool:
        """Without words to tell it by, a heading is whole numbers over figures with points."""
        return not self.is_like(row) or (not self.words and row._pointed and not self._pointed)


def in_repeated_headings(
    figures: Sequence[Figure], lines: Sequence[str], paged: Sequence[bool]
) -> set[Figure]:
    """The figures of headings that stand again over the same table, lower down or alongside.

    A result that is printed twice is no heading: a heading has words or tops a page, and is unlike
    the rows under it.
    """
    found: set[Figure] = set()
    table = list(_lines(figures, lines, paged))
    first_at: dict[tuple[str, ...], int] = {}
    for at, line in enumerate(table):
        if line.words and at + 1 < len(table):
            found.update(_alongside(line, table[at + 1]))
        first = first_at.setdefault(line.content, at)
        if first == at or not (line.words or line.at_top):
            continue
        # The lines that are repeated together, as far as the first that differs.
        below = zip(table[first:at], table[at : at + _TALLEST_HEADING + 1], strict=False)
        depth = next((n for n, (a, b) in enumerate(below) if a.content != b.content), 0)
        row, heading = table[first + depth], table[at : at + depth]
        interrupts = depth and row.is_like(table[at + depth]) and row.is_like(table[at - 1])
        is_result = "=" in line.text and len(line.figures) == 1 and not line.at_top
        if interrupts and not is_result and all(each.heads(row) for each in heading):
            found.update(figure for each in heading for figure in each.figures)
        elif line.words and line.at_top and (table[first].at_top or not first):
            found.update(line.figures)
    return found


def _lines(
    figures: Sequence[Figure], lines: Sequence[str], paged: Sequence[bool]
) -> Iterator[_Line]:
    kept = (each for each, skip in zip(figures, paged, strict=True) if not (skip or each.loose))
    last = -1
    for row, together in groupby(kept, lambda figure: figure.row):
        above = lines[last + 1 : row + 1]
        at_top = any(is_page_heading(line) or _CONTINUED.search(line.upper()) for line in above)
        yield _Line(lines[row], list(together), at_top)
        last = row


def _alongside(line: _Line, below: _Line) -> list[Figure]:
    """The later copies in a heading that is set several times over rows without words."""
    squeezed = "".join(line.text.replace("|", "").split())
    period = (squeezed * 2).find(squeezed, 1)
    copies = len(squeezed) // period
    return [] if below.words else line.figures[len(line.figures) // copies :]
