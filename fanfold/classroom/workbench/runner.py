"""Carries out one order of the page's, in a process of the server's or in a browser's worker."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import Protocol

from fanfold.classroom.exhibit.keypunch import keypunch_of
from fanfold.classroom.exhibit.output_limit import OutputLimit
from fanfold.classroom.workbench import variables
from fanfold.classroom.workbench.orders import Command, Event, File, Limits, Order, State
from fanfold.jobs.compiling import Compiled, Compiler, compile_stream
from fanfold.jobs.deck import Deck
from fanfold.jobs.execution import Execution, Setup, driver_of
from fanfold.results import RunResult, Status, UsageError
from interp.evaluator import Evaluator
from interp.inspection import Inspector
from interp.interpreter import Interpreter
from interp.stepping import Motion, Stepper
from interp.strict import TrackedMemory
from ir.diagnostics import Diagnostic, SourceError
from ir.nodes import Program, Statement
from ir.unwinding import scope_at
from languages import LanguageName
from languages.reading.files import split_cards
from runtime.cards import Card
from runtime.job import Job
from runtime.memory import Memory
from runtime.system import Arithmetic
from transpile.translation import Translation

_MOST_DIAGNOSTICS = 100
_OUTCOMES = {
    Status.DONE: "The job ran to its end.",
    Status.DOES_NOT_COMPILE: "Part of the deck does not compile.",
    Status.FAULT: "The job stopped with a fault.",
    Status.INTERRUPTED: "The job was stopped.",
}


class Link(Protocol):
    """The way to the page. Any of these may raise `KeyboardInterrupt` to stop the job."""

    def send(self, event: Event) -> None: ...

    def next_command(self) -> Command:
        """Waits for the one that the job's state calls for."""

    def look_up(self) -> None:
        """Called now and then while the job runs."""


