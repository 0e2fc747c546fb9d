"""All that a report shows of one program."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fanfold.classroom.exhibit.charts import Chart, chart_of
from fanfold.classroom.exhibit.figures import Changes, FigureTable
from fanfold.classroom.exhibit.keypunch import keypunch_of, kind_of
from fanfold.classroom.exhibit.paper import Paper
from fanfold.classroom.exhibit.stages import Stages, stages_of
from fanfold.comparison.outcomes import DiffResult
from fanfold.history.entries import citation
from fanfold.history.expressions import ExpressionError
from fanfold.history.outcomes import ReplayedEntry
from fanfold.jobs.compiling import Compiler, compile_deck
from fanfold.jobs.deck import Deck
from fanfold.results import RunResult
from languages.compilation import Compilation
from runtime.cards import Card

MOST_CARDS, MOST_DATA_CARDS = 3000, 300


class ListedCard(NamedTuple):
    card: Card
    kind: str
    """`statement`, `remark`, `control` or `data`."""
    severity: str = ""
    """That of the worst diagnostic at the card."""


class Listing(NamedTuple):
    cards: Sequence[ListedCard]
    left_out: int


class Run(NamedTuple):
    result: RunResult
    comparison: DiffResult | None = None

    @property
    def paper(self) -> Paper:
        return Paper.of(self.result, self.comparison)


class Charts(NamedTuple):
    drawn: Sequence[Chart] = ()
    problem: str = ""

    @classmethod
    def of(cls, replayed: ReplayedEntry) -> "Charts":
        try:
            return cls([chart for chart in map(chart_of, replayed.plots()) if chart])
        except ExpressionError as error:
            return cls(problem=f"This run cannot be plotted: {error}.")


@dataclass(frozen=True)
class Exhibit:
    name: str
    deck: Deck
    data: Sequence[Card]
    """What the program was given, if the deck has no data cards."""
    period: Run
    ieee: Run | None
    """None if the deck does not compile."""
    replayed: ReplayedEntry | None = None

    @property
    def citation(self) -> str:
        return citation(self.replayed.entry) if self.replayed else ""

    @property
    def compiler(self) -> Compiler:
        return Compiler.named(self.period.result.language, self.period.result.dialect)

    @property
    def keypunch(self) -> str:
        return keypunch_of(self.deck.cards, self.compiler)

    @cached_property
    def _compilation(self) -> Compilation:
        return compile_deck(self.deck, self.period.result.language, self.period.result.dialect)[1]

    @cached_property
    def listing(self) -> Listing:
        result, own_data = self.period.result, set(self._compilation.data)
        source = [card for card in self.deck.cards if card not in own_data]
        data = self._compilation.data or self.data
        found = [each for each in result.diagnostics if each.position and each.severity != "note"]
        found.sort(key=lambda each: each.severity == "error")
        worst = {each.position.card: each.severity for each in found if each.position}
        cards = [
            *((card, kind_of(card.text, result.language)) for card in source[:MOST_CARDS]),
            *((card, "data") for card in data[:MOST_DATA_CARDS]),
        ]
        listed = [ListedCard(card, kind, worst.get(card, "")) for card, kind in cards]
        return Listing(listed, len(source) + len(data) - len(listed))

    @cached_property
    def stages(self) -> list[Stages]:
        program = self._compilation.program
        return stages_of(program, self._compilation.raised) if program else []

    @cached_property
    def figures(self) -> FigureTable | None:
        ours = self.period.comparison
        return FigureTable.of(ours, self.ieee.comparison if self.ieee else None) if ours else None

    @cached_property
    def changes(self) -> Changes | None:
        return Changes.of(self.period.result.output, self.ieee.result.output) if self.ieee else None

    @cached_property
    def charts(self) -> Charts:
        return Charts.of(self.replayed) if self.replayed else Charts()
