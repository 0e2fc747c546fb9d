"""A trace by card, with the values of watched variables as they change."""

import sys
from collections.abc import Sequence

from fanfold.jobs.messages import printable
from fanfold.results import UsageError
from interp.watching import Watcher
from ir.nodes import Program, Statement
from runtime.devices import TextSink
from runtime.job import Job


class Tracer:
    """An interpreter's observer. A change shows under the card that made it."""

    def __init__(
        self, program: Program, job: Job, trace: TextSink | None, watch: Sequence[str]
    ) -> None:
        self._every_card = trace is not None
        self._sink = trace or sys.stderr
        self._unshown: Statement | None = None
        assert program.symbols
        try:
            self._watcher = Watcher(program.symbols, job, watch) if watch else None
        except KeyError as error:
            raise UsageError(f"the program has no variable {error.args[0]} to watch") from None
        cards = program.image.cards
        # Card numbers start afresh in each file, so a deck of several has them named.
        self._file_shown = cards[0].file if cards[0].file == cards[-1].file else None

    def __call__(self, statement: Statement) -> None:
        for name, value in self._watcher.changes(statement) if self._watcher else ():
            self._show_card()
            self._sink.write(f"{'':11}{printable(name)} = {printable(value)}\n")
        self._unshown = statement
        if self._every_card and not statement.resumed:
            self._show_card()

    def _show_card(self) -> None:
        if self._unshown:
            card = self._unshown.cards[0]
            if card.file != self._file_shown:
                self._file_shown = card.file
                self._sink.write(f"{printable(card.file)}:\n")
            self._sink.write(f"card {card.number:>4}  {printable(card.text).rstrip()}\n")
            self._unshown = None
