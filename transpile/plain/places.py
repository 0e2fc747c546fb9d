"""The text of variables, elements and fields within one routine."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ir.raised import nodes, types
from ir.raised.nodes import Entry, Expression, Place, Variable
from transpile.plain.calls import is_reference
from transpile.plain.homes import Homes
from transpile.plain.integers import Overflows
from transpile.plain.names import Scope, identifier
from transpile.plain.records import Records
from transpile.plain.refusals import NeedsMachineError
from transpile.plain.survey import Survey, is_value
from transpile.plain.vocabulary import Vocabulary


@dataclass
class Context:
    """What all the routines of a module share."""

    survey: Survey
    homes: Homes
    vocabulary: Vocabulary
    records: Records
    overflows: Overflows
    routines: dict[Entry, str]


class Places(ABC):
    def __init__(self, context: Context, entry: Entry) -> None:
        self.context, self.entry = context, entry
        self.survey, self.homes, self.vocabulary = context.survey, context.homes, context.vocabulary
        self.hosted = self.vocabulary.hosted
        self.scope = Scope(self.vocabulary.scope.taken)
        self.names: dict[Variable, str] = {}
        if entry.result:
            self.names[entry.result] = self.scope.fresh(
                "result",
                (
                    identifier(each.name)
                    for each in entry.routine.variables
                    if each is not entry.result
                ),
            )
        for each in entry.parameters:
            self.name(each)
        self.aliased: dict[Variable, None] = {}
        """Those in a record that the routine gives names of its own, as it begins."""

    @abstractmethod
    def subscript(self, value: Expression, lower: int) -> str:
        """Counted from 0."""

    @abstractmethod
    def exact(self, value: Expression) -> str: ...

    @abstractmethod
    def spelled(self, value: Expression) -> str: ...

    def name(self, variable: Variable) -> str:
        if variable not in self.names:
            self.names[variable] = self.scope.fresh(identifier(variable.name))
        return self.names[variable]

    def field(self, variable: Variable, between: str = "") -> str:
        record, name = self.context.records.field_of(variable)
        return f"{'frame' if record.is_frame else record.name}.{between}{name}"

    def holder(self, variable: Variable) -> str:
        """The name by which an array, a record or a box is reached, or handed on."""
        if variable in self.context.records.globals:
            return self.context.records.globals[variable]
        if variable in self.homes.stored and variable not in self.homes.lifted[self.entry.routine]:
            self.aliased[variable] = None
        return self.name(variable)

    def place(self, place: Place) -> str:
        match place:
            case Variable():
                return self._variable(place)
            case nodes.Element():
                whole, subscripts = self._subscripted(place)
                return f"{whole}[{', '.join(subscripts)}]"
            case nodes.Selection():
                return f"{self.place(place.record)}.{self.vocabulary.field(place.field)}"
            case nodes.Text():
                return self.vocabulary.text(place, self.spelled)
        assert isinstance(place, nodes.Referent)
        source, target = place.source, place.type
        if not isinstance(source.type, types.File):
            return f"{self._pool(target)}[{self.exact(source)}]"
        if source.type.is_text:
            return f"{self._pool(target)}.stored_at(system.text_buffer({self.exact(source)}))[0]"
        return f"{self.exact(source)}.buffer"

    def _pool(self, target: types.Type) -> str:
        self.vocabulary.require_machine("pointers and files are the machine's")
        name = self.vocabulary.type(target)
        return (
            self.vocabulary.constant(target.name, name) if isinstance(target, types.Array) else name
        )

    def _variable(self, variable: Variable) -> str:
        if not is_value(variable.type):
            return self.holder(variable)
        if self.homes.is_static(variable):
            return self.field(variable)
        return (
            self.name(variable) if self.homes.is_local(variable) else f"{self.holder(variable)}[0]"
        )

    def _subscripted(self, element: nodes.Element) -> tuple[str, list[str]]:
        """An array of arrays takes its subscripts together."""
        array = element.array
        assert isinstance(array.type, types.Array)
        whole, before = (
            self._subscripted(array)
            if isinstance(array, nodes.Element)
            else (self.place(array), [])
        )
        pairs = zip(element.subscripts, array.type.dimensions, strict=True)
        return whole, [*before, *(self.subscript(value, each.lower) for value, each in pairs)]

    def reference(self, place: Place) -> str:
        """An array or a record as it is; a scalar as a vector that begins with it."""
        if not is_value(place.type):
            return self.place(place)
        if isinstance(place, Variable):
            return self._cell(place)
        if isinstance(place, nodes.Element):
            return self._from_element(place)
        self.vocabulary.require_machine("a field is passed by its address")
        if isinstance(place, nodes.Selection):
            return f"{self.place(place.record)}.at.{self.vocabulary.field(place.field)}"
        assert isinstance(place, nodes.Referent)
        if not isinstance(place.source.type, types.File):
            return f"{self._pool(place.type)}.at[{self.exact(place.source)}]"
        text = self.place(place)
        return (
            text.removesuffix("[0]")
            if text.endswith("[0]")
            else text.removesuffix("buffer") + "at.buffer"
        )

    def _cell(self, variable: Variable) -> str:
        if is_reference(variable, self.survey) or not self.homes.is_static(variable):
            return self.holder(variable)
        if self.hosted:
            return self.field(variable, "at.")
        record, name = self.context.records.field_of(variable)
        record.cells.add(name)
        return f"{record.name}.{name}_cell"

    def _from_element(self, element: nodes.Element) -> str:
        whole, subscripts = self._subscripted(element)
        if len(subscripts) == 1:
            return (
                whole
                if subscripts == ["0"] and not self.vocabulary.downward
                else f"{whole}[{subscripts[0]}:]"
            )
        if self.hosted:
            return f"{whole}.at[{', '.join(subscripts)}]"
        if not self.vocabulary.by_columns(element.array.type):
            if self.vocabulary.downward:
                raise NeedsMachineError("a row is passed as a vector")
            return f"{whole}[{', '.join(subscripts)}:]"
        terms = [subscripts[0]]
        for number, text in enumerate(subscripts[1:], 1):
            extents = [f"len({whole})", *(f"{whole}.shape[{n}]" for n in range(1, number))]
            terms.append(
                " * ".join([f"({text})" if " " in text else text, *extents])
                if text != "0"
                else text
            )
        offset = " + ".join(each for each in terms if each != "0")
        return f"{self.vocabulary.word('flat')}({whole})" + (f"[{offset}:]" if offset else "")
