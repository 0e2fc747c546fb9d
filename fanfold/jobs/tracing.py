"""A trace by card, with the values of watched variables as they change."""

import sys
from collections.abc import Sequence

from fanfold.jobs.messages import printable
from fanfold.results import UsageError
from interp.evaluator import Evaluator
from interp.watch import read_words
from ir.nodes import Program, Routine, Statement, Symbol, Variable
from runtime.devices import TextSink

_MOST_ELEMENTS_WATCHED = 1000


def _watched_by_routine(program: Program, names: Sequence[str]) -> dict[int, list[Variable]]:
    """A variable at a fixed address is watched everywhere, since any routine may change it."""
    wanted = {name.upper() for name in names}
    own = {
        id(routine): [each for each in routine.variables if each.name.upper() in wanted]
        for routine in program.routines
    }
    found = [each for group in own.values() for each in group]
    if missing := wanted - {each.name.upper() for each in found}:
        raise UsageError(f"the program has no variable {min(missing)} to watch")
    fixed = [each for each in found if isinstance(each.address, Symbol)]
    return {key: list(dict.fromkeys([*group, *fixed])) for key, group in own.items()}


class Tracer:
    """An interpreter's observer. A change shows under the card that made it."""

    def __init__(
        self, program: Program, evaluator: Evaluator, trace: TextSink | None, watch: Sequence[str]
    ) -> None:
        self._evaluator = evaluator
        self._every_card = trace is not None
        self._sink = trace or sys.stderr
        self._unshown: Statement | None = None
        self._watched = _watched_by_routine(program, watch)
        cards = program.image.cards
        # Card numbers start afresh in each file, so a deck of several has them named.
        self._file_shown = cards[0].file if cards[0].file == cards[-1].file else None
        self._changes_shown: set[str] = set()
        self._last_seen: dict[Variable, list[int]] = {}

    def __call__(self, statement: Statement, routine: Routine) -> None:
        self._changes_shown.clear()
        for variable in self._watched[id(routine)]:
            self._show_changes(variable)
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

    def _show_changes(self, variable: Variable) -> None:
        words = read_words(self._evaluator, variable, _MOST_ELEMENTS_WATCHED)
        before = self._last_seen.get(variable) or [0] * len(words)
        self._last_seen[variable] = words
        for subscript, (old, new) in enumerate(
            zip(before, words, strict=False), variable.first_subscript
        ):
            if old != new:
                self._show_card()
                name = variable.name + (f"({subscript})" if variable.count > 1 else "")
                value = self._evaluator.job.system.show(variable.kind, new)
                line = f"{'':11}{name} = {printable(value)}\n"
                # Routines that share a variable each have their own description of it.
                if line not in self._changes_shown:
                    self._changes_shown.add(line)
                    self._sink.write(line)
