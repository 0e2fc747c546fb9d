"""Figures that are no numbers: a field of asterisks, a truth value, NaN, and hexadecimal digits."""

import re
from collections.abc import Collection, Iterator
from typing import Literal

from fanfold.comparison.figures import Figure

Kind = Literal["number", "stars", "truth", "special", "hexadecimal"]

_WORD_WIDTHS = frozenset((8, 16))
_WIDEST_FIELD = 30
_NAMED = {
    **dict.fromkeys(("T", "TRUE"), "T"),
    **dict.fromkeys(("F", "FALSE"), "F"),
    **{sign + "NAN": "NAN" for sign in ("", "+", "-")},
    **{
        sign + word: sign.strip("+") + "INF"
        for sign in ("", "+", "-")
        for word in ("INF", "INFINITY")
    },
}
_SYMBOL = re.compile(
    r"""
    (?=[*TFtfNnIi0-9]|[-+][NnIi]) (?:
    (?<![*-]) (?: \*{4,}+ | (?<![^\W\d])(?<![)+]) \*++ (?![^\W\d]|\() ) (?!-[^0-9.])
    | (?<=[^\W\d]{2}) [0-9]{2,}+ (?![\w.])     # ITER100: a full field, or the end of a name
    | (?<![\w/°(*-]) (?: [TF] | (?i:TRUE|FALSE|[-+]?(?:NAN|INF(?:INITY)?)) ) (?![\w/'(*-]|\s*+=)
    )""",
    re.VERBOSE,
)
_HEXADECIMAL = re.compile(
    r"(?<![\w.])(?=[0-9]*+[A-Fa-f])[0-9A-Fa-f]++(?!\w|\.[0-9]|(?<=[DEde])[-+][0-9])"
)
# Neither a name, as A1 is, nor a number, as 1E5 is.
_SURELY_HEXADECIMAL = re.compile(
    r"(?![1-9][0-9]*[DE][0-9]{0,2}$).*(?:[0-9][A-F]|[A-F][0-9]{3})", re.IGNORECASE
)
_BANNER = re.compile(r"\s*+(?:\*{1,4}+\s*+[^\W\d]{2}|\*++\s*+[^\W\d]{2}.*\*\s*$|\*\s.*\s\*\s*$)")
_LETTERS = re.compile(r"[^\W\d_]")


def kind_of(text: str) -> Kind:
    if "." in text:
        return "number"
    if text.startswith("*"):
        return "stars"
    if name := _NAMED.get(text.upper()):
        return "truth" if len(name) == 1 else "special"
    return "hexadecimal" if _HEXADECIMAL.fullmatch(text) else "number"


def name_of(text: str) -> str:
    """One spelling for all the ways of printing the same symbol."""
    return "*" if text.startswith("*") else _NAMED.get(text.upper()) or text.upper().lstrip("0")


def hexadecimal_widths(output: str, printout: str) -> frozenset[int]:
    """The widths of the Z fields. A scan makes short ones by chance, so its own do not count."""
    ours, theirs = (
        {len(each) for each in set(_HEXADECIMAL.findall(text)) if _SURELY_HEXADECIMAL.match(each)}
        for text in (output, printout)
    )
    return _WORD_WIDTHS | ours | {width for width in theirs if width >= 4}


def with_symbols(
    numbers: list[Figure], line: str, row: int, widths: Collection[int]
) -> list[Figure]:
    """A line's numbers, and its symbols among them. One that may be only text is `loose`."""
    found = list(_symbols(line, row, widths))
    if not found:
        return numbers
    covered = {at for each in found for at in range(each.start, each.stop)}
    numbers = [
        each for each in numbers if each.start not in covered and each.stop - 1 not in covered
    ]
    figures = sorted(numbers + found, key=lambda figure: figure.start)
    edges = [0, *(edge for each in figures for edge in (each.start, each.stop)), len(line)]
    gaps = [line[edges[at] : edges[at + 1]] for at in range(0, len(edges), 2)]
    in_row = len(figures) > 1 and not any(map(_LETTERS.search, gaps))
    return [
        figure._replace(loose=not _is_field(figure.text, before, in_row, bool(numbers)))
        if figure.start in covered
        else figure
        for figure, before in zip(figures, gaps, strict=False)
    ]


def _symbols(line: str, row: int, widths: Collection[int]) -> Iterator[Figure]:
    fields = [each for each in _HEXADECIMAL.finditer(line) if len(each[0]) in widths]
    ends = {each.end() for each in fields}
    yield from (Figure(each[0], row, *each.span()) for each in fields)
    for match in _SYMBOL.finditer(line):
        if match.end() not in ends and (match[0][0] != "*" or not _is_ornament(match)):
            yield Figure(match[0], row, *match.span())


def _is_ornament(stars: re.Match[str]) -> bool:
    """Whether asterisks are a rule, a frame, the mark of a message, or an operator."""
    line = stars.string
    before, after = line[: stars.start()], line[stars.end() :]
    if before.rstrip().endswith("="):
        return False
    if not (before + after).strip():
        return len(stars[0]) > _WIDEST_FIELD
    is_operator = len(stars[0]) <= 2 and before[-1:].isdigit() and after[:1].isdigit()
    at_edge = not (before.strip() and after.strip())
    return is_operator or (at_edge and bool(_BANNER.match(line)))


def _is_field(text: str, before: str, in_row: bool, among_numbers: bool) -> bool:
    """Whether a symbol is surely a value, where `T` may be a name and asterisks a rule."""
    if text == "*" or text.isdigit():
        return False
    if before.rstrip().endswith("="):
        return True
    match kind_of(text):
        case "stars":
            return in_row and among_numbers
        case "hexadecimal":
            return in_row or len(text) in _WORD_WIDTHS or bool(_SURELY_HEXADECIMAL.match(text))
        case _:
            return in_row or len(text) > 1
