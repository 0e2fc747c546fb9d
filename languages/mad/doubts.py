"""Proof-reading: what would compile and run, but looks like a slip of the typist or the scanner."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ir.diagnostics import Position
from languages.mad import library, syntax
from languages.mad.checked import Callee, Definition, Scope, Symbol, Unit
from languages.mad.control import SplitDeck
from languages.mad.syntax import Statement
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import lookalikes, probably_meant, rereadings
from runtime.cards import Card
from runtime.ibm704 import formats
from runtime.ibm704.words import Mode
from runtime.numbers import Reals

_FORMAT_REACH = 5


class _NameDoubt(NamedTuple):
    message: str
    position: Position
    meant: str | None


def check_suspects(units: Sequence[Unit], job: SplitDeck, reals: Reals, findings: Findings) -> None:
    for unit in units:
        _Reader(unit, job.data, findings).read()


class _Reader:
    def __init__(self, unit: Unit, data: Sequence[Card], findings: Findings) -> None:
        self._unit = unit
        self._data = data
        self._findings = findings

    def read(self) -> None:
        unit = self._unit
        self._names()
        self._unreachable()
        self._formats()
        for statement, scope in zip(unit.statements, unit.scopes, strict=True):
            if statement.tag and not statement.source.columns.strip():
                self._lone_label(statement)
            if any(node.name.endswith(".") for node, _ in statement.mentions):
                self._calls(statement, scope)

    # Names.

    def _names(self) -> None:
        """One slip makes both spellings doubtful. The rarer has the warning, the other a note."""
        unit = self._unit
        doubts: dict[str, _NameDoubt] = {}
        for symbol in unit.variables:
            excused = symbol.name in unit.garbled_names or symbol.name in unit.reported
            if symbol.uses and not (symbol.labels or excused) and (doubt := self._name(symbol)):
                doubts[symbol.name] = doubt
        warned: set[str] = set()
        for name in sorted(doubts, key=lambda name: len(unit.symbols[name].real_uses)):
            message, position, meant = doubts[name]
            echo = meant in warned and doubts[meant].meant in (name, None)
            warned.add(name)
            mend = meant and f"read {name} as {meant}"
            (self._findings.note if echo else self._findings.warning)(message, position, mend)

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
            meant = meant or probably_meant(name, self._unit.symbols)
            return _NameDoubt(f"{name} is used but never given a value", uses[0].position, meant)
        if len(uses) == 1 and (twin or self._is_idle(symbol)) and name not in self._data_names:
            return _NameDoubt(f"{name} is used only once", uses[0].position, meant)
        return None

    def _is_idle(self, symbol: Symbol) -> bool:
        """A field may be read only to pass over it, and an array handed out as working space."""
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

    def _lone_label(self, statement: Statement) -> None:
        """It means CONTINUE, but scanners often part a label from its card."""
        message = f"the label {statement.tag} stands alone"
        mend = "join it to the last or the next card, or write CONTINUE"
        self._findings.warning(message, statement.source.label_position(), mend)

    # Functions.

    def _calls(self, statement: Statement, scope: Scope) -> None:
        for call, _ in syntax.walk(statement.body):
            if not (isinstance(call, syntax.Call) and isinstance(call.function, syntax.Function)):
                continue
            callee = scope.callee(call.function.name)
            if isinstance(callee, Definition) and len(callee.entries) == 1:
                wanted, given = len(callee.dummies), len(call.arguments)
                # A call in an expression needs an argument, even where there is no dummy.
                if not wanted <= given <= max(wanted, 1) + callee.has_error_return:
                    message = f"{call.function.name} has {wanted} dummies, but is given {given}"
                    self._findings.warning(message, statement.position(call.function))
            if call is not _action_of(statement):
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

    # Formats.

    def _formats(self) -> None:
        named: set[syntax.Tag | None] = set()
        for statement in self._unit.statements:
            action = _action_of(statement)
            format_ = action.format if isinstance(action, syntax.InputOutput) else None
            if isinstance(format_, syntax.String):
                self._format(statement, format_, formats.completed(format_.text))
            elif isinstance(format_, syntax.Variable):
                named.add(syntax.tag_of(format_))
        for symbol in self._unit.variables:
            if symbol.presets and syntax.Tag(symbol.name, symbol.presets[-1].offset) in named:
                self._preset_format(symbol)

    def _preset_format(self, symbol: Symbol) -> None:
        """Only a format that is one string, and that no statement changes, can be judged now."""
        statement = symbol.presets[-1].statement
        changed = sum(use.role in ("set", "input") for use in symbol.uses) > len(symbol.presets)
        match statement.body:
            case syntax.VectorValues(values=(syntax.String() as string,)) if not changed:
                self._format(statement, string, string.text)

    def _format(self, statement: Statement, string: syntax.String, text: str) -> None:
        scanned = formats.scan(iter(text))
        last = scanned.terms[-1]
        if last.kind == "?":
            complaint, at = last.text, last.offset
        elif text[scanned.length :].strip(" *.") and text.lstrip()[0] != "(":
            complaint, at = "this * ends it early", last.offset
        else:
            return
        fields = [term for term in scanned.terms if term.kind == "H"]
        mend = None
        if fields and (len(scanned.terms) - scanned.terms.index(fields[-1]) <= 3):
            count = fields[-1].width
            mend = f"check the count of {count}H{fields[-1].text[:12].rstrip()}, and its blanks"
        elif reading := _sound_reading(text, at):
            mend = f"read the {text[reading[0]]} as {reading[1]}"
        position = statement.source.position(string.at + 1 + at + text[:at].count("$"))
        self._findings.warning(f"this format is faulty: {complaint}", position, mend)


def _sound_reading(text: str, at: int) -> tuple[int, str] | None:
    """The index of a glyph just before a format's fault, and the lookalike that mends it."""
    for index in range(max(at - _FORMAT_REACH, 0), min(at + 1, len(text))):
        for glyph in lookalikes(text[index]):
            scanned = formats.scan(iter(text[:index] + glyph + text[index + 1 :]))
            if scanned.terms[-1].kind == "*":
                return index, glyph
    return None


def _action_of(statement: Statement) -> syntax.Body:
    return statement.body.then if isinstance(statement.body, syntax.Whenever) else statement.body


def _is_end(body: syntax.Body) -> bool:
    return body == syntax.Command("END_OF_PROGRAM")


def _leaves(body: syntax.Body) -> bool:
    return isinstance(body, syntax.Transfer | syntax.Return) or body == syntax.Command(
        "ERROR_RETURN"
    )
