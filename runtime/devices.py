"""The card reader, line printer, punch and terminal that all three machines share."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from runtime.cards import Card
from runtime.data_doubts import DataDoubt
from runtime.drawing import Drawing

if TYPE_CHECKING:
    from datetime import datetime

LINES_PER_PAGE = 60
_LONGEST_HOLD = 16
"""Flushes for which a printed line may await an overprint."""


class TextSink(Protocol):
    def write(self, text: str, /) -> object: ...
    def flush(self) -> None: ...


class Outlet:
    """A host stream that several devices may share.

    A screen cannot overprint without erasing, so there such a line goes under the one before.
    """

    def __init__(self, sink: TextSink, *, on_screen: bool = False) -> None:
        self._sink = sink
        self._on_screen = on_screen
        # A printed line's end is held back, since the next line may print over it.
        self._line_open = False
        self._held = 0

    def write(self, text: str) -> None:
        """Write text as it stands, as a terminal or a punch does."""
        self._sink.write("\n" + text if self._line_open else text)
        self._line_open = False

    def print_line(self, text: str, *, overprint: bool = False) -> None:
        if self._on_screen:
            self._sink.write(text + "\n")
            return
        if self._line_open:
            text = ("\r" if overprint else "\n") + text
        self._line_open, self._held = True, 0
        self._sink.write(text)

    def flush_while_running(self) -> None:
        """Let a reader of the stream see what a busy program has written so far."""
        self._held += 1
        if self._held > _LONGEST_HOLD:
            self.flush()
        else:
            self._sink.flush()

    def flush(self) -> None:
        if self._line_open:
            self.write("")
        self._sink.flush()


class Motion(NamedTuple):
    """How the paper moves before a line is printed."""

    lines: int = 1
    """0 prints over the last line."""
    parts_of_page: int = 0
    """If set, skip instead to the next page (1), half page (2), quarter (4) and so on."""


class Printer:
    """A line printer. Rendered paper has a form feed for a new page and a return to overprint."""

    def __init__(
        self,
        outlet: Outlet,
        *,
        keep_control: bool = False,
        on_lost_character: Callable[[str], None] | None = None,
    ) -> None:
        self.outlet = outlet
        self.keeps_control = keep_control
        self._on_lost_character = on_lost_character
        self._line_on_page = 0

    def print_record(self, record: str, motion: Motion, text: str) -> None:
        """Print `text` after `motion`; or, if controls are kept, the `record` that asked for it."""
        if self._on_lost_character and motion == Motion() and text != record and record[0] != " ":
            self._on_lost_character(record[0])
        if self.keeps_control:
            self.outlet.write(record + "\n")
        else:
            overprint = not (motion.lines or motion.parts_of_page)
            self.outlet.print_line(self._advance(motion) + text.rstrip(" "), overprint=overprint)

    def _advance(self, motion: Motion) -> str:
        lines = motion.lines
        if motion.parts_of_page:
            part = LINES_PER_PAGE / motion.parts_of_page
            stops = (round(n * part) + 1 for n in range(1, motion.parts_of_page))
            stop = next((line for line in stops if line > self._line_on_page), None)
            if stop is None:
                self._line_on_page = 1
                return "\f"
            lines = stop - self._line_on_page
        self._line_on_page = (self._line_on_page + lines - 1) % LINES_PER_PAGE + 1
        return "\n" * (lines - 1)


class CardReader:
    """The data cards, or the lines typed at the terminal. Nothing is read before it is needed."""

    def __init__(self, cards: Iterable[Card], *, typed: bool = False) -> None:
        self.typed = typed
        """Whether the lines come as the job runs, and not from a deck or a file of cards."""
        self._cards = iter(cards)
        self._next: Card | None = None

    def peek(self) -> Card | None:
        """The next card, left in the hopper; None after the last."""
        if self._next is None:
            self._next = next(self._cards, None)
        return self._next

    def read(self) -> Card | None:
        card, self._next = self.peek(), None
        return card


@dataclass(frozen=True)
class Devices:
    """Everything outside storage that a program can reach."""

    reader: CardReader
    printer: Printer
    punch: Outlet
    terminal: Outlet
    operator: Callable[[str], None]
    """Shows a console message (PAUSE, STOP n) apart from the program's output."""
    read_cards: Callable[[Path], list[Card]]
    """Reads a host text file as a deck is read. Raises `Fault` if it cannot."""
    doubt: Callable[[DataDoubt], None] = lambda doubt: None
    """Warns of a data card. The run goes on."""
    units: Mapping[int, Path] = field(default_factory=dict)
    """Unit or tape numbers that the user bound to host files."""
    folder: Path | None = None
    """The only folder in which a program may open files by name; None allows none."""
    roles: Mapping[int, str] = field(default_factory=dict)
    """Unit numbers that the user made the "reader", the "printer" or the "punch"."""
    data_sets: dict[str, list[Card | str | bytes | None]] = field(default_factory=dict)
    """The records that earlier steps of a stream have left, by name."""
    steps_follow: bool = False
    drawing: Drawing = field(default_factory=Drawing)
    clock: "datetime | None" = None
    """The time at which a fixed clock starts."""

    @property
    def outlets(self) -> list[Outlet]:
        return list(dict.fromkeys((self.printer.outlet, self.punch, self.terminal)))

    def flush(self) -> None:
        """One that fails does not cost the others their last lines."""
        with ExitStack() as each_for_itself:
            for outlet in reversed(self.outlets):
                each_for_itself.callback(outlet.flush)
