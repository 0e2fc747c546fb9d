"""Lowers expressions, addresses, assignments and one-line loops.

A call is a jump, so whatever was computed before it waits in storage. As in the compiler, operands
are taken from right to left, and a plain variable is fetched only when its operation is done.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ir import nodes
from ir.builder import FIRST_ENTRY, apply, binary
from ir.nodes import Const, Expr, Label, Load
from languages.mad import library, operators, syntax
from languages.mad.checked import Symbol
from languages.mad.checking.modes import takes_target_mode
from languages.mad.lowering import values
from languages.mad.lowering.code import Code, load
from languages.mad.lowering.values import Form, Operations, Value
from languages.mad.syntax import Node, Variable
from runtime.ibm704 import words
from runtime.ibm704.characters import encode
from runtime.ibm704.words import WORD, Mode

NONE = Const(0)


class Argument(NamedTuple):
    address: Expr
    dimension_vector: Expr = NONE


class Expressions(ABC):
    def __init__(self, code: Code, *, subscript_functions: bool) -> None:
        """`subscript_functions` says whether any dimension vector of the job names a function."""
        self._code = code
        self._subscript_functions = subscript_functions
        self.operations = Operations(code)

    @abstractmethod
    def call(self, call: syntax.Call) -> Value: ...

    @abstractmethod
    def function_word(self, name: str) -> Expr: ...

    @abstractmethod
    def call_word(self, function: Expr, arguments: Sequence[Argument]) -> Expr: ...

    def is_operation(self, call: syntax.Call) -> bool:
        """Whether it is a library function that needs no jump."""
        name = call.function.name
        in_library = name in library.FUNCTIONS and self._code.scope.callee(name) == name
        return in_library and len(call.arguments) == 1

    def jumps(self, node: Node) -> bool:
        """Whether evaluating it places labels or changes storage."""
        match node:
            case Variable(_, _, subscripts):
                by_function = self._subscript_functions and len(subscripts) > 1
                return by_function or any(map(self.jumps, subscripts))
            case syntax.Chain(_, first, steps):
                if steps[0].operator in operators.SHORT_CIRCUITS and _is_long(node):
                    return True
                return any(map(self.jumps, [first, *[step.operand for step in steps]]))
            case syntax.Unary():
                return self.jumps(node.operand)
            case syntax.Call():
                return not self.is_operation(node) or self.jumps(node.arguments[0])
        return isinstance(node, syntax.Accumulation)

    def value(self, node: Node) -> Value:
        match node:
            case Variable():
                return self.fetch(node)
            case syntax.Constant(_, text, word, mode):
                plain = text.isdigit() or mode == Mode.BOOLEAN
                return Value(Const(word, "" if plain else text), mode, Form.STORED)
            case syntax.Chain():
                return self._chain(node)
            case syntax.Unary(_, operator, operand):
                return self.operations.unary(operator, self.value(operand))
            case syntax.Call():
                return self.call(node)
            case syntax.String(_, text):
                return Value(Const(encode(text), f"${text}$"), Mode.INTEGER, Form.STORED)
            case syntax.Function(_, name):
                return Value(self.function_word(name), Mode.FUNCTION_NAME, Form.STORED)
        assert isinstance(node, syntax.Accumulation)
        if node.start:
            self.perform(node.start)
        self.perform(node.loop)
        return self.fetch(node.variable)._replace(form=Form.COMPUTED)

    def integer(self, node: Node) -> Expr:
        return self.operations.converted(self.value(node), Mode.INTEGER)

    def values(self, operands: Sequence[Node]) -> list[Value]:
        """Evaluates from right to left, and keeps each value safe from the jumps to its left."""
        first_jump = next((n for n, each in enumerate(operands[:-1]) if self.jumps(each)), None)
        found = []
        for index in reversed(range(len(operands))):
            value = self.value(operands[index])
            found.append(
                self.held(value) if first_jump is not None and first_jump < index else value
            )
        return found[::-1]

    def held(self, value: Value) -> Value:
        word = value.word
        if value.form == Form.COMPUTED:
            return Value(self._code.kept(word), value.mode)
        if value.form == Form.INDEXED and isinstance(word, Load):
            return Value(
                Load(WORD, self._code.kept(word.address), word.name), value.mode, value.form
            )
        return value

    def _chain(self, chain: syntax.Chain) -> Value:
        if chain.steps[0].operator in operators.SHORT_CIRCUITS and self.jumps(chain):
            return self._truth_by_jumps(chain)
        result, *rest = self.values([chain.first, *[step.operand for step in chain.steps]])
        for step, operand in zip(chain.steps, rest, strict=True):
            result = self.operations.binary(step.operator, result, operand)
        return result

    # Conditions.

    def _truth_by_jumps(self, condition: syntax.Chain) -> Value:
        code = self._code
        answer, done = code.stored(Const(0)), code.new_label("false")
        self.branch(condition, done, when=False)
        code.set(answer, 1)
        code.place(done)
        return Value(load(answer), Mode.BOOLEAN)

    def branch(self, condition: Node, label: Label, *, when: bool) -> None:
        """Jump to the label if the condition comes out as `when`."""
        match condition:
            case syntax.Unary(_, ".NOT.", operand):
                self.branch(operand, label, when=not when)
            case syntax.Chain(steps=(syntax.Step(operator=operator), *_)) if (
                operator in operators.SHORT_CIRCUITS
                and (when == (operator != ".AND.") or self.jumps(condition))
            ):
                self._short_circuit(condition, label, when=when)
            case _:
                jump = self._code.jump_if if when else self._code.jump_unless
                jump(values.truth(self.value(condition)), label)

    def _short_circuit(self, chain: syntax.Chain, label: Label, *, when: bool) -> None:
        operator = chain.steps[0].operator
        decisive = operator != ".AND."
        settled = label if when == decisive else self._code.new_label("settled")
        for step in reversed(chain.steps):
            self.branch(step.operand, settled, when=decisive)
        self.branch(chain.first, label, when=when != (operator == ".THEN."))
        if settled is not label:
            self._code.place(settled)

    # Variables.

    def fetch(self, variable: Variable, *, keep_sign: bool = False) -> Value:
        address = self._locate(variable, keep_sign=keep_sign)
        mode = self._code.scope.unit.mode_of(variable.name)
        return address._replace(word=Load(WORD, address.word, variable.name), mode=mode)

    def address(self, variable: Variable, *, keep_sign: bool = False) -> Expr:
        """A negative subscript loses its sign, except in an input or output list."""
        return self._locate(variable, keep_sign=keep_sign).word

    def ends(self, block: syntax.Block, *, keep_sign: bool = False) -> tuple[Expr, Expr]:
        assert isinstance(block.first, Variable) and isinstance(block.last, Variable)
        first = self.address(block.first, keep_sign=keep_sign)
        first = self._code.kept(first) if self.jumps(block.last) else first
        return first, self.address(block.last, keep_sign=keep_sign)

    def _locate(self, variable: Variable, *, keep_sign: bool) -> Value:
        symbol = self._code.scope.symbol(variable.name)
        if not variable.subscripts:
            return Value(self._code.origin(symbol), Mode.INTEGER, Form.STORED)
        subscripts = self.values(variable.subscripts)
        integers = [self.operations.converted(each, Mode.INTEGER) for each in subscripts]
        word = integers[0] if len(integers) == 1 else self._matrix_offset(symbol, integers)
        offset = values.signed(word) if keep_sign else values.magnitude(word)
        if self._code.scope.unit.element_words(symbol.name) == 2:
            offset = binary("*", offset, 2)
        address = binary("-", self._code.origin(symbol), offset)
        constant = isinstance(offset, Const)
        inside = isinstance(offset, Const) and 0 <= offset.value < symbol.size
        if symbol.last is not None and not (inside or symbol.dummy_of):
            lowest = symbol.address - symbol.size + 1
            address = nodes.Within(address, lowest, symbol.address, symbol.name)
        located = self.operations.computed(address, Mode.INTEGER, *subscripts)
        return located._replace(form=Form.STORED if constant else Form.INDEXED)

    def dimension_vector(self, array: Symbol) -> Expr:
        """Its address, or 0 if the array has none."""
        if array.dimension_vector:
            vector, offset = array.dimension_vector
            return binary("-", self._code.origin(vector), offset)
        return load(self._code.vector_cell(array)) if array.dummy_of else Const(0)

    def required_dimension_vector(self, array: Symbol) -> Expr:
        vector = self.dimension_vector(array)
        return vector if array.dimension_vector else apply(words.dimension_vector, vector)

    def past_function(self, vector: Expr) -> Expr:
        """Where a dimension vector's numbers begin, which is after any storage function."""
        if not self._subscript_functions:
            return vector
        return binary("-", vector, binary(">=", load(vector), FIRST_ENTRY))

    def _matrix_offset(self, array: Symbol, subscripts: list[Expr]) -> Expr:
        code, vector = self._code, self.required_dimension_vector(array)
        if not self._subscript_functions:
            return self._row_major(vector, subscripts)
        cells = [code.stored(each) for each in subscripts]
        offset, done = code.temporary(), code.new_label("subscripted")
        with code.only_if(binary("<", load(vector), FIRST_ENTRY)):
            code.set(offset, self._row_major(vector, [load(each) for each in cells]))
            code.jump(done)
        arguments = [Argument(code.origin(array), vector), *map(Argument, cells)]
        code.set(offset, self.call_word(load(vector), arguments))
        code.place(done)
        return load(offset)

    def _row_major(self, vector: Expr, subscripts: list[Expr]) -> Expr:
        offset = subscripts[0]
        for place, subscript in enumerate(subscripts[1:], 2):
            first = load(binary("-", vector, 1)) if place == len(subscripts) else Const(1)
            columns = load(binary("-", vector, place))
            offset = self._code.let(offset) if place > 3 else offset
            offset = apply(words.matrix_offset, first, columns, offset, subscript)
        return offset

    # Assignments and loops.

    def perform(self, action: Node) -> None:
        """An assignment, a call, or a loop of these."""
        if isinstance(action, syntax.Assignment):
            value = self.value(action.value)
            if takes_target_mode(action.value):
                value = value._replace(mode=self._code.scope.unit.mode_of(action.target.name))
            self.assign(action.target, value)
        elif isinstance(action, syntax.Loop):
            with self.loop(action):
                for each in action.body:
                    self.perform(each)
        elif isinstance((word := self.value(action).word), nodes.Apply):
            self._code.emit(nodes.Evaluate(word))

    def assign(self, target: Variable, value: Value) -> None:
        value = self.held(value) if self.jumps(target) else value
        word = self.operations.converted(value, self._code.scope.unit.mode_of(target.name))
        self._code.set(self.address(target), word)

    def open_loop(self, loop: syntax.Loop, name: str) -> Callable[[], None]:
        """Emits the head of a loop, and gives what emits its foot."""
        code = self._code
        test, done = code.new_label(name), code.new_label(f"after_{name}")
        self.perform(loop.start)
        code.place(test)
        self.branch(loop.until, done, when=True)

        def close() -> None:
            target = loop.start.target
            stepped = syntax.Chain(loop.at, target, (syntax.Step(loop.at, "+", loop.step),))
            self.assign(target, self.value(stepped))
            code.jump(test)
            code.place(done)

        return close

    @contextmanager
    def loop(self, loop: syntax.Loop) -> Iterator[None]:
        close = self.open_loop(loop, f"for_{loop.start.target.name}")
        yield
        close()

    def leaves(self, items: Sequence[Node]) -> Iterator[Node]:
        """The items of a list, each given while the loops around it are open."""
        for item in items:
            if isinstance(item, syntax.Loop):
                with self.loop(item):
                    yield from self.leaves(item.body)
            else:
                yield item

    def words_of(self, item: Node) -> Iterator[Expr]:
        """Gives the address of a variable, or of a block's current word inside a loop over it."""
        if isinstance(item, Variable):
            yield self.address(item)
            return
        assert isinstance(item, syntax.Block)
        code = self._code
        cursor, last = map(code.stored, self.ends(item))
        again, done = code.new_label("block"), code.new_label("after_block")
        code.place(again)
        yield load(cursor)
        code.jump_if(binary("==", load(cursor), load(last)), done)
        step = nodes.Choose(binary("<", load(cursor), load(last)), Const(1), Const(-1))
        code.set(cursor, binary("+", load(cursor), step))
        code.jump(again)
        code.place(done)

    def fixed_label(self, target: Node) -> Label | None:
        """Where a transfer leads, if that is known now."""
        if not isinstance(target, Variable):
            return None
        symbol, tag = self._code.scope.symbol(target.name), syntax.tag_of(target)
        if tag and tag.subscript in symbol.labels and not symbol.is_changed:
            return self._code.label(symbol, tag.subscript)
        return None

    def go_to(self, target: Node) -> None:
        if label := self.fixed_label(target):
            self._code.jump(label)
        else:
            self._code.jump_to(self.value(target).word)


def _is_long(chain: syntax.Chain) -> bool:
    """Part of a long one might go into a temporary, and so be evaluated when it should not."""
    levels = 0
    for part, _ in syntax.walk(chain):
        subscripted = isinstance(part, Variable) and bool(part.subscripts)
        levels += subscripted or isinstance(part, syntax.Step | syntax.Unary | syntax.Call)
    return levels > values.MOST_LEVELS
