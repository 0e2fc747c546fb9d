"""Proof-reading: what would compile and run, but looks like a slip of the typist or the scanner."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ir.diagnostics import Position
from languages.mad import library, syntax
from languages.mad.checked import Callee, Definition, Scope, Symbol, Unit
from languages.mad.control import SplitDeck
from languages.mad.scanned import FORM
from languages.mad.suspect_formats import check_formats
from languages.mad.syntax import Statement
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import (
    likelier_spelling,
    probably_meant,
    rereadings,
    worn_rereadings,
)
from languages.proofreading.suspects import (
    check_counter,
    check_remarks,
)
from runtime.cards import Card
from runtime.ibm704.words import Mode

_LONGEST_RANGE = 200


class _NameDoubt(NamedTuple):
    message: str
    position: Position
    meant: str | None


def check_suspects(units: Sequence[Unit], job: SplitDeck, findings: Findings) -> None:
    for unit in units:
        _Reader(unit, job.data, findings).read()
        check_formats(unit, findings)
    names = {name.rstrip(".") for unit in units for name in unit.symbols}
    check_remarks(chain(*job.sections), FORM, names, findings)


class _Reader:
    def __init__(self, unit: Unit, data: Sequence[Card], findings: Findings) -> None:
        self._unit = unit
        self._data = data
        self._findings = findings

    def read(self) -> None:
        unit = self._unit
        self._names()
        self._unreachable()
        self._restored_lists()
        for index, (statement, scope) in enumerate(zip(unit.statements, unit.scopes, strict=True)):
            if isinstance(statement.body, syntax.Through):
                self._counter(index, statement.body)
            if statement.tag and not (statement.source.columns.strip() or statement.tag.subscript):
                self._lone_label(statement)
            if any(node.name.endswith(".") for node, _ in statement.mentions):
                self._calls(statement, scope)

    # Names.

    def _names(self) -> None:
        """One slip makes both spellings doubtful. The rarer has the warning, the other a note."""
        unit = self._unit
        doubts: dict[str, _NameDoubt] = {}
        for symbol in unit.variables:
            excused = self._may_be_garbled(symbol.name) or symbol.name in unit.reported
            if symbol.uses and not (symbol.labels or excused) and (doubt := self._name(symbol)):
                doubts[symbol.name] = doubt
        warned: set[str] = set()
        for name in sorted(doubts, key=lambda name: self._standing(name, doubts[name].meant)):
            message, position, meant = doubts[name]
            echo = meant in warned and doubts[meant].meant in (name, None)
            warned.add(name)
            mend = meant and f"read {name} as {meant}"
            (self._findings.note if echo else self._findings.warning)(message, position, mend)

    def _may_be_garbled(self, name: str) -> bool:
        """An O for a zero is so common that it is excused only where it may have been set."""
        if name == "O" and not self._unit.symbols[name].is_changed:
            return any(re.search(r"^R|(?<![A-Z])O=", text) for text in self._unit.unparsed)
        return name in self._unit.garbled_names

    def _standing(self, name: str, meant: str | None) -> tuple[int, bool]:
        symbols = self._unit.symbols
        counts = {
            each: len(symbols[each].real_uses) for each in (name, meant) if each and each in symbols
        }
        return counts[name], len(counts) > 1 and likelier_spelling(counts) == name

    def _name(self, symbol: Symbol) -> _NameDoubt | None:
        uses, name = symbol.real_uses, symbol.name
        twin = self._twin(symbol)
        meant = twin.name if twin else None
        if not uses:
            if twin and self._lacks_declaration(twin, symbol):
                message = f"{name} is declared but never used, and looks like {meant}"
                return _NameDoubt(message, symbol.uses[0].position, meant)
            return None
        if symbol.is_shared or symbol.is_format_variable or self._describes_array(symbol):
            return None
        roles = {use.role for use in uses}
        if roles == {"used"} and not self._may_be_read_as_data(name):
            meant = probably_meant(name, {meant} if meant else self._unit.symbols, or_number=True)
            return _NameDoubt(f"{name} is used but never given a value", uses[0].position, meant)
        if self._only_counts(symbol) or (twin and _is_spare_constant(symbol, twin)):
            return None
        if symbol.last is not None and roles == {"passed"}:
            # An array may be handed out as working space.
            return None
        if len(uses) == 1 and (twin or self._is_idle(symbol)) and name not in self._data_names:
            meant = meant or next(filter(self._unit.symbols.get, worn_rereadings(name)), None)
            return _NameDoubt(f"{name} is used only once", uses[0].position, meant)
        return None

    def _only_counts(self, symbol: Symbol) -> bool:
        """A THROUGH needs a variable even where it only repeats, until something else holds."""
        body = symbol.real_uses[0].statement.body
        if len(symbol.real_uses) > 1 or not isinstance(body, syntax.Through):
            return False
        tested = {
            part.name
            for part, _ in syntax.walk(body.loop.until)
            if isinstance(part, syntax.Variable)
        }
        is_misread = any(text in tested for _, text in rereadings(symbol.name))
        return body.loop.start.target.name == symbol.name and not is_misread

    def _is_idle(self, symbol: Symbol) -> bool:
        """A field may be read only to pass over it."""
        role = symbol.real_uses[0].role
        return symbol.last is None and (
            role == "set" or (role == "passed" and not self._unit.reads_data)
        )

    def _twin(self, symbol: Symbol) -> Symbol | None:
        """The most used of the names that are one glyph away."""
        others = (self._unit.symbols.get(text) for _, text in rereadings(symbol.name))
        twins = [each for each in others if each and (each.real_uses or each.labels)]
        return max(twins, key=lambda each: len(each.real_uses), default=None)

    def _lacks_declaration(self, twin: Symbol, unused: Symbol) -> bool:
        if unused.name in self._unit.dummies:
            return False
        mode = unused.mode is not None and twin.mode is None
        return mode or (unused.is_shared and not twin.is_shared)

    @cached_property
    def _dimension_vectors(self) -> set[Symbol]:
        symbols = self._unit.symbols.values()
        return {each.dimension_vector.symbol for each in symbols if each.dimension_vector}

    def _describes_array(self, symbol: Symbol) -> bool:
        return symbol in self._dimension_vectors and (symbol.is_changed or bool(symbol.presets))

    @cached_property
    def _data_names(self) -> set[str]:
        if not self._unit.reads_data:
            return set()
        text = ",".join(card.text for card in self._data).upper().replace(" ", "")
        return set(re.findall(r"\b([A-Z][A-Z0-9]{0,5})[=(]", text))

    def _may_be_read_as_data(self, name: str) -> bool:
        return self._unit.reads_data and (not self._data or name in self._data_names)

    # Control.

    def _unreachable(self) -> None:
        reachable = True
        before_function: list[bool] = []
        for statement in self._unit.statements:
            body = statement.body
            joins = isinstance(body, syntax.Entry | syntax.Faulty) or (
                isinstance(body, syntax.Branch) and body.keyword != "WHENEVER"
            )
            reachable = reachable or joins or statement.tag is not None
            if isinstance(body, syntax.FunctionHead) and body.value is None:
                before_function.append(reachable)
                reachable = body.entry is not None
            elif body == syntax.Command("END_OF_FUNCTION"):
                reachable = before_function.pop() if before_function else True
            elif not (isinstance(body, syntax.Declaration | syntax.FunctionHead) or _is_end(body)):
                if not reachable:
                    mend = "if it had a label, put that back"
                    self._findings.warning(
                        "nothing leads to this statement", statement.source.position(), mend
                    )
                reachable = not _leaves(body) or self._ends_loop(statement)

    @cached_property
    def _loop_ends(self) -> set[syntax.Tag | None]:
        bodies = (each.body for each in self._unit.statements)
        return {
            syntax.tag_of(b.end)
            for b in bodies
            if isinstance(b, syntax.Through | syntax.ThroughValues)
        }

    def _ends_loop(self, statement: Statement) -> bool:
        return statement.tag is not None and statement.tag in self._loop_ends

    def _counter(self, head: int, body: syntax.Through) -> None:
        statements, counter = self._unit.statements, body.loop.start.target
        symbol = self._unit.symbols.get(counter.name)
        if not symbol or any(use.statement is not statements[head] for use in symbol.real_uses):
            return
        mentions: list[syntax.Mention] = []
        for statement in statements[head : head + _LONGEST_RANGE]:
            mentions += statement.mentions if statement is not statements[head] else ()
            if statement.tag == syntax.tag_of(body.end):
                break
        changed = {node.name for node, role in mentions if role in ("set", "input")}
        ended = set()
        for earlier in reversed(statements[max(head - _LONGEST_RANGE, 0) : head]):
            ended.add(earlier.tag)
            if (
                isinstance(earlier.body, syntax.Through)
                and syntax.tag_of(earlier.body.end) not in ended
            ):
                changed.add(earlier.body.loop.start.target.name)
        used = {node.name for node, _ in mentions} - changed
        check_counter(counter.name, statements[head].position(counter), used, self._findings)

    def _lone_label(self, statement: Statement) -> None:
        """It means CONTINUE, but scanners often part a label from its card."""
        message = f"the label {statement.tag} stands alone"
        mend = "join it to the last or the next card, or write CONTINUE"
        self._findings.warning(message, statement.source.label_position(), mend)

    # Functions.

    def _restored_lists(self) -> None:
        """Some later translators of MAD restore a list in the order that it was saved."""
        lists = [
            (statement, action.saving, [each.name for each in variables])
            for statement in self._unit.statements
            if isinstance(action := statement.action, syntax.Pushdown)
            if (variables := [each for each in action.items if isinstance(each, syntax.Variable)])
            if len(variables) == len(action.items) and not any(v.subscripts for v in variables)
        ]
        saved = [names for _, saving, names in lists if saving]
        for statement, saving, names in lists:
            if not saving and names in saved and names[::-1] not in saved:
                message = "RESTORE DATA takes the last saved first, so this list exchanges values"
                mend = f"write {', '.join(reversed(names))}"
                self._findings.warning(message, statement.source.position(), mend)

    def _calls(self, statement: Statement, scope: Scope) -> None:
        for call, _ in syntax.walk(statement.body):
            if not (isinstance(call, syntax.Call) and isinstance(call.function, syntax.Function)):
                continue
            callee = scope.callee(call.function.name)
            if isinstance(callee, Definition) and len(callee.entries) == 1:
                wanted, given = len(callee.dummies), len(call.arguments)
                # A call in an expression needs an argument, even where there is no dummy.
                surplus = given > max(wanted, 1) + callee.has_error_return
                # SLIP's programs give surplus arguments freely.
                if given < wanted or (surplus and not scope.unit.has_slip):
                    dummies = "1 dummy" if wanted == 1 else f"{wanted} dummies"
                    message = f"{call.function.name} has {dummies}, but is given {given}"
                    self._findings.warning(message, statement.position(call.function))
            if call is not statement.action:
                self._value_mode(statement, call.function, callee)

    def _value_mode(self, statement: Statement, function: syntax.Function, callee: Callee) -> None:
        if isinstance(callee, Definition):
            modes = callee.value_modes
        else:
            modes = {Mode.FLOATING_POINT} if callee in library.FUNCTIONS else set()
        taken = self._unit.mode_of(function.name)
        excused = function.name.rstrip(".") in self._unit.perhaps_declared
        if len(modes) == 1 and taken not in modes and not excused:
            (mode,) = modes
            message = (
                f"the {mode.title} value of {function.name} is taken as {taken.title}, unconverted"
            )
            mend = f"declare {mode.title.upper()} {function.name}"
            self._findings.warning(message, statement.position(function), mend)


def _is_spare_constant(symbol: Symbol, twin: Symbol) -> bool:
    """One of a list of presets, beside a lookalike that has its own."""
    return len(symbol.real_uses) == len(symbol.presets) and bool(twin.presets)


def _is_end(body: syntax.Body) -> bool:
    return body == syntax.Command("END_OF_PROGRAM")


def _leaves(body: syntax.Body) -> bool:
    return isinstance(body, syntax.Transfer | syntax.Return) or body == syntax.Command(
        "ERROR_RETURN"
    )
