"""DATA statements, and the initial values in type statements."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from languages.fortran import checked, syntax
from languages.fortran.checked import Initial, Program, Unit
from languages.fortran.checking import masks
from languages.fortran.checking.constants import Constants, whole_number
from languages.fortran.checking.declarations import element_number, mention
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Role, Symbol
from languages.fortran.syntax import Name
from languages.fortran.types import Type
from languages.proofreading.findings import Findings

MOST_IMPLIED_ELEMENTS = 200_000
"""In the whole deck. A repeat count over a whole array costs nothing, and has no such limit."""

_AS_DIGITS = str.maketrans("OILSB", "01158")


class _Run(NamedTuple):
    """Elements that lie together: one, or the rest of an array."""

    symbol: Symbol
    element: int
    length: int
    name: Name


class Initialiser:
    def __init__(
        self, unit: Unit, program: Program, constants: Constants, findings: Findings
    ) -> None:
        self._unit = unit
        self._program = program
        self._constants = constants
        self._target = constants.target
        self._findings = findings
        self._statement = unit.statements[0]

    def initialise(self) -> None:
        for statement in self._unit.statements:
            self._statement = statement
            sets: Sequence[tuple[Sequence[syntax.Item], Sequence[syntax.Value]]] = ()
            match statement.body:
                case syntax.Data():
                    sets = statement.body.sets
                case syntax.Declaration(declarators):
                    sets = [((each.name,), each.values) for each in declarators if each.values]
            for items, values in sets:
                with self._findings.recovering():
                    self._fill(list(self._runs(items, {})), values)

    def _runs(self, items: Sequence[syntax.Item], known: dict[str, int]) -> Iterator[_Run]:
        for item in items:
            if isinstance(item, Name | syntax.Reference):
                yield from self._run(item, known)
                continue
            assert isinstance(item, syntax.ImpliedDo) and item.variable
            first, last, step = [*(self._integer(each, known) for each in item.limits), 1][:3]
            if step < 1:
                raise self._statement.error("the step of a DO is at least 1", item.limits[-1])
            for value in range(first, max(first, last) + 1, step):
                self._program.implied_elements += len(item.items)
                if self._program.implied_elements > MOST_IMPLIED_ELEMENTS:
                    message = f"implied DOs in DATA may name {MOST_IMPLIED_ELEMENTS:,} elements"
                    raise self._statement.error(message, item.variable, "name the whole array")
                yield from self._runs(item.items, known | {item.variable.text: value})

    def _run(self, item: Name | syntax.Reference, known: dict[str, int]) -> Iterator[_Run]:
        name = item if isinstance(item, Name) else item.name
        symbol = mention(self._unit, self._statement, name)
        symbol.is_given = True
        if symbol.is_dummy or symbol.role is not Role.VARIABLE:
            what = "a dummy argument" if symbol.is_dummy else symbol.role.value
            raise self._statement.error(f"{name.text} is {what}, and has no initial value", name)
        if isinstance(item, Name):
            yield _Run(symbol, 0, symbol.elements, name)
            return
        if not symbol.bounds:
            raise self._statement.error(f"{name.text} is not an array", name)
        subscripts = [self._integer(each, known) for each in item.arguments]
        element = element_number(symbol, subscripts)
        if len(subscripts) not in (1, len(symbol.bounds)) or not 0 <= element < symbol.elements:
            raise self._statement.error(f"{name.text} has no such element", name)
        yield _Run(symbol, element, 1, name)

    def _integer(self, node: syntax.Expression, known: dict[str, int]) -> int:
        value = whole_number(node, self._unit.integers | known)
        if value is None:
            raise self._statement.error("an integer constant is needed here", node)
        return value

    def _fill(self, runs: list[_Run], values: Sequence[syntax.Value]) -> None:
        runs.reverse()
        part_filled = False
        for count, constant in values:
            remaining = count if isinstance(count, int) else max(self._integer(count, {}), 0)
            while remaining:
                if not runs:
                    if self._unit.damage:
                        return
                    raise self._statement.error("there are more values than variables", constant)
                run = runs.pop()
                words = self._words(constant, run)
                each = len(words) // (run.symbol.type.parts * run.symbol.width)
                repeat = max(min(remaining, run.length // each), 1)
                self._unit.initials.append(Initial(run.symbol, run.element, words, repeat))
                remaining, used = remaining - repeat, repeat * each
                if part_filled := used < run.length:
                    runs.append(run._replace(element=run.element + used, length=run.length - used))
        # An array may be filled in part.
        if len(runs) > part_filled:
            name = runs[-1 - part_filled].name
            self._findings.warning(
                f"no value is left for {name.text}", self._statement.position(name)
            )

    def _words(self, node: syntax.Constant, run: _Run) -> tuple[int, ...]:
        type_ = run.symbol.type
        named = self._unit.constants.get(node.text.lstrip("+-")) if node.form == "NAME" else None
        if isinstance(named, checked.Text) and isinstance(named.base, checked.Literal):
            node = node._replace(form="TEXT", text=named.base.text)
        if node.form == "TEXT":
            return self._text(node, run)
        is_name = node.form == "NAME" and not named
        if is_name and (octal := self._octal(node)) is not None:
            if type_.is_long or type_.is_complex:
                raise self._statement.error(f"an octal constant is one word, not {type_}", node)
            return (octal,)
        if is_name and self._program.dialect.has_bytes and re.fullmatch("Z[0-9A-F]+", node.text):
            size, cell = self._target.sizes[type_] * run.symbol.width, self._target.cells[type_]
            digits = node.text[1:].rjust(2 * size, "0")[-2 * size :]
            return self._target.machine.words_of(bytes.fromhex(digits), cell)
        constant = self._constant(node, named)
        if type_ is Type.LOGICAL_1 and constant.type.is_integer:
            return (constant.words[0] & 0xFF,)
        if constant.type.is_logical != type_.is_logical or type_.is_character:
            message = f"{run.name.text} is {type_}, and cannot take this value"
            raise self._statement.error(message, node)
        if type_.is_integer and not constant.type.is_integer:
            message = f"{run.name.text} is an integer, so {node.text} is cut to a whole number"
            self._findings.warning(message, self._statement.position(node))
        return self._target.converted(constant.words, constant.type, type_)

    def _octal(self, node: syntax.Constant) -> int | None:
        """In another dialect a short one is likelier to be a number with its 0 misread."""
        uses = self._program.uses
        if not re.fullmatch("O[0-9]+" if uses.has(Extension.OCTAL) else "O[0-7]{6,12}", node.text):
            return None
        uses.note(Extension.OCTAL, self._statement.position(node))
        return masks.octal(node.text[1:], node, self._statement, self._target.machine)

    def _constant(
        self, node: syntax.Constant, named: checked.Expression | None
    ) -> checked.Constant:
        if named:
            signed = checked.Function(named.type, "neg", (named,)) if node.text[0] == "-" else named
            if constant := self._constants.folded(signed):
                return constant
            raise self._statement.error("DATA is not provided for a PARAMETER of this form", node)
        if node.form == "NAME" and node.text in ("T", "F"):
            node = node._replace(form="TRUTH", text=".TRUE." if node.text == "T" else ".FALSE.")
        if node.form == "NAME":
            number = node.text.translate(_AS_DIGITS)
            mend = f"read {node.text} as {number}" if number.lstrip("+-").isdigit() else None
            raise self._statement.error(f"{node.text} is not a constant", node, mend)
        return self._constants.typed(node, self._statement)

    def _text(self, node: syntax.Constant, run: _Run) -> tuple[int, ...]:
        """A long literal runs on through its array, unless that is CHARACTER."""
        if run.symbol.type.is_character:
            width = run.symbol.width
            return self._target.text_words(node.text[:width].ljust(width), Type.CHARACTER)
        room = (run.symbol.elements - run.element) * self._target.characters_in(run.symbol.type)
        if len(node.text.rstrip(" ")) > room:
            message = f"{run.name.text} has room for only {room} of these characters"
            self._findings.warning(message, self._statement.position(node))
        return self._target.text_words(node.text[:room], run.symbol.type)
