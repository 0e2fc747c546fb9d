"""Pages as they are read, while margins and doubtful glyphs are still to be settled."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fanfold.scanning.scan import CELL_WIDTH, ScannedLine

_DOUBT = 3.5
"""A reading is worth showing if it is this near the one taken: about one chance in thirty."""


@dataclass(eq=False)
class Cell:
    column: int
    """Counted from the edge of the picture."""
    glyph: str
    """A blank, if the mark is likelier to be a speck."""
    odds: dict[str, float]
    """The likeliest readings, in order, with the logarithms of their probabilities."""
    cluster: int

    def cost(self, glyph: str) -> float:
        """How much less likely that reading is than the one taken."""
        return self.odds[self.glyph] - self.odds.get(glyph, -99)

    @property
    def others(self) -> str:
        return "".join(
            each for each in self.odds if each != self.glyph and self.cost(each) < _DOUBT
        )


@dataclass
class Row:
    cells: list[Cell]
    picture: bytes
    """A PNG, from the edge of the page's picture."""

    def text(self, margin: int) -> str:
        glyphs = {cell.column: cell.glyph for cell in self.cells}
        columns = range(margin, max(glyphs, default=0) + 1)
        return "".join(glyphs.get(column, " ") for column in columns).rstrip()


@dataclass
class Page:
    file: str
    number: int
    rows: list[Row]
    margin: int = 0
    """The column at which the text begins."""

    @property
    def printed(self) -> list[Cell]:
        return [cell for row in self.rows for cell in row.cells if cell.glyph != " "]


def rows_of(pages: Sequence[Page]) -> Iterator[tuple[Page, Row]]:
    return ((page, row) for page in pages for row in page.rows)


def texts(pages: Sequence[Page]) -> list[str]:
    return [row.text(page.margin) for page, row in rows_of(pages)]


def scanned_lines(pages: Sequence[Page]) -> tuple[ScannedLine, ...]:
    return tuple(_scanned(page, row) for page, row in rows_of(pages))


def _scanned(page: Page, row: Row) -> ScannedLine:
    text = row.text(page.margin)
    if not text:
        return ScannedLine(page.file, page.number, "")
    doubtful = [cell for cell in row.cells if cell.column >= page.margin and _is_doubt(cell, row)]
    others = {cell.column - page.margin: cell.others for cell in doubtful}
    width = max(len(text), max(others, default=0) + 1) + 2
    return ScannedLine(page.file, page.number, text, others, _strip(row, page.margin, width))


def _is_doubt(cell: Cell, row: Row) -> bool:
    """A speck far from the text is not worth a look, unless it may be a letter or a digit."""
    if cell.glyph != " " or not cell.others:
        return bool(cell.others)
    if any(each.isalnum() or cell.cost(each) < 0 for each in cell.others):
        return True
    return any(each.glyph != " " and abs(each.column - cell.column) <= 2 for each in row.cells)


def _strip(row: Row, margin: int, width: int) -> bytes:
    from PIL import Image

    with Image.open(io.BytesIO(row.picture)) as whole:
        strip = Image.new("L", (width * CELL_WIDTH, whole.height), 255)
        strip.paste(whole, (-margin * CELL_WIDTH, 0))
    strip.save(stored := io.BytesIO(), "PNG")
    return stored.getvalue()
