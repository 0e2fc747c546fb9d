"""A job's own process. It takes an order and commands on standard input, and answers in events."""

import contextlib
import math
import os
import pickle
import queue
import resource
import shutil
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from fanfold.classroom.exhibit.keypunch import keypunch_of
from fanfold.classroom.exhibit.output_limit import OutputLimit
from fanfold.classroom.exhibit.stages import stages_of
from fanfold.classroom.workbench.orders import Command, Event, Limits, Order
from fanfold.jobs.compiling import Compiler, compile_deck
from fanfold.jobs.deck import Deck
from fanfold.jobs.execution import Execution, Setup
from fanfold.results import RunResult, Status, UsageError
from interp.evaluator import Evaluator
from interp.inspection import Inspector
from interp.interpreter import Interpreter
from interp.stepping import Motion, Stepper
from ir.diagnostics import Diagnostic, SourceError
from ir.nodes import Program, Statement
from ir.unwinding import scope_at
from languages.reading.files import split_cards
from runtime.job import Job
from transpile.driver import Driver
from transpile.translation import Translation

_LARGEST_FILE = 64 << 20
# The server ends a job on time. The kernel's limit is for a server that has itself been stopped.
_SPARE_SECONDS = 10
_MOST_DIAGNOSTICS = 100
_OUTCOMES = {
    Status.DONE: "The job ran to its end.",
    Status.FAULT: "The job stopped with a fault.",
    Status.INTERRUPTED: "The job was stopped.",
}


class Runner:
    """Also the job's output stream."""

    def __init__(self, order: Order, limits: Limits, events: BinaryIO) -> None:
        self._order, self._events = order, events
        self._output_limit = OutputLimit(limits.output)
        self._answers = deque(order.answers)
        self._commands: queue.SimpleQueue[Command] = queue.SimpleQueue()
        self._stepper = Stepper(self._pause)
        self._stepper.motion = "step" if order.mode == "step" else "run"
        self._stepper.breakpoints = order.breakpoints
        self._job: Job | None = None
        self._inspector: Inspector | None = None
        self._reported = 0
        self._faulted = False

    def send(self, name: str, value: object) -> None:
        self._events.write(pickle.dumps(Event(name, value)))
        self._events.flush()

    def take(self, command: Command) -> None:
        """Called on the listening thread."""
        if command.action == "breakpoints":
            self._stepper.breakpoints = command.breakpoints
        else:
            self._commands.put(command)

    def write(self, text: str) -> None:
        card = self._job.card if self._job else None
        if kept := text[: max(self._output_limit.left, 0)]:
            self.send("output", (kept, card.serial if card else 0))
        self._output_limit.write(text)

    def flush(self) -> None:
        """Every write has been sent."""

    def work(self) -> str:
        """Gives the outcome, in words."""
        order = self._order
        # A line that held only a form feed would be no card, and the editor's numbers would slip.
        deck = Deck.from_text(order.deck.replace("\f", " "), order.name)
        compiler, compilation = compile_deck(deck, order.language, arithmetic=order.arithmetic)
        language, dialect = compiler
        data, program = compilation.data, compilation.program
        numbers, keypunch = [card.number for card in data], keypunch_of(deck.cards, compiler)
        self.send("deck", {"language": language, "data": numbers, "keypunch": keypunch})
        self.send("diagnostics", compilation.diagnostics)
        if program is None or dialect is None:
            return "The deck does not compile."
        self.send("stages", stages_of(program))
        if order.mode == "check":
            return "The deck compiles."
        setup = Setup(
            input=self._lines(compiler), output=self, record=True, on_diagnostic=self._report
        )
        execution = Execution(setup, compiler, lambda: program)
        result = execution.run(program.image, data, lambda job: self._run(program, job))
        if self._job and self._inspector and (card := self._job.card):
            self.send("variables", self._inspector.snapshot(scope_at(program, card), card))
        if order.entry and result.ok:
            self._compare(order.entry, result)
        return _OUTCOMES[result.status]

    def _run(self, program: Program, job: Job) -> None:
        assert program.symbols
        self._job, self._inspector = job, Inspector(program.symbols, job)
        if self._stepper.motion == "step" or self._stepper.breakpoints:
            self._stepper.unwinder = self._inspector
            Interpreter(program, Evaluator(job), self._stepper).run()
        else:
            Driver(Translation(program).load(), job, compile_all=False, on_compile=None).run()

    def _report(self, diagnostic: Diagnostic) -> None:
        self._reported += 1
        self._faulted |= diagnostic.severity == "error"
        if self._reported <= _MOST_DIAGNOSTICS or self._faulted:
            self.send("diagnostics", (diagnostic,))
        else:
            self._output_limit.note(diagnostic)

    def _lines(self, compiler: Compiler) -> Iterator[str]:
        """Past the data, a card reader is empty, and a terminal waits for the user."""
        at_terminal = compiler.has_terminal
        for card in split_cards(self._order.data, "input"):
            if at_terminal:
                self.send("echo", card.text)
            yield card.text
        while at_terminal and (text := self._answer()) is not None:
            self.send("echo", text)
            yield text

    def _answer(self) -> str | None:
        return self._answers.popleft() if self._answers else self._wait("asking").text

    def _pause(self, statement: Statement) -> Motion:
        assert self._inspector
        if self._answers:
            return self._stepper.motion
        self.send("variables", self._inspector.snapshot(statement.scope, statement.cards[0]))
        return "step" if self._wait("paused").action == "step" else "run"

    def _wait(self, state: str) -> Command:
        card = self._job.card if self._job else None
        self.send("state", {"name": state, "card": card.number if card else None})
        return self._commands.get()

    def _compare(self, name: str, result: RunResult) -> None:
        # Imported here, since a deck of the user's own need not wait for numpy.
        from fanfold.classroom.workbench.examples import findings

        for event in findings(name, self._order, result):
            self.send(*event)


