"""Lowers expressions, assignments, transfers and loops."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Operation, Operator, Place
from ir.raised.walking import variable_of
from languages.mad import syntax
from languages.mad.checked import Scope, Symbol, Unit
from languages.mad.checking.modes import takes_target_mode
from languages.mad.lowering import values
from languages.mad.lowering.subscripts import Vector, address_of, element, row_major
from languages.mad.lowering.values import INTEGER, LABEL, Modes, integer, taken_as
from languages.mad.lowering.variables import Variables
from languages.mad.syntax import Node, Variable
from runtime.ibm704 import words

Body = list[nodes.Statement]

_THROUGH = nodes.Counting("first", rereads="everything")
_BLOCK = nodes.Counting("first and last", rereads="nothing")
_LAST_VALUES = {".G.": (1, 0), ".GE.": (1, -1), ".L.": (-1, 0), ".LE.": (-1, 1)}
"""For the test that ends a loop: the sign of its step, and its last value less the limit."""


class Expressions(ABC):
    """Statements go to `body`, as parts of the source statement `at`."""

    def __init__(self, units: Sequence[Unit], variables: Variables, modes: Modes) -> None:
        self.variables = variables
        self.modes = modes
        self.scope = Scope(units[0], None)
        self.routine = variables.routines[units[0]]
        self.at = nodes.Origin(())
        self.body: Body = []
        self.has_storage_functions = any(
            symbol.has_subscript_function for unit in units for symbol in unit.symbols.values()
        )
        self._constants: dict[tuple[Unit, int], nodes.Variable] = {}

    @abstractmethod
    def call(self, call: syntax.Call, type_: types.Type | None = None) -> Expression: ...

    @abstractmethod
    def function_value(self, name: str) -> Expression: ...

    @abstractmethod
    def storage_function(self, array: Symbol, subscripts: Sequence[Expression]) -> Expression: ...

    # Writing statements.

    @contextmanager
    def writing(self, body: Body | None = None) -> Iterator[Body]:
        outer, self.body = self.body, [] if body is None else body
        yield self.body
        self.body = outer

    @contextmanager
    def only_if(self, condition: Expression, otherwise: nodes.Body = ()) -> Iterator[None]:
        with self.writing() as then:
            yield
        self.body.append(nodes.If(self.at, [nodes.Branch(self.at, condition, then)], otherwise))

    def set(self, target: Place, value: Expression) -> None:
        self.body.append(nodes.Assign(self.at, target, taken_as(value, target.type)))

    def kept(self, name: str, value: Expression) -> nodes.Variable:
        """A temporary that now holds the value."""
        temporary = self.variables.hidden(name, value.type, self.routine)
        self.set(temporary, value)
        return temporary

    def request(self, name: str, *operands: Expression) -> None:
        self.body.append(nodes.Perform(self.at, nodes.Service(types.NOTHING, name, operands)))

    # Values.

    def value(self, node: Node) -> Expression:
        match node:
            case Variable():
                label = self.fixed_label(node)
                return nodes.LabelValue(LABEL, label) if label else self.place(node)
            case syntax.Constant() | syntax.String():
                return self._constant(node)
            case syntax.Chain(_, first, steps):
                result = self.value(first)
                for step in steps:
                    result = self.modes.binary(step.operator, result, self.value(step.operand))
                return result
            case syntax.Unary(_, operator, operand):
                return self.modes.unary(operator, self.value(operand))
            case syntax.Call():
                return self.call(node)
            case syntax.Function(_, name):
                return self.function_value(name)
        assert isinstance(node, syntax.Accumulation)
        with self.writing() as body:
            if node.start:
                self.perform(node.start)
            self.perform(node.loop)
        total = self.place(node.variable)
        return nodes.After(total.type, body, Operation(total.type, Operator.CONVERT, (total,)))

    def integer(self, node: Node) -> Expression:
        return self.modes.converted(self.value(node), INTEGER)

    def literal(self, node: Node) -> Expression:
        """As it is written, whatever a function does to the compilation's constants."""
        if isinstance(node, syntax.Unary) and isinstance(node.operand, syntax.Constant):
            return self.modes.unary(node.operator, self.literal(node.operand))
        word = syntax.word_of(node)
        if word is None:
            return self.value(node)
        if isinstance(node, syntax.String):
            return Constant(INTEGER, word, f"${node.text}$")
        assert isinstance(node, syntax.Constant)
        plain = node.text.isdigit() or node.mode == words.Mode.BOOLEAN
        return Constant(self.modes[node.mode], word, "" if plain else node.text)

    def _constant(self, node: Node) -> Expression:
        written, shared = self.literal(node), self.shared_constant(node)
        if shared is None:
            return written
        return nodes.Primitive(written.type, words.shared_constant, (shared, written))

    def shared_constant(self, node: Node) -> nodes.Variable | None:
        """A compilation's equal constants are one word. That shows if a function stores there."""
        unit, word = self.scope.unit, syntax.word_of(node)
        if word is None or (unit, word) not in self.variables.arguments.changed_constants:
            return None
        if (unit, word) not in self._constants:
            owner = self.variables.routines[unit]
            variable = self.variables.hidden("constant", self.literal(node).type, owner)
            self.variables.initials.append(nodes.Initial(variable, 0, (word,)))
            self._constants[unit, word] = variable
        return self._constants[unit, word]

    # Variables.

    def place(self, node: Variable, *, keep_sign: bool = False) -> Place:
        symbol = self.scope.symbol(node.name)
        variable = self.variables[symbol]
        if not isinstance(variable.type, types.Array):
            return variable
        subscripts = [self.modes.converted(self.literal(each), INTEGER) for each in node.subscripts]
        if variable.type.linear:
            return element(variable, *subscripts, keep_sign=keep_sign)
        offset = self._offset(symbol, subscripts or [integer(0)])
        if self.scope.unit.element_words(symbol.name) == 2:
            offset = self.modes.binary("*", offset, integer(2))
        return element(variable, offset, keep_sign=keep_sign)

    def _offset(self, array: Symbol, subscripts: Sequence[Expression]) -> Expression:
        if len(subscripts) == 1:
            return subscripts[0]
        vector = self.variables.required_vector_of(array)
        if not self.has_storage_functions:
            return row_major(vector, subscripts)
        with self.writing() as body:
            kept = [self.kept("subscript", each) for each in reversed(subscripts)][::-1]
            with self.writing() as otherwise:
                offset = self.kept("offset", row_major(vector, kept))
            with self.only_if(vector.names_function, otherwise):
                self.set(offset, self.storage_function(array, kept))
        return nodes.After(INTEGER, body, offset)

    def numbers_of(self, vector: Vector) -> Vector:
        return vector.past_function() if self.has_storage_functions else vector

    def span(self, block: syntax.Block, *, keep_sign: bool = False) -> nodes.Span:
        assert isinstance(block.first, Variable) and isinstance(block.last, Variable)
        first, last = (self.place(each, keep_sign=keep_sign) for each in (block.first, block.last))
        return nodes.Span(first.type, first, last)

    # Assignments and loops.

    def perform(self, action: Node) -> None:
        """An assignment, a call, or a loop of these."""
        if isinstance(action, syntax.Assignment):
            target = self.place(action.target)
            self.set(target, self.assigned(action.value, target.type))
        elif isinstance(action, syntax.Loop):
            with self.loop(action):
                for each in action.body:
                    self.perform(each)
        else:
            self.evaluate(self.value(action))

    def evaluate(self, value: Expression) -> None:
        if isinstance(value, nodes.After):
            self.body += value.body
            self.evaluate(value.value)
        elif not isinstance(value, Constant | Place):
            self.body.append(nodes.Perform(self.at, value))

    def assigned(self, value: Node, type_: types.Type) -> Expression:
        if isinstance(value, syntax.Call) and takes_target_mode(value):
            return self.call(value, type_)
        return self.modes.converted(self.value(value), type_)

    def open_loop(self, loop: syntax.Loop, foot_at: nodes.Origin) -> tuple[Body, Body]:
        """Writes a loop. Gives its body, empty as yet, and the statements that are to end it."""
        variable, body = self.place(loop.start.target), Body()
        first, step = self.assigned(loop.start.value, variable.type), self.value(loop.step)
        if isinstance(variable, nodes.Variable) and (last := self._last_value(loop, step)):
            descends = isinstance(step, Constant) and words.signed(step.word) < 0
            counted = nodes.For(self.at, variable, first, last, step, body, _THROUGH, descends)
            self.body.append(counted)
            return body, []
        self.set(variable, first)
        self.body.append(nodes.While(self.at, values.negation(self.value(loop.until)), body))
        target = loop.start.target
        stepped = self.modes.converted(self.modes.binary("+", self.place(target), step), first.type)
        return body, [nodes.Assign(foot_at, self.place(target), stepped)]

    def _last_value(self, loop: syntax.Loop, step: Expression) -> Expression | None:
        """Of a loop that counts in integers, by a constant step, until it passes a limit."""
        match loop.until:
            case syntax.Chain(_, Variable(_, name, ()), (syntax.Step(_, operator, limit),)) if (
                name == loop.start.target.name
                and operator in _LAST_VALUES
                and isinstance(step, Constant)
                and step.type is self.modes[self.scope.unit.mode_of(name)] is INTEGER
            ):
                direction, excess = _LAST_VALUES[operator]
                last = self.value(limit)
                if words.signed(step.word) * direction > 0 and last.type is INTEGER:
                    return None if last.calls else values.plus(last, excess)
        return None

    @contextmanager
    def loop(self, loop: syntax.Loop) -> Iterator[None]:
        body, foot = self.open_loop(loop, self.at)
        with self.writing(body):
            yield
        body += foot

    def leaves(self, items: Sequence[Node]) -> Iterator[Node]:
        """The items of a list, each given while the loops around it are open."""
        for item in items:
            if isinstance(item, syntax.Loop):
                with self.loop(item):
                    yield from self.leaves(item.body)
            else:
                yield item

    def words_of(self, item: Node) -> Iterator[Place]:
        """Gives a variable, or a block's word inside a loop for each way that the block may run."""
        if isinstance(item, Variable):
            yield self.place(item)
            return
        assert isinstance(item, syntax.Block)
        span = self.span(item)
        array = variable_of(span.first)
        assert array
        first, last = (self._distance(array, end) for end in (span.first, span.last))
        index = self.variables.hidden("index", INTEGER, self.routine)
        loops = []
        for step in (1, -1):
            with self.writing() as body:
                yield element(array, index, keep_sign=True)
            loops.append(
                nodes.For(self.at, index, first, last, integer(step), body, _BLOCK, step < 0)
            )
        if isinstance(first, Constant) and isinstance(last, Constant):
            self.body.append(loops[words.signed(last.word) < words.signed(first.word)])
        else:
            with self.only_if(values.relation(".LE.", first, last), loops[1:]):
                self.body.append(loops[0])

    def _distance(self, array: nodes.Variable, end: Place) -> Expression:
        """The subscript by which the array reaches the end of a block."""
        if not (isinstance(end, nodes.Element) and end.array is array):
            return self.kept("end", self.modes.binary("-", address_of(array), address_of(end)))
        (subscript,) = end.subscripts
        if isinstance(subscript, Constant):
            return integer(subscript.word & words.MAGNITUDE)
        return self.kept("end", self.modes.unary(".ABS.", subscript))

    # Transfers.

    def fixed_label(self, target: Node) -> nodes.Label | None:
        """The statement that a name stands for, if that is known now."""
        if not isinstance(target, Variable):
            return None
        symbol = self.scope.symbol(target.name)
        if not symbol.labels or symbol in self.variables.arguments.changed:
            return None
        tag = syntax.tag_of(target)
        known = tag and tag.subscript in symbol.labels
        return self.variables.label(symbol, tag.subscript) if tag and known else None

    def go_to(self, target: Expression) -> None:
        if isinstance(target, nodes.LabelValue):
            self.body.append(nodes.Jump(self.at, target.label))
        else:
            self.body.append(nodes.JumpTo(self.at, taken_as(target, LABEL)))
