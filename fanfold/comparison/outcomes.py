"""What a comparison finds."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from fanfold.display import Displayed
from fanfold.results import Status
from runtime.cards import Card

Verdict = Literal["equal", "misread", "tolerated", "different", "missing"]


class Place(NamedTuple):
    """A figure where it stands."""

    text: str
    line: int
    column: int
    """Counted from 1."""
    line_text: str


class ComparedFigure(NamedTuple):
    """A figure of the printout, and what the output has in its place."""

    verdict: Verdict
    printed: Place
    computed: Place | None = None
    units: float | None = None
    """Computed less printed, in units of the last digit printed."""
    hint: str | None = None
    """A likely miscopying; for a recorded misread, the evidence."""
    card: Card | None = None
    """The statement that printed the computed figure, if the output came from a run."""
    on_record: bool = False
    """Whether the printed figure is on record as a misread, borne out or not."""


class ChangedLines(NamedTuple):
    """Where an exact comparison parts: the lines of each side, after their numbers."""

    printed: tuple[tuple[int, str], ...]
    computed: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Counts:
    equal: int = 0
    misread: int = 0
    tolerated: int = 0
    different: int = 0
    missing: int = 0

    @classmethod
    def of(cls, figures: Iterable[ComparedFigure]) -> "Counts":
        return cls(**Counter[str](figure.verdict for figure in figures))

    @property
    def figures(self) -> int:
        return self.equal + self.misread + self.tolerated + self.different + self.missing


@dataclass(frozen=True)
class DiffResult(Displayed):
    output_name: str
    printout_name: str
    figures: tuple[ComparedFigure, ...] = ()
    """Every figure of the printout, in order. Empty for an exact comparison."""
    uncompared: int = 0
    """How many figures of the output the printout does not have."""
    headings: tuple[Place, ...] = ()
    """Whole numbers in page headings that only the printout has. They are not counted."""
    changes: tuple[ChangedLines, ...] | None = None
    """Only for an exact comparison."""
    from_table: bool = False
    """Whether the printout is a table of figures, whose line numbers are those of a scan."""
    repeats: tuple[Place, ...] = ()
    """Figures in column headings that only the printout repeats. They are not counted."""
    reworded: tuple[ChangedLines, ...] = ()
    """Lines whose figures agree and whose words do not. They do not change the verdict."""
    readings: tuple[tuple[str, str], ...] = ()
    """A file's name, and what was decided about its layout."""
    cut_short: bool = False
    """Whether the output is that of a run that ended in a fault."""

    def __repr__(self) -> str:
        """Short, since a notebook stores it beside the HTML."""
        found = self.counts if self.changes is None else f"changes: {len(self.changes)}"
        return f"<DiffResult of {self.output_name} against {self.printout_name}, {found}>"

    @property
    def counts(self) -> Counts:
        return Counts.of(self.figures)

    @property
    def differences(self) -> tuple[ComparedFigure, ...]:
        return tuple(each for each in self.figures if each.verdict in ("different", "missing"))

    @property
    def ok(self) -> bool:
        return not (self.differences or self.changes)

    @property
    def status(self) -> Status:
        return Status.DONE if self.ok else Status.FIGURES_DIFFER
