"""Picks the figures out of a line of print, as damaged as a scan or a typist may have left it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

# One for one, so that no column moves.
_TYPOGRAPHY = str.maketrans("•·∙−–—‐‑‒－．０１２３４５６７８９", "...-------.0123456789")
_LETTER = r"[^\W\d]"
_EXPONENT_DIGIT = "[0-9?OlI]"
_DETACHED_EXPONENT = r"[ ][ED][-+][0-9]{2}(?![.\w])"
_EXPONENT = rf"""
    (?: [EeDd] (?:[-+?][ ]?)? | [ED][ ][ ]?(?={_EXPONENT_DIGIT}+(?![.\d])|\d\d) | (?<=\?)[-+] )
    (?: {_EXPONENT_DIGIT}{{2}}(?=\d*\.\d) | {_EXPONENT_DIGIT}{{1,3}} (?![.]\d|{_LETTER}) )
"""
_TOKEN = re.compile(
    rf"""
    (?P<plain> (?:(?<!{_LETTER})[-+])? (?:[0-9]++\.?+[0-9]*+|\.[0-9]++)
               (?=$|\s)(?![ ]\.[ ]|{_DETACHED_EXPONENT}) )
    | (?P<spread> [-+]?[0-9]++[ ]\.[ ][0-9]++(?![.]) )
    | (?P<sign> (?:(?<==)|(?<==[ ]))-[ ] | (?<!{_LETTER})[-+] | [-+](?=\d*+\.\d) )?
      (?= [0-9?.] | [OolISBZ]\d*+\.[\dO] | [OlI]\d\d | l\d )
      (?P<digits> (?: [0-9?]
                    | (?<!\.)\.(?!\.)
                    | [OolI]++(?:(?!{_LETTER})|(?=E[-+ ]))
                    | [SBZ](?=\.?\d) )+ )
      (?P<exponent> {_EXPONENT} | {_DETACHED_EXPONENT} )?
    | {_LETTER}++ (?: \d++(?!\.\d) {_LETTER}*+ )*
    """,
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W\d_]+")
_NAME = re.compile(r"[^\W\d_][^\W_]*")
_HOLDS_A_FIGURE = re.compile(r"[0-9]|[O?]\.[O?]|\.[O?]{2}")
# A stop after fewer digits than this ends a sentence, not a field of the form F5.0.
_SHORTEST_FULL_FIELD = 4


class Figure(NamedTuple):
    text: str
    row: int
    """The line's place in its printout, counted from 0."""
    start: int
    stop: int
    loose: bool = False
    """Whether it may be only text, as a lone T or a rule of asterisks may."""


def plain(line: str) -> str:
    return line if line.isascii() else line.translate(_TYPOGRAPHY)


def figures_in(line: str, row: int = 0) -> Iterator[Figure]:
    """Digits that end a name, as in CO2, are not figures."""
    line = plain(line)
    for token in _TOKEN.finditer(line):
        if token.lastgroup in ("plain", "spread"):
            yield Figure(token[0], row, *token.span())
        elif token["digits"] and _HOLDS_A_FIGURE.search(token["digits"]):
            for start, stop in pairwise(_field_edges(token)):
                yield Figure(line[start:stop], row, start, stop)


def labels_of(figures: Sequence[Figure], lines: Sequence[str]) -> Iterator[str]:
    """The last word before each figure on its line, unless another figure comes between."""
    row = stop = -1
    for figure in figures:
        words = _WORD.findall(lines[figure.row], stop if figure.row == row else 0, figure.start)
        yield words[-1].upper() if words else ""
        row, stop = figure.row, figure.stop


def words_between(line: str, figures: Sequence[Figure], blank: str = "") -> str:
    """The words of a line, in capitals, without the letters of its figures."""
    if not _WORD.search(line):
        return ""
    edges = [0, *(edge for each in figures for edge in (each.start, each.stop)), len(line)]
    gaps = (line[edges[at] : edges[at + 1]] for at in range(0, len(edges), 2))
    return blank.join(_NAME.findall(" ".join(gaps))).upper()


def _field_edges(token: re.Match[str]) -> list[int]:
    """Fields that fill their width run together. They are taken to have equally many decimals."""
    first, last = token.span("digits")
    points = [first + index for index, glyph in enumerate(token["digits"]) if glyph == "."]
    if len(points) < 2:
        return list(token.span())
    decimals = last - points[-1] - 1
    if decimals == 0 and points[-1] - points[-2] < _SHORTEST_FULL_FIELD:
        return [token.start(), *(point + 1 for point in points[:-2]), points[-1]]
    cuts = (min(point + 1 + decimals, following) for point, following in pairwise(points))
    return [token.start(), *cuts, token.end()]
