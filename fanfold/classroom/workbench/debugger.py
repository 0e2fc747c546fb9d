"""Stops a program at a card, and reads its variables."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from fanfold.classroom.bit_fields import MachineWord, split
from interp.evaluator import Evaluator
from interp.watch import read_words
from ir.nodes import Program, Routine, Statement, Variable
from runtime.cards import Card
from runtime.job import Job
from runtime.machine import Machine
from runtime.numbers import Layout
from runtime.system import Arithmetic

MOST_ELEMENTS = 500
_MOST_VARIABLES = 300


class Element(NamedTuple):
    subscript: int
    value: str
    word: int
    changed: bool
    """Since the program last stopped."""


class Watched(NamedTuple):
    name: str
    kind: str
    layout: Layout
    size: int
    elements: Sequence[Element]
    """The first `MOST_ELEMENTS`."""

    def split(self, word: int) -> MachineWord:
        return split(self.layout, word)


class Frame(NamedTuple):
    routine: str
    variables: Sequence[Watched]
    left_out: int


class Inspector:
    def __init__(self, job: Job, machine: Machine, arithmetic: Arithmetic) -> None:
        self._evaluator = Evaluator(job)
        self._show = cache(job.system.show)
        self._machine = machine
        self._arithmetic: Arithmetic = arithmetic
        self._last_seen: dict[Variable, list[int]] = {}

    def frame(self, routine: Routine) -> Frame:
        variables = sorted(routine.variables, key=lambda each: (each.count > 1, each.name.upper()))
        watched = [
            each for each in map(self._watched, variables[:_MOST_VARIABLES]) if each.elements
        ]
        return Frame(routine.name, watched, max(len(variables) - _MOST_VARIABLES, 0))

    def _watched(self, variable: Variable) -> Watched:
        words = read_words(self._evaluator, variable, MOST_ELEMENTS)
        before = self._last_seen.get(variable) or words
        self._last_seen[variable] = words
        elements = [
            Element(subscript, self._show(variable.kind, word), word, word != old)
            for subscript, (word, old) in enumerate(
                zip(words, before, strict=False), variable.first_subscript
            )
        ]
        layout = self._machine.layout(variable.kind, variable.cell, self._arithmetic)
        return Watched(variable.name, variable.kind, layout, variable.count, elements)


def routine_at(program: Program, card: Card | None) -> Routine | None:
    for routine in program.routines:
        if any(isinstance(each, Statement) and each.cards[0] == card for each in routine.body):
            return routine
    return None


class Stepper:
    """An interpreter's observer. Another thread may set `stepping` and `breakpoints`."""

    def __init__(self, pause: Callable[[Card, Routine], None]) -> None:
        self.stepping = False
        self.breakpoints: frozenset[int] = frozenset()
        self._pause = pause

    def __call__(self, statement: Statement, routine: Routine) -> None:
        if statement.resumed:
            return
        if self.stepping or any(card.number in self.breakpoints for card in statement.cards):
            self._pause(statement.cards[0], routine)
