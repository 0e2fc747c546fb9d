"""What comes of reading page images."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

CELL_WIDTH = 16
"""Pixels to a column, in a strip and wherever glyphs are compared."""

Progress = Callable[[str, int, int], None]
"""Told the file, the page that is next (from 1, over all files) and the number of pages."""


@dataclass(frozen=True)
class ScannedLine:
    file: str
    page: int
    """Within the file, from 1."""
    text: str
    others: Mapping[int, str] = field(default_factory=dict)
    """For each doubtful index of the text, its other readings, likeliest first."""
    strip: bytes = field(default=b"", repr=False)
    """The straightened line as a PNG, from the text's first column. Empty for a blank line."""


class Rereading(NamedTuple):
    """A glyph that was given its second-best reading, because `check` preferred that."""

    line: int
    """An index of the scan's lines."""
    place: int
    """An index of that line's text."""
    was: str
    now: str
    reason: str


@dataclass(frozen=True)
class Scan:
    lines: tuple[ScannedLine, ...]
    rereadings: tuple[Rereading, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return "".join(line.text + "\n" for line in self.lines)
