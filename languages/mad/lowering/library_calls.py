"""The library's routines, which are written in line at each call."""

from collections.abc import Sequence
from typing import NamedTuple

from ir.raised import nodes
from ir.raised.nodes import Constant, Expression, Operation, Operator
from ir.raised.walking import variable_of
from languages.mad import library, syntax
from languages.mad.lowering.arguments import first_word
from languages.mad.lowering.expressions import Expressions
from languages.mad.lowering.subscripts import Vector, address_of
from languages.mad.lowering.values import INTEGER, integer, plus, relation, taken_as, vector_type
from languages.mad.lowering.variables import NO_VECTOR
from languages.mad.syntax import Node, Variable
from runtime.ibm704 import words
from runtime.numbers import Function

_EXITS = {"SYSTEM.": "exit", "EXIT.": "exit", "ERROR.": "error_exit"}


class Argument(NamedTuple):
    value: Expression
    vector: Vector = Vector(NO_VECTOR, integer(0))


class LibraryCalls(Expressions):
    def argument(self, node: Node, *, whole: bool = True) -> Argument:
        """`whole` is false where one word is wanted, and so an array's name means its element 0."""
        node = first_word(node)
        if not isinstance(node, Variable):
            value = self.shared_constant(node) or self.value(node)
            if isinstance(node, syntax.Unary) and isinstance(value, nodes.Place):
                value = Operation(value.type, Operator.CONVERT, (value,))
            return Argument(value)
        symbol = self.scope.symbol(node.name)
        if symbol not in self.variables.arguments.arrays:
            return Argument(self.value(node), self.variables.vector_of(symbol))
        if node.subscripts:
            return Argument(self.place(node))
        given = self.variables[symbol] if whole else self.place(node)
        return Argument(given, self.variables.vector_of(symbol))

    def library_call(self, name: str, given: Sequence[Node]) -> Expression:
        """Writes its statements, and gives its value, which is 0 for most."""
        if name in library.FUNCTIONS:
            return self.apply(name, [Argument(self.value(each)) for each in given])
        if name == "SETDIM.":
            self._set_dimensions(given)
        elif name == "ZERO.":
            self._fill(integer(0), given)
        elif name == "SPRAY." and given:
            value = self.value(given[0])
            self._fill(
                value if isinstance(value, Constant) else self.kept("fill", value), given[1:]
            )
        elif name != "SPRAY.":
            arrays = library.signature(name).arrays
            arguments = [self.argument(each, whole=n in arrays) for n, each in enumerate(given)]
            return self.apply(name, arguments)
        return integer(0)

    def apply(self, name: str, arguments: Sequence[Argument]) -> Expression:
        operands = [each.value for each in arguments]
        if name in library.FUNCTIONS:
            return self._function(library.FUNCTIONS[name], *operands)
        if name in library.STORAGE_FUNCTIONS:
            return self._storage_function(name, arguments)
        if name in _EXITS:
            for operand in operands:
                self.evaluate(operand)
            self.request(_EXITS[name])
        elif name in library.CATCHERS:
            addresses = [self._address(each, lasting=True) for each in operands[1:]]
            self.request(library.CATCHERS[name], operands[0], *addresses)
        else:
            lasting = name == "PLOT2."
            addresses = [self._address(each, lasting=lasting) for each in reversed(operands)]
            self.request(name.rstrip(".").lower(), *reversed(addresses))
        return integer(0)

    def _address(self, value: Expression, *, lasting: bool) -> Expression:
        """`lasting` if the system keeps it after the call."""
        if isinstance(value, Constant):
            return address_of(nodes.Text(vector_type(value.type, 1), (value.word,), value.text))
        if lasting and (variable := variable_of(value)):
            variable.is_exposed = True
        return address_of(value if isinstance(value, nodes.Place) else self.kept("argument", value))

    def _function(
        self, function: Function, argument: Expression, label: Expression | None = None
    ) -> Expression:
        """With a label, it goes there with an argument that the function would refuse."""
        argument = taken_as(argument, self.modes.real)
        if label:
            argument = self.kept("argument", argument)
            if refused := self._refusal(function, argument):
                if not isinstance(label, nodes.LabelValue):
                    given = relation(".NE.", taken_as(label, INTEGER), integer(0))
                    refused = self.modes.binary(".AND.", given, refused)
                with self.only_if(refused):
                    self.go_to(label)
        return Operation(self.modes.real, function, (argument,))

    def _refusal(self, function: Function, argument: Expression) -> Expression | None:
        binary, limit = self.modes.binary, self.modes.reals.exp_limit
        if function in (Function.SQRT, Function.LOG):
            return binary(".L." if function is Function.SQRT else ".LE.", argument, integer(0))
        if function is Function.EXP and limit:
            return binary(".G.", argument, Constant(self.modes.real, limit))
        if function in (Function.ARSIN, Function.ARCOS):
            return binary(".G.", self.modes.unary(".ABS.", argument), integer(1))
        return None

    def _storage_function(self, name: str, arguments: Sequence[Argument]) -> Expression:
        vector, i, j = arguments[0].vector, arguments[1].value, arguments[2].value
        if vector.array is NO_VECTOR or (vector.array.is_hidden and vector.array.passing):
            vector = vector.checked()
        vector = self.numbers_of(vector)
        if name == "SYMM.":
            return nodes.Primitive(
                INTEGER, words.symmetric_offset, (vector.at(1), vector.at(2), i, j)
            )
        return nodes.Primitive(INTEGER, words.matrix_offset, (vector.at(1), vector.at(2), j, i))

    def _fill(self, value: Expression, items: Sequence[Node]) -> None:
        for item in self.leaves(items):
            for place in self.words_of(item):
                self.set(place, value)

    def _set_dimensions(self, arguments: Sequence[Node]) -> None:
        """As DIMENSION does it, so that the first element is A(1)."""
        (array, *extents), binary = arguments, self.modes.binary
        assert isinstance(array, Variable)
        vector = self.numbers_of(self.variables.required_vector_of(self.scope.symbol(array.name)))
        first = self.kept("first", integer(1))
        for place, extent in enumerate(extents, 1):
            lowest: Expression = integer(1)
            if isinstance(extent, syntax.Block):
                lowest, extent = self.kept("lowest", self.integer(extent.first)), extent.last
            count = self.kept("count", plus(binary("-", self.integer(extent), lowest), 1))
            operands = integer(1), count, first, binary("-", integer(2), lowest)
            self.set(first, nodes.Primitive(INTEGER, words.matrix_offset, operands))
            self.set(vector.at(place), count)
        self.set(vector.at(0), integer(len(extents)))
        self.set(vector.at(1), first)
