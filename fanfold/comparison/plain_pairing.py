"""Pairs the figures where there is no NumPy, as in a browser.

It goes by equal values and by the ends of lines alone. It knows nothing of panels or of likely
misreads, so on a damaged scan it may pair fewer figures rightly than `pairing` does.
"""

from collections.abc import Collection, Sequence
from math import nan
from typing import NamedTuple

from fanfold.comparison.figures import Figure
from fanfold.comparison.fragments import gather
from fanfold.comparison.headings import in_page_headings, in_repeated_headings
from fanfold.comparison.neighbours import put_in_place, runs_of_lines
from fanfold.comparison.numerals import agrees, last_place, numeral
from fanfold.comparison.page import UNPAIRED, Page, Pairing
from fanfold.results import UsageError

_MOST_CELLS = 4_000_000
# How far, in figures, the sides may be out of step beyond what their lengths explain.
_SLACK = 100
_EQUAL, _DIGIT, _UNEQUAL, _SAME_EDGE, _SKIP_WITHIN_LINE = 12, 2, 5, 1, 4
_NEVER = -(10**9)
_PAIRED, _MISSING, _SKIPPED = range(3)


class _Figure(NamedTuple):
    text: str
    value: float
    """Not a number if it is a symbol, or illegible."""
    reach: float
    """Half a unit of its last digit."""
    opens_line: bool
    closes_line: bool
    optional: bool


def pair(paper: Page, output: Page) -> Pairing:
    in_heading = in_page_headings(paper.figures, paper.lines)
    paged = {each for each, is_in in zip(paper.figures, in_heading, strict=True) if is_in}
    repeated = in_repeated_headings(paper.figures, paper.lines, in_heading)
    theirs, ours = _side(paper, paged | repeated), _side(output, ())
    if [each.opens_line for each in theirs] == [each.opens_line for each in ours]:
        partners = list(range(len(theirs)))
    else:
        partners = _aligned(theirs, ours)
    if not paper.printout.is_table:
        gather(paper, output, partners, paged | repeated)
    put_in_place(paper, output, partners)
    return Pairing(partners, paged, repeated)


def _side(page: Page, optional: Collection[Figure]) -> list[_Figure]:
    """A recorded misread is looked for by the value on record."""
    side, misreads = [], page.printout.misreads
    for line in runs_of_lines(page.figures):
        for at in line:
            each = page.figures[at]
            text = misreads[each].computed if each in misreads else each.text
            value = numeral(text).value
            number = (nan, 0.0) if value is None else (float(value), _reach(last_place(value)))
            edges = at == line[0], at == line[-1]
            side.append(_Figure(text, *number, *edges, each.loose or each in optional))
    return side


def _reach(place: int) -> float:
    return 0.500001 * 10.0 ** min(place, 300)


def _aligned(theirs: Sequence[_Figure], ours: Sequence[_Figure]) -> list[int]:
    """Dynamic programming, in a band about the diagonal."""
    surplus = len(ours) - len(theirs)
    behind, ahead = min(surplus, 0) - _SLACK, max(surplus, 0) + _SLACK
    if len(theirs) * min(ahead - behind, len(ours)) > _MOST_CELLS:
        raise UsageError("these printouts are too long to compare here; use `fanfold diff`")
    # For each row: the first column of its band, and how each column was best reached.
    moves: list[tuple[int, bytearray]] = []
    above = dict.fromkeys(range(min(ahead, len(ours)) + 1), 0)
    for row, figure in enumerate(theirs, 1):
        first, best, made = max(row + behind, 0), dict[int, int](), bytearray()
        skipped = _NEVER
        for column in range(first, min(row + ahead, len(ours)) + 1):
            gain, move = above.get(column, _NEVER), _MISSING
            if column - 1 in above:
                paired = above[column - 1] + _gain(figure, ours[column - 1])
                gain, move = (paired, _PAIRED) if paired > gain else (gain, move)
            if skipped >= gain:
                gain, move = skipped, _SKIPPED
            else:
                skipped = max(skipped, gain - (0 if figure.closes_line else _SKIP_WITHIN_LINE))
            best[column] = gain
            made.append(move)
        moves.append((first, made))
        above = best
    return _traced(moves, len(ours))


def _gain(printed: _Figure, computed: _Figure) -> int:
    edges = (printed.opens_line and computed.opens_line) + (
        printed.closes_line and computed.closes_line
    )
    if (
        abs(printed.value - computed.value) <= printed.reach
        or printed.text == computed.text
        or ("?" in printed.text and agrees(numeral(printed.text), numeral(computed.text)))
    ):
        return _EQUAL + _DIGIT * min(len(printed.text), 7) + _SAME_EDGE * edges
    return _NEVER if printed.optional or computed.optional else _UNEQUAL + _SAME_EDGE * edges


def _traced(moves: Sequence[tuple[int, bytearray]], column: int) -> list[int]:
    partners = [UNPAIRED] * len(moves)
    for row, (first, made) in reversed(list(enumerate(moves))):
        while made[column - first] == _SKIPPED:
            column -= 1
        if made[column - first] == _PAIRED:
            partners[row] = column = column - 1
    return partners
