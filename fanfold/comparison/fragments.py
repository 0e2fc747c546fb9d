"""Makes one damaged figure, and so one complaint, of the pieces into which a scan has broken it."""

from collections.abc import Collection, Iterator
from difflib import SequenceMatcher

from fanfold.comparison.figures import Figure
from fanfold.comparison.numerals import bare
from fanfold.comparison.page import UNPAIRED, Page

_MOST_PIECES = 4
_MOST_STRAY_GLYPHS = 2
_LEAST_LIKENESS = 0.55
# What may follow a figure without being part of it.
_ENDINGS = ("", *" \t\r\f,;:.)]}|\"'%*$+-")


def gather(paper: Page, output: Page, partners: list[int], headings: Collection[Figure]) -> None:
    """The pieces are a paired figure, its neighbours that have no partner, and stray glyphs."""
    figures, absorbed = paper.figures, set[int]()
    spare = {
        at
        for at, partner in enumerate(partners)
        if partner == UNPAIRED and not (figures[at].loose or figures[at] in headings)
    }
    for at, (figure, partner) in enumerate(zip(figures, partners, strict=True)):
        line = paper.lines[figure.row]
        whole = line[figure.stop : figure.stop + 1] in _ENDINGS and not spare & {at - 1, at + 1}
        if whole or partner == UNPAIRED or figure.loose:
            continue
        ours = output.figures[partner]
        wanted, unit = _squeezed(ours.text), output.lines[ours.row][ours.stop :].lstrip()[:1]
        best, pieces = max(_likeness(_squeezed(figure.text), wanted), _LEAST_LIKENESS), range(0)
        for span in _spans(figures, at, spare):
            first, last = (figure if each == at else figures[each] for each in (span[0], span[-1]))
            start = first.start
            for stop in _ends(line, last.stop, unit):
                likeness = _likeness(text := _squeezed(line[start:stop]), wanted)
                damaged = len(span) == 1 and stop > figure.stop and len(text) == len(wanted)
                # Two whole numbers that spell a third are no proof of it.
                if (likeness > best or (damaged and not pieces)) and (
                    text != wanted or "." in text
                ):
                    best, pieces = likeness, span
                    figures[at] = Figure("".join(line[start:stop].split()), figure.row, start, stop)
        spare.difference_update(pieces)
        absorbed.update(each for each in pieces if each != at)
    if absorbed:
        paper.figures = [each for at, each in enumerate(figures) if at not in absorbed]
        partners[:] = [each for at, each in enumerate(partners) if at not in absorbed]


def _spans(figures: list[Figure], at: int, spare: set[int]) -> list[range]:
    edges = []
    for step in (-1, 1):
        near = [at]
        while len(near) < _MOST_PIECES and (each := near[-1] + step) in spare:
            if figures[each].row != figures[at].row:
                break
            near.append(each)
        edges.append(near)
    return [range(first, last + 1) for first in edges[0] for last in edges[1]]


def _ends(line: str, end: int, unit: str) -> Iterator[int]:
    """Glyphs that touch a figure may be its last digits, unless the output has them as its unit."""
    yield end
    for stop in range(end, end + _MOST_STRAY_GLYPHS):
        glyph = line[stop : stop + 1]
        if glyph in _ENDINGS or glyph.isdigit() or (stop == end and glyph.upper() == unit.upper()):
            return
        if line[stop + 1 : stop + 2] in _ENDINGS:
            yield stop + 1


def _likeness(text: str, wanted: str) -> float:
    """A scan may lose or double one glyph where it breaks a figure, but more often does neither."""
    surplus = abs(len(text) - len(wanted))
    return SequenceMatcher(None, text, wanted).ratio() - surplus / 8 if surplus < 2 else 0


def _squeezed(text: str) -> str:
    return bare("".join(text.split()))
