"""Finds the lines whose figures agree and whose words do not."""

from collections import Counter
from collections.abc import Iterator, Sequence

from fanfold.comparison.figures import words_between
from fanfold.comparison.headings import is_page_heading
from fanfold.comparison.neighbours import runs_of_lines
from fanfold.comparison.page import UNPAIRED, Page


def reworded_rows(
    paper: Page, output: Page, partners: Sequence[int], passed: Sequence[bool]
) -> Iterator[tuple[int, int]]:
    """A row of each. Words that the printout only leaves out are no difference."""
    homes = {line.start: line for line in runs_of_lines(output.figures)}
    counts = [Counter(figure.row for figure in page.figures) for page in (paper, output)]
    above, next_figure = (-1, -1), (0, 0)
    for line in runs_of_lines(paper.figures):
        home = homes.get(partners[line.start], range(0))
        if UNPAIRED in (found := partners[line.start : line.stop]) or list(home) != found:
            continue
        theirs, ours = paper.figures[line.start : line.stop], output.figures[home.start : home.stop]
        rows = theirs[0].row, ours[0].row
        if not counts[0][rows[0]] == counts[1][rows[1]] == len(line):
            continue  # One of several panels.
        if next_figure == (line.start, home.start):
            yield from _between(paper, output, above, rows)
        above, next_figure = rows, (line.stop, home.stop)
        printed, computed = paper.lines[rows[0]], output.lines[rows[1]]
        if printed == computed or not all(passed[line.start : line.stop]):
            continue
        if _differ(words_between(printed, theirs, " "), words_between(computed, ours, " ")):
            yield rows
    if next_figure == (len(paper.figures), len(output.figures)):
        yield from _between(paper, output, above, (len(paper.lines), len(output.lines)))


def _between(
    paper: Page, output: Page, above: tuple[int, int], below: tuple[int, int]
) -> Iterator[tuple[int, int]]:
    """Lines without figures, such as CONVERGED, where each side has one that the other has not."""
    if below[0] - above[0] < 2 or below[1] - above[1] < 2:
        return
    theirs, ours = (
        {
            words: row
            for row in range(top + 1, bottom)
            if (words := words_between(page.lines[row], (), " "))
            if not is_page_heading(page.lines[row])
        }
        for page, top, bottom in zip((paper, output), above, below, strict=True)
    )
    left = zip(
        (w for w in theirs if w not in ours), (w for w in ours if w not in theirs), strict=False
    )
    yield from ((theirs[a], ours[b]) for a, b in left if _differ(a, b))


def _differ(printed: str, computed: str) -> bool:
    squeezed = printed.replace(" ", "") == computed.replace(" ", "")
    remaining = iter(computed.split())
    abridged = all(word in remaining for word in printed.split())
    denial_lost = bool({"NO", "NOT"} & set(computed.split()) - set(printed.split()))
    return bool(printed) and not squeezed and (denial_lost or not abridged)