def _confine(limits: Limits) -> None:
    for kind, most in (
        (resource.RLIMIT_AS, limits.memory << 20),
        (resource.RLIMIT_CPU, math.ceil(limits.seconds) + _SPARE_SECONDS),
        (resource.RLIMIT_FSIZE, _LARGEST_FILE),
        (resource.RLIMIT_CORE, 0),
    ):
        # The host may have set a lower limit already, and macOS has none on address space.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


def _listen(commands: BinaryIO, runner: Runner, scratch: Path) -> None:
    with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            runner.take(pickle.load(commands))
    _vanish(scratch)


def _vanish(scratch: Path) -> None:
    """The server has gone, and cannot clear up after this job."""
    shutil.rmtree(scratch, ignore_errors=True)
    os.killpg(os.getpid(), signal.SIGKILL)


def main() -> None:
    # A server that was started in the background hands down an ignored interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    order, limits, scratch = pickle.load(sys.stdin.buffer)
    runner = Runner(order, limits, sys.stdout.buffer)
    threading.Thread(target=_listen, args=(sys.stdin.buffer, runner, scratch), daemon=True).start()
    _confine(limits)
    try:
        runner.send("outcome", _outcome(runner, limits))
    except BrokenPipeError:
        _vanish(scratch)
    # The listening thread holds standard input, for which an orderly exit would wait.
    os._exit(0)


def _outcome(runner: Runner, limits: Limits) -> str:
    try:
        return runner.work()
    except KeyboardInterrupt:
        return _OUTCOMES[Status.INTERRUPTED]
    except MemoryError:
        return f"Stopped at the limit of {limits.memory:,} MiB of memory."
    except (UsageError, SourceError) as error:
        problem = str(error).replace("name it with --language", "choose it in the list above")
        runner.send("diagnostics", (Diagnostic("error", problem),))
        return "The job cannot be run."
    except Exception as error:
        if os.environ.get("FANFOLD_DEBUG"):
            raise
        return f"This is a fault in fanfold: {type(error).__name__}: {error}"
