"""Lowers calls. Arguments are addresses, and each function has one static return point.

A call by name stores straight into the function's dummies. A call through a function name value
leaves its arguments in words that all such calls share, and a stub at that value moves them over.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ir import nodes
from ir.builder import apply, binary
from ir.nodes import Const, Expr, Label
from languages.mad import library, syntax
from languages.mad.checked import Definition, Scope, Symbol
from languages.mad.lowering.code import Code, load
from languages.mad.lowering.expressions import NONE, Argument, Expressions
from languages.mad.lowering.values import Value
from languages.mad.syntax import Node, Variable
from runtime.ibm704 import words
from runtime.ibm704.words import Mode
from runtime.numbers import Function


class _Stub(NamedTuple):
    label: Label
    callee: Definition | str
    name: str
    statement: syntax.Statement
    scope: Scope


class Calls(Expressions):
    def __init__(self, code: Code, *, subscript_functions: bool) -> None:
        super().__init__(code, subscript_functions=subscript_functions)
        self._stubs: dict[tuple[Definition | str, str], _Stub] = {}

    def call(self, call: syntax.Call) -> Value:
        code, function = self._code, call.function
        mode = code.scope.unit.mode_of(function.name.rstrip(".") + ".")
        callee = None if isinstance(function, Variable) else code.scope.callee(function.name)
        if isinstance(callee, str):
            return self._library(callee, call.arguments)._replace(mode=mode)
        if isinstance(callee, Definition):
            self._enter(callee, function.name, self._arguments(call.arguments))
            return Value(load(code.cell("result")), mode)
        arguments = self._arguments(call.arguments, then=function)
        return Value(self.call_word(self.value(function).word, arguments), mode)

    def function_word(self, name: str) -> Expr:
        code = self._code
        callee = code.scope.callee(name)
        assert callee is not None
        if isinstance(callee, Symbol):
            return load(code.origin(callee))
        stub = _Stub(Label(f"call_{name.rstrip('.')}"), callee, name, code.current, code.scope)
        return code.entry(self._stubs.setdefault((callee, name), stub).label)

    def return_(self, function: Definition, value: Expr | None) -> None:
        if value is not None:
            self._code.set(self._code.cell("result"), value)
        self._code.jump_to(load(self.return_cell(function)))

    def error_return(self, function: Definition) -> None:
        label = load(self._error_cell(function))
        with self._code.only_if(binary("==", label, 0)):
            self._code.request("uncaught_error_return")
        self._code.jump_to(label)

    def return_cell(self, function: Definition) -> Expr:
        return self._code.cell(f"{function.name}_return", function)

    def _error_cell(self, function: Definition) -> Expr:
        return self._code.cell(f"{function.name}_error_return", function)

    def _arguments(self, given: Sequence[Node], then: Node | None = None) -> list[Argument]:
        """From right to left. `then` is evaluated after them."""
        given = [each.first if isinstance(each, syntax.Block) else each for each in given]
        later = [bool(then and self.jumps(then))]
        for node in given[:-1]:
            later.append(later[-1] or self.jumps(node))
        pairs = reversed(list(zip(given, later, strict=False)))
        return [self._argument(node, keep=keep) for node, keep in pairs][::-1]

    def _argument(self, node: Node, *, keep: bool) -> Argument:
        code = self._code
        if not isinstance(node, Variable):
            return Argument(code.stored(self.value(node).word))
        address, vector = self.address(node), self._vector_of(node)
        if keep:
            address, vector = code.kept(address), code.kept(vector)
        return Argument(address, vector)

    def _vector_of(self, argument: Variable) -> Expr:
        if argument.subscripts:
            return NONE
        return self.dimension_vector(self._code.scope.symbol(argument.name))

    def _enter(self, function: Definition, name: str, arguments: Sequence[Argument]) -> None:
        code = self._code
        stores = self._bindings(function, arguments)
        if function.has_error_return:
            extra = len(arguments) > len(function.dummies)
            stores.append(
                (self._error_cell(function), load(arguments[-1].address) if extra else NONE)
            )
        if code.scope.function is function or code.scope.unit.definition is function:
            # It calls itself, so the arguments may be its own dummies in another order.
            stores = [(cell, code.let(value)) for cell, value in stores]
        back = code.new_label(f"after_{name.rstrip('.')}")
        for cell, value in [*stores, (self.return_cell(function), code.entry(back))]:
            code.set(cell, value)
        code.jump(code.entry_label(function, name))
        code.place(back)

    def _bindings(
        self, function: Definition, arguments: Sequence[Argument]
    ) -> list[tuple[Expr, Expr]]:
        stores: list[tuple[Expr, Expr]] = []
        for dummy, argument in zip(function.dummies.values(), arguments, strict=False):
            stores.append((self._code.argument_cell(dummy), argument.address))
            if dummy.needs_dimension_vector:
                stores.append((self._code.vector_cell(dummy), argument.dimension_vector))
        return stores

    # Calls through a function name value.

    def call_word(self, function: Expr, arguments: Sequence[Argument]) -> Expr:
        """Gives the function's value."""
        code = self._code
        for number, argument in enumerate(arguments, 1):
            code.set(code.cell(f"argument_{number}"), argument.address)
            code.set(code.cell(f"dimensions_{number}"), argument.dimension_vector)
        back = code.new_label("after_call")
        code.set(code.cell("argument_count"), len(arguments))
        code.set(code.cell("return_point"), code.entry(back))
        code.jump_to(function)
        code.place(back)
        return load(code.cell("result"))

    def emit_stubs(self) -> None:
        code = self._code
        for stub in self._stubs.values():
            code.begin(stub.statement, stub.scope, resumed=True)
            code.place(stub.label)
            if isinstance(stub.callee, Definition):
                self._definition_stub(stub.callee, stub.name)
            else:
                self._library_stub(stub.callee)
        if self._stubs:
            code.end_routine("function_names")

    def _shared(self, number: int) -> Argument:
        cell = self._code.cell
        return Argument(load(cell(f"argument_{number}")), load(cell(f"dimensions_{number}")))

    def _extra_label(self, count: int) -> Expr:
        """The label that follows `count` arguments, if one does."""
        extra = binary(">", load(self._code.cell("argument_count")), count)
        return nodes.Choose(extra, load(self._shared(count + 1).address), NONE)

    def _definition_stub(self, function: Definition, name: str) -> None:
        code, count = self._code, len(function.dummies)
        for cell, value in self._bindings(function, [self._shared(n + 1) for n in range(count)]):
            code.set(cell, value)
        if function.has_error_return:
            code.set(self._error_cell(function), self._extra_label(count))
        code.set(self.return_cell(function), load(code.cell("return_point")))
        code.jump(code.entry_label(function, name))

    def _library_stub(self, name: str) -> None:
        code = self._code
        if name in library.FUNCTIONS:
            argument = load(self._shared(1).address)
            self._guard(name, argument, self._extra_label(1))
            code.set(
                code.cell("result"), apply(code.reals.functions[library.FUNCTIONS[name]], argument)
            )
        else:
            arguments = [self._shared(n + 1) for n in range(library.PROCEDURES[name].fewest)]
            code.set(code.cell("result"), self._procedure(name, arguments))
        code.jump_to(load(code.cell("return_point")))

    # The library.

    def _library(self, name: str, arguments: Sequence[Node]) -> Value:
        code = self._code
        if name in library.FUNCTIONS:
            argument, *label = self.values(arguments)
            if label:
                argument = Value(code.kept(argument.word), argument.mode)
                self._guard(name, argument.word, label[0].word)
            word = apply(code.reals.functions[library.FUNCTIONS[name]], argument.word)
            return self.operations.computed(word, Mode.FLOATING_POINT, argument)
        if name == "SETDIM.":
            self._set_dimensions(arguments)
        elif name == "ZERO.":
            self._fill(NONE, arguments)
        elif name == "SPRAY." and arguments:
            self._fill(code.kept(self.value(arguments[0]).word), arguments[1:])
        elif name in library.PROCEDURES:
            return Value(self._procedure(name, self._arguments(arguments)), Mode.INTEGER)
        return Value(NONE, Mode.INTEGER)

    def _guard(self, name: str, argument: Expr, label: Expr) -> None:
        """Go to the label, if there is one, with an argument that the function would refuse."""
        code, reals, operation = self._code, self._code.reals, library.FUNCTIONS[name]
        if operation in (Function.SQRT, Function.LOG):
            relation: nodes.Operator = "<" if operation is Function.SQRT else "<="
            bad = binary(relation, apply(reals.compare, argument, NONE), 0)
        elif operation is Function.EXP and reals.exp_limit:
            limit = Const(reals.exp_limit, "limit")
            bad = binary(">", apply(reals.compare, argument, limit), 0)
        elif operation in (Function.ARSIN, Function.ARCOS):
            one = Const(reals.from_integer(1), "1.")
            bad = binary(">", apply(reals.compare, apply(reals.absolute, argument), one), 0)
        else:
            return
        with code.only_if(nodes.Choose(bad, label, NONE)):
            code.jump_to(label)

    def _procedure(self, name: str, arguments: Sequence[Argument]) -> Expr:
        """Gives its value, which is 0 for most."""
        code, addresses = self._code, [each.address for each in arguments]
        if name in ("SYMM.", "TRANSP."):
            return self._storage_function(name, arguments)
        if name in ("SYSTEM.", "EXIT."):
            code.request("exit")
        elif name == "ERROR.":
            code.request("error_exit")
        elif name in library.CATCHERS:
            code.request(library.CATCHERS[name], load(addresses[0]), *addresses[1:])
        else:
            code.request(name.rstrip(".").lower(), *addresses)
        return NONE

    def _storage_function(self, name: str, arguments: Sequence[Argument]) -> Expr:
        array, row, column = arguments
        vector = apply(words.dimension_vector, array.dimension_vector)
        vector = self._code.let(self.past_function(vector))
        first, columns = (load(binary("-", vector, place)) for place in (1, 2))
        i, j = load(row.address), load(column.address)
        if name == "SYMM.":
            return self._code.let(apply(words.symmetric_offset, first, columns, i, j))
        return self._code.let(apply(words.matrix_offset, first, columns, j, i))

    def _fill(self, word: Expr, items: Sequence[Node]) -> None:
        for item in self.leaves(items):
            for address in self.words_of(item):
                self._code.set(address, word)

    def _set_dimensions(self, arguments: Sequence[Node]) -> None:
        """As DIMENSION does it, so that the first element is A(1)."""
        code, (array, *extents) = self._code, arguments
        assert isinstance(array, Variable)
        vector = self.required_dimension_vector(code.scope.symbol(array.name))
        vector = code.kept(self.past_function(vector))
        first = code.stored(Const(1))
        for place, extent in enumerate(extents, 1):
            lowest: Expr = Const(1)
            if isinstance(extent, syntax.Block):
                lowest, extent = code.kept(self.integer(extent.first)), extent.last
            highest = self.integer(extent)
            count = code.let(apply(words.iadd, apply(words.isub, highest, lowest), 1))
            subscript = apply(words.isub, 2, lowest)
            code.set(first, apply(words.matrix_offset, 1, count, load(first), subscript))
            code.set(binary("-", vector, place), count)
        code.set(vector, len(extents))
        code.set(binary("-", vector, 1), load(first))
