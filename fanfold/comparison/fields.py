"""Cuts one side's figures where the other side shows that they were run together or broken."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from fanfold.comparison.figures import Figure
from fanfold.comparison.numerals import bare

# Anything shorter is too easily two other figures by chance.
_SHORTEST_RUN = 5
_WIDEST_FIELD = 30
_MOST_FRAGMENTS = 4
_LETTER_FOR_LAST_DIGIT = re.compile(r"[SBZG](?!\w)")


class Witness:
    """The other side's figures, and which stand next to which on a line."""

    def __init__(self, figures: Sequence[Figure]) -> None:
        self.texts = {figure.text for figure in figures}
        self._widths = sorted({len(text) for text in self.texts if len(text) <= _WIDEST_FIELD})
        self._bare_texts = set(map(bare, self.texts))
        self.neighbours = {(a.text, b.text) for a, b in pairwise(figures) if a.row == b.row}

    def has(self, text: str) -> bool:
        return bare(text) in self._bare_texts

    def cut(self, run: str) -> list[str]:
        """The run as figures that stand side by side here; empty if it is not."""
        ways: dict[int, list[str]] = {0: []}
        for start in range(len(run)):
            if (before := ways.get(start)) is None:
                continue
            for stop in (start + width for width in self._widths if start + width <= len(run)):
                text = run[start:stop]
                if (before[-1], text) in self.neighbours if before else text in self.texts:
                    ways.setdefault(stop, [*before, text])
        return ways.get(len(run), [])


def recut(figures: Sequence[Figure], witness: Witness) -> list[Figure]:
    result: list[Figure] = []
    for run, following in _runs(figures):
        texts = [figure.text for figure in run]
        known = witness.texts.issuperset(texts) or run[-1].stop - run[0].start < _SHORTEST_RUN
        pieces = [] if known else witness.cut("".join(texts))
        # 12.53 may be 12.5 and 3, but not if that 3 stands for the figure that follows it here.
        if len(pieces) > 1 and _may_be_rounded(*pieces[-2:]) and following:
            pieces = pieces if (pieces[-1], following.text) in witness.neighbours else []
        if not pieces:
            result += run
            continue
        edges = pairwise(accumulate(map(len, pieces), initial=run[0].start))
        result += (
            Figure(text, run[0].row, *edge) for text, edge in zip(pieces, edges, strict=True)
        )
    return result


def _runs(figures: Sequence[Figure]) -> Iterator[tuple[list[Figure], Figure | None]]:
    """Figures that touch, and the next on their line."""
    run: list[Figure] = []
    for figure in figures:
        if run and (figure.start != run[-1].stop or figure.row != run[-1].row):
            yield run, figure if figure.row == run[-1].row else None
            run = []
        run.append(figure)
    if run:
        yield run, None


def _may_be_rounded(first: str, second: str) -> bool:
    """Whether the two may be a rounded figure and a whole number, as well as one longer figure."""
    return second.isdigit() and "." in first[:-1] and first[-1].isdigit() and "E" not in first


def rejoin(figures: Sequence[Figure], lines: Sequence[str], witness: Witness) -> list[Figure]:
    """Make one figure of those that stray blanks or a stray comma have parted."""
    result: list[Figure] = []
    for figure in figures:
        result.append(figure)
        for first in range(len(result) - 2, max(len(result) - 1 - _MOST_FRAGMENTS, -1), -1):
            left, right = result[first], result[first + 1]
            if left.row != right.row or (left.text, right.text) in witness.neighbours:
                break
            if "." in left.text and "." in figure.text:
                break
            line = lines[figure.row]
            if left.loose or right.loose or line[left.stop : right.start].strip() not in ("", ","):
                break
            if _may_be_rounded(left.text, right.text):
                break
            if whole := _whole(line[left.start : figure.stop], witness):
                result[first:] = [left._replace(text=whole, stop=figure.stop)]
                break
    return result


def _whole(parted: str, witness: Witness) -> str | None:
    fragments = parted.split()
    whole = "".join(fragments).replace(",", ".")
    # `0 .5` is two figures, although `0,5` is `.5` and `0. 5` too.
    exact = any(each.startswith(".") for each in fragments[1:]) or ",." in parted
    if "E" in whole:
        whole = re.sub(r"E(?=[0-9])", "E ", whole)
    known = whole in witness.texts if exact else witness.has(whole)
    return whole if known and "." in whole[:-1] and (len(fragments) > 1 or "," in parted) else None


def complete(figures: Sequence[Figure], lines: Sequence[str], witness: Witness) -> list[Figure]:
    """Give a figure that the other side lacks the letter that ends it.

    `12.3S` is then a damaged figure, and does not pass for 12.34 rounded.
    """
    return [
        each._replace(text=each.text + lines[each.row][each.stop], stop=each.stop + 1)
        if _LETTER_FOR_LAST_DIGIT.match(lines[each.row], each.stop)
        and "." in each.text
        and not witness.has(each.text)
        else each
        for each in figures
    ]
