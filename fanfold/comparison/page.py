"""Reads the two pages, each in the light of the other, before any figure is compared."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from fanfold.comparison import habits
from fanfold.comparison.fields import Witness, complete, recut, rejoin
from fanfold.comparison.figures import Figure, figures_in, plain
from fanfold.comparison.headings import is_page_heading
from fanfold.comparison.printout import Printout
from fanfold.comparison.symbols import hexadecimal_widths, kind_of, with_symbols

UNPAIRED = -1

_MARKUP = re.compile(r"</?(?:u|b|i|s|em|strong|mark|sub|sup|br|p|pre|code|t[dhr]|table)\s?/?>")
_BOLD = re.compile(r"(?<!\*)\*\*(-?[0-9]*\.[-+0-9E]+)\*\*(?!\*)")
_DASH = re.compile(r"-(?!\S)")
_LONE_DASH = re.compile(r"(?<![^\s=:;,(|0-9])-\s++(?=[0-9.?])")
_TRAILING_MINUS = re.compile(r"-(?=\s*$|\s+[^\s0-9.?])")
# Most lines of a long printout are rows of numbers, with nothing else to look for.
_ONLY_NUMBERS = re.compile(r"[-+0-9.\s]*+")
_NOTES = {
    "point": "a comma between digits is a decimal point",
    "thousands": "a comma between digits parts the thousands",
}


@dataclass
class Page:
    printout: Printout
    lines: list[str]
    """With blanks for carriage control and markup, so that no column moves."""
    figures: list[Figure]
    """Each has the text that it is read as, which need not be what stands there."""
    notes: list[str]
    """How the page was read, where that is not plain."""


class Pairing(NamedTuple):
    partners: list[int]
    paged: set[Figure]
    """The printed figures in page headings."""
    repeated: set[Figure]
    """Those in repeated headings."""


def read_pages(actual: Printout, expected: Printout) -> tuple[Page, Page]:
    ours, theirs = ([_unmarked(line.text) for line in each.lines] for each in (actual, expected))
    widths = hexadecimal_widths("\n".join(ours), "\n".join(theirs))
    output, paper = _read(actual, ours, theirs, widths), _read(expected, theirs, ours, widths)
    if not expected.is_table:
        _spare_degrees(paper, output)
        witness = Witness(output.figures)
        paper.figures = recut(rejoin(paper.figures, paper.lines, witness), witness)
        paper.figures = complete(paper.figures, paper.lines, witness)
    output.figures = recut(output.figures, Witness(paper.figures))
    return output, paper


def has_figures(printout: Printout) -> bool:
    lines = (line.text for line in printout.lines)
    return bool(printout.figures) or any(with_symbols([], line, 0, (8, 16)) for line in lines)


def _unmarked(line: str) -> str:
    """Without the HTML and Markdown that a scanner adds."""
    if "<" in line or "*" in line:
        line = _BOLD.sub(r"  \1  ", _MARKUP.sub(lambda tag: " " * len(tag[0]), line))
    return plain(line)


def _spare_degrees(paper: Page, output: Page) -> None:
    """Where nothing is true, and the output has no truth values, a typist's F is Fahrenheit."""
    theirs, ours = ({each.text for each in page.figures} for page in (paper, output))
    if "F" in theirs and "T" not in theirs and "truth" not in set(map(kind_of, ours)):
        paper.figures = [each for each in paper.figures if each.text != "F"]


def _read(
    printout: Printout, lines: list[str], other: Sequence[str], widths: Collection[int]
) -> Page:
    page = Page(printout, lines, [], list(printout.notes))
    if printout.is_table:
        page.figures = list(printout.figures)
        return page
    if habits.has_carriage_column(lines, other):
        page.lines = [re.sub(r"^[-+0-9]", " ", line) for line in lines]
        page.notes.append("column 1 is carriage control")
    comma = habits.meaning_of_commas("\n".join(page.lines), "\n".join(other))
    if comma != "separator":
        page.notes.append(_NOTES[comma])
    known = {row: list(each) for row, each in groupby(printout.figures, lambda figure: figure.row)}
    for row, line in enumerate(page.lines):
        if comma != "separator" and "," in line:
            figures = list(_with_commas(line, row, comma))
        elif line == printout.lines[row].text:
            figures = known.get(row, [])
        else:
            figures = list(figures_in(line, row))
        if not _ONLY_NUMBERS.fullmatch(line):
            figures = with_symbols(figures, line, row, widths)
        page.figures += _with_detached_signs(figures, line) if _DASH.search(line) else figures
    return page


def _with_commas(line: str, row: int, comma: habits.Comma) -> Iterator[Figure]:
    """The marks that part thousands become zeros in front, so that each figure keeps its place."""
    subscripts = {at for each in habits.SUBSCRIPTS.finditer(line) for at in range(*each.span())}
    pattern, separator = (
        (habits.DECIMAL_COMMA, ".") if comma == "point" else (habits.THOUSANDS, ",")
    )

    def respelt(number: re.Match[str]) -> str:
        digits = number[0].replace(separator, "").replace(",", ".")
        return number[0] if number.start() in subscripts else digits.zfill(len(number[0]))

    return figures_in(pattern.sub(respelt, line), row)


def _with_detached_signs(figures: list[Figure], line: str) -> Iterator[Figure]:
    found = () if is_page_heading(line) else _LONE_DASH.finditer(line)
    dashes = {dash.end(): dash.start() for dash in found}
    for each in figures:
        if each.start in dashes and kind_of(each.text) == "number":
            yield each._replace(text="- " + each.text, start=dashes[each.start])
        elif "." in each.text and each.text[0] != "-" and _TRAILING_MINUS.match(line, each.stop):
            yield each._replace(text="- " + each.text, stop=each.stop + 1)
        else:
            yield each