class Runner:
    """Also the job's output stream. `folder` is where the program may keep files."""

    def __init__(self, order: Order, limits: Limits, link: Link, folder: Path) -> None:
        self._order, self._limits, self._link, self._folder = order, limits, link, folder
        self._output_limit = OutputLimit(limits.output)
        self._answers = deque(order.answers)
        self._answered = 0
        self._stepper = Stepper(self._pause)
        self._stepper.motion = "step" if order.mode == "step" or order.pause_at else "run"
        self._stepper.breakpoints = order.breakpoints
        # The statement before is looked at too, so that what it changes can be marked.
        self._stepper.passing = order.pause_at - 2
        self._is_interpreted = self._stepper.motion == "step" or bool(order.breakpoints)
        self._job: Job | None = None
        self._inspector: Inspector | None = None
        self._reported = 0
        self._faulted = False

    def set_breakpoints(self, serials: frozenset[int]) -> None:
        """Another thread may call this."""
        self._stepper.breakpoints = serials

    def sequel(self, command: Command) -> Order:
        """For a job that could not wait: the order that repeats it, and then obeys the command."""
        order = replace(self._order, breakpoints=self._stepper.breakpoints)
        answers = order.answers[: self._answered]
        if command.action == "answer":
            return replace(order, answers=[*answers, command.text])
        return replace(order, answers=answers, pause_at=self._stepper.begun, motion=command.motion)

    def write(self, text: str) -> None:
        card = self._job.card if self._job else None
        if kept := text[: max(self._output_limit.left, 0)]:
            self._send("output", (kept, card.serial if card else 0))
        self._output_limit.write(text)

    def flush(self) -> None:
        self._link.look_up()

    def outcome(self) -> str:
        """Does the work, and gives its outcome in words."""
        try:
            return self._work()
        except KeyboardInterrupt:
            return _OUTCOMES[Status.INTERRUPTED]
        except MemoryError:
            return f"Stopped at the limit of {self._limits.memory:,} MiB of memory."
        except (UsageError, SourceError) as error:
            problem = str(error).replace("name it with --language", "choose it in the list above")
            self._send("diagnostics", (Diagnostic("error", problem),))
            return "The job cannot be run."
        except Exception as error:
            if os.environ.get("FANFOLD_DEBUG"):
                raise
            return f"This is a fault in fanfold: {type(error).__name__}: {error}"

    def _send(self, name: str, value: object) -> None:
        self._link.send(Event(name, value))

    def _work(self) -> str:
        order = self._order
        deck, runs = _compiled(order.files, order.language, order.dialect, order.arithmetic)
        self._describe(deck, runs)
        programs = [(each.program, each.raised) for _, each in runs if each.program]
        if not programs:
            return "The deck does not compile."
        if order.stages:
            from fanfold.classroom.exhibit.stages import stages_of

            self._send("stages", [each for both in programs for each in stages_of(*both)])
        if order.mode == "check":
            whole = len(programs) == len(runs)
            return "The deck compiles." if whole else _OUTCOMES[Status.DOES_NOT_COMPILE]
        result = self._run(runs)
        if result.drawing:
            self._send("drawing", result.drawing)
        if (order.entry or order.printout) and result.status != Status.INTERRUPTED:
            # Imported here, since most decks have nothing to be compared with.
            from fanfold.classroom.workbench.judging import findings

            for event in findings(order, result):
                self._link.send(event)
        outcome = _OUTCOMES[result.status]
        return outcome.replace(".", ", and its drawing is below.") if result.drawing else outcome

    def _describe(self, deck: Deck, runs: Sequence[Compiled]) -> None:
        compiler = runs[0][0]
        described = {
            "language": compiler.language,
            "dialect": compiler.dialect_name,
            "data": [card.serial for _, each in runs for card in each.data],
            "keypunch": keypunch_of(deck.cards, compiler),
            "several": bool(self._order.others),
        }
        self._send("deck", described)
        found = (diagnostic for _, each in runs for diagnostic in each.diagnostics)
        self._send("diagnostics", tuple(dict.fromkeys(found)))

    def _run(self, runs: Sequence[Compiled]) -> RunResult:
        setup = Setup(
            input=self._lines(runs[0][0]),
            output=self,
            record=True,
            files=self._folder,
            on_diagnostic=self._report,
        )
        execution, worst = Execution(setup, runs[0][0], lambda: None), Status.DONE
        for _, compilation in runs:
            status = Status.DOES_NOT_COMPILE
            if program := compilation.program:
                is_last = compilation is runs[-1][1]
                status = self._run_one(execution, program, compilation.data, is_last=is_last)
            if (worst := max(worst, status)) == Status.INTERRUPTED:
                break
        return execution.result(worst)

    def _run_one(
        self, execution: Execution, program: Program, data: Sequence[Card], *, is_last: bool
    ) -> Status:
        size = program.image.storage_size
        engine: Callable[[Job], None]
        memory: Memory
        if self._is_interpreted:
            engine, memory = partial(self._interpret, program), TrackedMemory(size)
        else:
            loaded = Translation(program).load()
            engine, memory = driver_of(loaded, "auto", None), loaded.new_memory(size)

        def inspected(job: Job) -> None:
            assert program.symbols
            self._job = job
            self._inspector = self._stepper.unwinder = Inspector(program.symbols, job)
            engine(job)

        status = execution.step(
            program.image, data, inspected, memory, program=lambda: program, is_last=is_last
        )
        if self._job and self._inspector and (card := self._job.card):
            snapshot = self._inspector.snapshot(scope_at(program, card), card)
            self._send("variables", variables.as_json(snapshot))
        self._send_progress()
        return status

    def _interpret(self, program: Program, job: Job) -> None:
        Interpreter(program, Evaluator(job), self._stepper).run()

    def _report(self, diagnostic: Diagnostic) -> None:
        self._reported += 1
        self._faulted |= diagnostic.severity == "error"
        if self._reported <= _MOST_DIAGNOSTICS or self._faulted:
            self._send("diagnostics", (diagnostic,))
        else:
            self._output_limit.note(diagnostic)

    def _lines(self, compiler: Compiler) -> Iterator[str]:
        """Past the data, a card reader is empty, and a terminal waits for the user."""
        at_terminal = compiler.has_terminal
        for card in split_cards(self._order.data, "input"):
            if at_terminal:
                self._send("echo", card.text)
            yield card.text
        while at_terminal and (text := self._answer()) is not None:
            self._send("echo", text)
            yield text

    def _answer(self) -> str | None:
        text = self._answers.popleft() if self._answers else self._wait("asking").text
        self._answered += 1
        return text

    def _pause(self, statement: Statement) -> Motion:
        assert self._inspector
        order, begun = self._order, self._stepper.begun
        if self._answers and begun > order.pause_at:
            return self._stepper.motion
        snapshot = self._inspector.snapshot(statement.scope, statement.cards[0])
        if begun < order.pause_at:
            return "step"
        if begun == order.pause_at and order.motion:
            return order.motion
        # After a step back, the questions that lie ahead are asked again.
        self._answers.clear()
        self._send("variables", variables.as_json(snapshot))
        return self._wait("paused").motion

    def _wait(self, state: State) -> Command:
        card = self._job.card if self._job else None
        self._send_progress()
        self._send("state", {"name": state, "card": card.serial if card else None})
        return self._link.next_command()

    def _send_progress(self) -> None:
        self._send("progress", {"begun": self._stepper.begun, "answered": self._answered})


@lru_cache(1)
def _compiled(
    files: tuple[File, ...],
    language: LanguageName | None,
    dialect: str | None,
    arithmetic: Arithmetic,
) -> tuple[Deck, list[Compiled]]:
    """Kept, since a browser checks a deck, runs it and steps back through it in one process."""
    # A line that held only a form feed would be no card, and the editor's numbers would slip.
    parts = [Deck.from_text(text.replace("\f", " "), name) for name, text in files]
    cards = (card for part in parts for card in part.cards)
    whole = Deck(tuple(card._replace(serial=n) for n, card in enumerate(cards, 1)))
    deck = next((part for part in parts if part.diagnostics), whole)
    return deck, compile_stream(deck, language, dialect, arithmetic)
