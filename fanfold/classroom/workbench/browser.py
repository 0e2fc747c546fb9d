"""A job in a browser's worker, under Pyodide. worker.js calls this, and they speak JSON.

A worker hears nothing while Python runs. Where the browser can suspend WebAssembly, the job waits
for its commands as a process would. Elsewhere it ends at each wait, and is repeated from its start.
"""

import json
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from fanfold.classroom.workbench.orders import Command, Event, Limits, Order, text_of
from fanfold.classroom.workbench.runner import Runner
from fanfold.classroom.workbench.views import STOPPED, JobView
from fanfold.results import UsageError
from ir.diagnostics import SourceError
from languages.reading.files import decode_cards

_SECONDS_BETWEEN_VIEWS = 0.15
# Drawing many sheets is slow, and must not take most of the job's time.
_WORK_FOR_EACH_DRAWING = 5

Receive = Callable[[bool], str]
"""Gives the next command. If it is not to wait for one, it may give nothing."""


class _CannotWait(BaseException):
    """Leaves the job where it stands."""


class BrowserJob:
    def __init__(self, order: str, post: Callable[[str], None], receive: Receive | None) -> None:
        self._order = Order.parse(json.loads(order))
        self._post, self._receive = post, receive
        self._view = JobView()
        self._runner: Runner | None = None
        self._posted = self._printed = 0
        self._next_post = 0.0
        self._stopped = self._abandoned = False

    def run(self) -> bool:
        """Whether it has ended. If not, it wants `resume`."""
        self._view, self._posted, self._abandoned = JobView(), 0, False
        self._printed, self._next_post = 0, perf_counter() + _SECONDS_BETWEEN_VIEWS
        with TemporaryDirectory() as folder:
            self._runner = Runner(self._order, Limits(), self, Path(folder))
            try:
                outcome = self._runner.outcome()
            except _CannotWait:
                return False
        return self._end(STOPPED if self._stopped else outcome)

    def resume(self, given: str) -> bool:
        """Takes a command for a job that could not wait for it, and answers as `run` does."""
        assert self._runner
        try:
            command = self._heeded(given)
        except KeyboardInterrupt:
            return self._end(STOPPED)
        if command is None:
            return False
        self._order = self._runner.sequel(command)
        return self.run()

    def send(self, event: Event) -> None:
        if not self._abandoned:
            self._view.apply(event)
            if event.name == "output":
                self.look_up()

    def next_command(self) -> Command:
        self._show()
        if self._receive is None:
            self._abandoned = True
            raise _CannotWait
        while (command := self._heeded(self._receive(True))) is None:
            pass
        self._view.apply(Event("state", {"name": "running"}))
        self._next_post = perf_counter() + _SECONDS_BETWEEN_VIEWS
        return command

    def look_up(self) -> None:
        if perf_counter() >= self._next_post and not self._stopped:
            self._show()
            while self._receive and (given := self._receive(False)):
                self._heeded(given)

    def _heeded(self, given: str) -> Command | None:
        """The command, if it is the one that the job waits for."""
        assert self._runner
        command = Command.parse(json.loads(given))
        if command.action == "stop":
            self._stopped = True
            raise KeyboardInterrupt
        if command.action == "breakpoints":
            self._runner.set_breakpoints(command.breakpoints)
        return command if command.suits(self._view.state) else None

    def _end(self, outcome: str) -> bool:
        self._view.apply(Event("state", {"name": "ended", "outcome": outcome}))
        self._show()
        return True

    def _show(self) -> None:
        """The page keeps the whole output, since the worker may be ended at any moment."""
        began = perf_counter()
        if self._view.version > self._posted:
            fresh = self._view.output[self._printed :]
            printed = {"printed": fresh, "afresh": not self._printed}
            self._post(json.dumps(self._view.since(self._posted) | printed))
            self._posted, self._printed = self._view.version, self._printed + len(fresh)
        now = perf_counter()
        self._next_post = now + max(_SECONDS_BETWEEN_VIEWS, _WORK_FOR_EACH_DRAWING * (now - began))


def decoded(content: bytes, name: str) -> str:
    """A file as text, whichever encoding and form of card it has."""
    try:
        return json.dumps({"text": text_of(decode_cards(bytes(content), name))})
    except (SourceError, UsageError) as error:
        return json.dumps({"error": str(error)})
