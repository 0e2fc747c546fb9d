"""The module's records: COMMON blocks, a program's shared variables, and what routines keep."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ir.raised import nodes, types
from ir.raised.nodes import Area, Initial, Routine, Variable
from transpile.plain import constants
from transpile.plain.homes import Homes
from transpile.plain.names import RESERVED, Scope, identifier, quoted
from transpile.plain.refusals import NeedsMachineError, NotPlainError
from transpile.plain.survey import is_value, span_of
from transpile.plain.vocabulary import Vocabulary, innermost, shape_of

Speller = Callable[[types.Type, Sequence[object]], list[str]]
"""Gives the text of each value that the words of a type make up."""


@dataclass
class Record:
    name: str
    area: Area | None = None
    is_frame: bool = False
    """Each call has its own, on the stack."""
    fields: dict[str, Variable] = field(default_factory=dict)
    cells: set[str] = field(default_factory=set)
    """Scalars that are wanted as vectors of one element too."""
    size: int = 0
    is_public: bool = False
    """It is a COMMON block, or holds the variables of the program as a whole."""


class Records:
    def __init__(self, homes: Homes, vocabulary: Vocabulary) -> None:
        self._homes, self._vocabulary = homes, vocabulary
        self._program = program = vocabulary.program
        self.records: dict[Area | Routine | None, Record] = {}
        self._fields: dict[Variable, tuple[Record, str]] = {}
        self.globals: dict[Variable, str] = {}
        """A main program's arrays, records and files, which need no record round them."""
        self.initials: defaultdict[Variable, list[Initial]] = defaultdict(list)
        for each in program.initials:
            self.initials[each.variable].append(each)
        self._used = set().union(*homes.used.values())
        declared = [each for routine in program.routines for each in routine.variables]
        in_order = dict.fromkeys([*declared, *self.initials])
        for variable in (
            *in_order,
            *sorted((homes.stored | homes.saved) - in_order.keys(), key=_by_name),
        ):
            if (
                variable in homes.stored
                or variable in homes.saved
                or (variable not in self._used and self._is_reached(variable))
            ):
                self._add(variable)

    def _is_reached(self, variable: Variable) -> bool:
        """Whether one that no statement names must be there all the same."""
        if variable.passing or (variable.owner and variable.owner.is_stacked):
            return False
        return bool(variable.area) or (self._vocabulary.hosted and variable in self.initials)

    def _add(self, variable: Variable) -> None:
        main, vocabulary = self._program.main, self._vocabulary
        if (
            main
            and variable.owner in (main.routine, None)
            and not (is_value(variable.type) or (variable.area and variable.area.name is not None))
        ):
            self.globals[variable] = vocabulary.scope.fresh(identifier(variable.name))
            return
        record = self._record_for(variable)
        if variable.address < 0 and record.is_frame:
            variable.address, record.size = record.size, record.size + variable.type.size + 16
        elif variable.address < 0:
            variable.address = self._vocabulary.allocate(variable.type)
        name = identifier(variable.name)
        same = (each for each, other in record.fields.items() if _is_same(variable, other, record))
        found = next((each for each in same if each.startswith(name)), None)
        if found is None:
            wanted = (
                name
                if name not in record.fields or not variable.owner
                else f"{name}_in_{identifier(variable.owner.name)}"
            )
            found = Scope({*record.fields, "at", *RESERVED}).fresh(wanted)
            record.fields[found] = variable
        self._fields[variable] = record, found

    def _record_for(self, variable: Variable) -> Record:
        area, owner, main = variable.area, variable.owner, self._program.main
        if area and area.name is None and self._vocabulary.hosted:
            area = None
        key = area or owner or (main.routine if main else None)
        if key not in self.records:
            of_owner = identifier(owner.name) if owner else "storage"
            stacked = bool(not area and owner and owner.is_stacked)
            is_global = not owner or not owner.entries or bool(main and owner is main.routine)
            is_public = area.name is not None if area else is_global
            if area:
                name = (
                    f"{of_owner}_overlay"
                    if area.name is None
                    else identifier(area.name or "common")
                )
            else:
                name = "shared" if is_public else f"{of_owner}_{'frame' if stacked else 'saved'}"
            fresh = (
                self._vocabulary.scope.fresh
                if area and area.name is not None
                else self._vocabulary.fresh
            )
            size = owner.frame_size + -owner.frame_size % 16 if owner and stacked else 0
            self.records[key] = Record(fresh(name), area, stacked, size=size, is_public=is_public)
        return self.records[key]

    def field_of(self, variable: Variable) -> tuple[Record, str]:
        return self._fields[variable]

    # Their declarations.

    def declarations(self) -> Iterator[str]:
        for variable, name in self.globals.items():
            shape = self._vocabulary.type(variable.type)
            yield f"{name} = program.stored({shape}, {variable.address})"
        for record in self.records.values():
            yield f"{record.name} = " + (self._hosted if self._vocabulary.hosted else self._numpy)(
                record
            )

    def _hosted(self, record: Record) -> str:
        fields = self._vocabulary.fields((n, v.type, v.address) for n, v in record.fields.items())
        if record.is_frame:
            return f"program.record({', '.join([str(record.size), *fields])})"
        return f"program.static({', '.join(fields)})"

    def _numpy(self, record: Record) -> str:
        vocabulary = self._vocabulary
        if record.is_frame:
            raise NeedsMachineError("a recursive routine has arrays of its own")
        if record.area and vocabulary.downward:
            raise NeedsMachineError("shared arrays run downward")
        fields, end = [], 0
        for name, variable in record.fields.items():
            element = innermost(variable.type)
            if not isinstance(element, types.Scalar | types.Complex):
                raise NeedsMachineError("a routine has records of its own")
            offset = variable.address - record.area.address if record.area else end + -end % 8
            end = max(end, offset + variable.type.size)
            dtype = vocabulary.dtype(variable.type)
            fields.append(
                f"{quoted(name)}: ({dtype if is_value(variable.type) else f'({dtype})'}, {offset})"
            )
            if name in record.cells:
                fields.append(f"{quoted(name + '_cell')}: (({dtype}, (1,)), {offset})")
        return f"{vocabulary.word('static')}({quoted(record.name)}, {{{', '.join(fields)}}})"

    def holes(self) -> list[tuple[int, int]]:
        """Where the machine had what is now in Python's locals: first address and length."""
        unit, taken, there = self._vocabulary.unit, set[int](), set[int]()
        for variable in self._used:
            owner = variable.owner
            is_fixed = (
                owner and not (owner.is_stacked or owner.is_library) and variable.address >= 0
            )
            if is_fixed and variable not in self.globals:
                if variable in self._homes.saved or not (
                    variable in self._fields or variable.passing
                ):
                    taken.update(span_of(variable, unit))
                elif variable not in self._fields:
                    taken.add(variable.address)
                elif is_value(variable.type):
                    there.update(span_of(variable, unit))
        runs = groupby(enumerate(sorted(taken - there)), lambda pair: pair[1] - pair[0])
        return [(run[0][1], len(run)) for _, each in runs if (run := [*each])]

    # What they hold at the start.

    def presets(self, spell: Speller) -> Iterator[str]:
        for variable, initials in self.initials.items():
            if variable in self.globals:
                yield from (
                    self._preset("", self.globals[variable], each, spell)
                    for each in _joined(initials)
                )
            elif variable in self._fields:
                record, name = self._fields[variable]
                yield from (
                    self._preset(f"{record.name}.", name, each, spell) for each in _joined(initials)
                )

    def _preset(self, record: str, name: str, initial: Initial, spell: Speller) -> str:
        variable, first, words, repeat = initial
        element, vocabulary = innermost(variable.type), self._vocabulary
        if any(isinstance(each, nodes.RoutineValue) for each in words):
            raise NotPlainError("a routine is kept as a value")
        values = f"[{', '.join(spell(element, words))}]"
        if vocabulary.hosted:
            place = f"{record}at.{name}" if is_value(variable.type) else record + name
            options = [f"start={first}"] * bool(first) + [f"repeat={repeat}"] * (repeat != 1)
            content = self._as_text(element, words) or values
            return f"program.data({', '.join([place, content, *options])})"
        if is_value(variable.type):
            return f"{record}{name} = {values[1:-1]}"
        if isinstance(variable.type, types.Array) and variable.type.skipped:
            raise NeedsMachineError("a matrix is preset as a vector")
        count = len(words) // (2 if isinstance(element, types.Complex) else 1) * repeat
        times = f" * {repeat}" * (repeat != 1)
        return f"{record}{name}.flat[{first or ''}:{first + count}] = {values}{times}"

    def _as_text(self, element: types.Type, words: tuple[object, ...]) -> str | None:
        numbers = [each for each in words if isinstance(each, int)]
        if not isinstance(element, types.Scalar) or len(numbers) < len(words):
            return None
        text = constants.text_of(self._vocabulary.machine, numbers, element.cell)
        if text is None or not constants.reads(text, element):
            return None
        # The last cell is filled with blanks again.
        return quoted(text.rstrip().ljust(len(text) - len(text) // len(numbers) + 1))


def _by_name(variable: Variable) -> tuple[str, str]:
    return variable.owner.name if variable.owner else "", variable.name


def _is_same(one: Variable, other: Variable, record: Record) -> bool:
    alike = innermost(one.type) is innermost(other.type) and shape_of(one.type) == shape_of(
        other.type
    )
    return bool(record.area) and alike and one.address == other.address


def _joined(initials: list[Initial]) -> Iterator[Initial]:
    """Those that follow one another in the array become one."""
    held = initials[0]
    cells = 2 if isinstance(innermost(held.variable.type), types.Complex) else 1
    for each in initials[1:]:
        if held.repeat == each.repeat == 1 and each.first == held.first + len(held.words) // cells:
            held = held._replace(words=held.words + each.words)
        else:
            yield held
            held = each
    yield held
