"""Gives each printed figure its partner: puts panels in order, aligns, and checks the places."""

import numpy as np

from fanfold.comparison.alignment import align
from fanfold.comparison.figures import labels_of
from fanfold.comparison.fragments import gather
from fanfold.comparison.headings import in_page_headings, in_repeated_headings
from fanfold.comparison.neighbours import put_in_place
from fanfold.comparison.page import UNPAIRED, Page, Pairing
from fanfold.comparison.panels import reading_order
from fanfold.comparison.scoring import Side, Spelling


def pair(paper: Page, output: Page) -> Pairing:
    """Leaves each page's figures in the order in which they are paired."""
    known: dict[str, Spelling] = {}
    theirs, ours = _side(paper, known, on_paper=True), _side(output, known, on_paper=False)
    paged, repeated = (
        {paper.figures[at] for at in np.flatnonzero(marks)}
        for marks in (theirs.heading, theirs.optional & ~theirs.loose)
    )
    partners = _in_best_order(paper, theirs, output, ours)
    if not paper.printout.is_table:
        gather(paper, output, partners, repeated)
    put_in_place(paper, output, partners)
    return Pairing(partners, paged, repeated)


def _in_best_order(paper: Page, theirs: Side, output: Page, ours: Side) -> list[int]:
    """Panels are read one after the other only if that leaves fewer figures astray."""
    partners = align(theirs, ours)
    if paper.printout.is_table or not (astray := _astray(theirs, ours, partners)):
        return partners
    for page, side, other in ((paper, theirs, ours), (output, ours, theirs)):
        columns = [_column(page.lines[each.row], each.start) for each in page.figures]
        if (order := reading_order(side, other, columns)) is None:
            continue
        sides = (side.in_order(order), other) if page is paper else (other, side.in_order(order))
        if _astray(*sides, unfolded := align(*sides)) < astray:
            page.figures = [page.figures[at] for at in order]
            page.notes.append("tables stand side by side, and are read one after the other")
            return unfolded
    return partners


def _column(line: str, start: int) -> int:
    return len(line[:start].expandtabs()) if "\t" in line else start


def _astray(theirs: Side, ours: Side, partners: list[int]) -> int:
    found = np.array(partners, np.int64)
    values = np.append(ours.values, np.inf)[found]
    unequal = np.abs(theirs.values - values) > theirs.units * 0.500001
    return int((unequal & ~(theirs.optional & (found == UNPAIRED))).sum())


def _side(page: Page, known: dict[str, Spelling], *, on_paper: bool) -> Side:
    """A recorded misread is looked for by the value on record."""
    figures, misreads = page.figures, page.printout.misreads
    texts = [misreads[each].computed if each in misreads else each.text for each in figures]
    paged = in_page_headings(figures, page.lines)
    repeated = in_repeated_headings(figures, page.lines, paged) if on_paper else set()
    labels = list(labels_of(figures, page.lines))
    return Side(figures, texts, labels, paged, [each in repeated for each in figures], known)
