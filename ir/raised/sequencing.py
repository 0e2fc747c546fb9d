"""Takes the calls out of expressions, in the order that the dialect would make them.

What is left has no call, so nothing can change a variable while it is evaluated.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator, Place

_CONSTANT = (nodes.Constant, nodes.Text, nodes.LabelValue, nodes.RoutineValue, nodes.Count)
_VALUES = (types.Scalar, types.Complex)
_TRANSPARENT = (Operator.CONVERT, Operator.REINTERPRET)
CONNECTIVES = (Operator.AND, Operator.OR)


class Sequencer(ABC):
    """A subclass says how each step is written. It gets no operand that has a call left in it."""

    def __init__(self, evaluation: nodes.Evaluation) -> None:
        self.evaluation = evaluation

    @abstractmethod
    def make_call(self, call: nodes.Call | nodes.Escape | Operation) -> Expression:
        """Make it now. The value that this gives need last only until the next call."""

    @abstractmethod
    def keep_value(self, value: Expression) -> Expression:
        """Evaluate it now, into a temporary that outlives calls."""

    @abstractmethod
    def keep_place(self, place: Place) -> Place:
        """Work out its address now."""

    @abstractmethod
    def connect(
        self, operator: Operator, first: Expression, second: Callable[[], Expression]
    ) -> Expression:
        """AND or OR. The steps that `second` writes are taken only if `first` leaves it open."""

    @abstractmethod
    def run(self, body: nodes.Body) -> None:
        """The statements of an `After`."""

    def settled(self, node: Expression) -> Expression:
        """Write the steps that make the node's calls, and give what remains to be evaluated."""
        if not node.calls:
            return node
        match node:
            case Operation():
                return self._settled_operation(node)
            case Place():
                return self.settled_place(node)
            case nodes.Address():
                return nodes.Address(node.type, self.settled_place(node.place))
            case nodes.Call():
                return self.make_call(self._ready(node))
            case nodes.Escape():
                return self.make_call(node)
            case nodes.After():
                self.run(node.body)
                return self.settled(node.value)
        assert isinstance(node, nodes.Service | nodes.Primitive | nodes.Members)
        return replace(node, operands=self.in_order(node.operands))

    def settled_place(self, place: Place) -> Place:
        if not place.calls:
            return place
        if isinstance(place, nodes.Element):
            array, *subscripts = self.in_order([place.array, *place.subscripts], places=[True])
            assert isinstance(array, Place)
            return nodes.Element(place.type, array, tuple(subscripts), place.bounds)
        if isinstance(place, nodes.Selection):
            return nodes.Selection(place.type, self.settled_place(place.record), place.field)
        assert isinstance(place, nodes.Referent)
        return nodes.Referent(place.type, self.settled(place.source))

    def assignment(self, target: Place, value: Expression) -> tuple[Place, Expression]:
        place, value = self.in_order([target, value], places=[True])
        assert isinstance(place, Place)
        return place, value

    def in_order(
        self, operands: Sequence[Expression], places: Sequence[bool] = ()
    ) -> tuple[Expression, ...]:
        """`places` tells, for the first few, whether it is the address that is wanted."""
        order = range(len(operands))[:: -1 if self.evaluation.right_to_left else 1]
        calls_to_come = sum(each.calls for each in operands)
        found = list(operands)
        for index in order if calls_to_come else ():
            operand = operands[index]
            calls_to_come -= operand.calls
            found[index] = self.settled(operand)
            if calls_to_come:
                by_address = index < len(places) and places[index]
                found[index] = self._kept(operand, found[index], by_address)
        return tuple(found)

    def _kept(self, given: Expression, settled: Expression, by_address: bool = False) -> Expression:
        """An operand as it waits for a later one's call."""
        keeps = self.evaluation.keeps
        if isinstance(given, _CONSTANT):
            return settled
        if isinstance(given, Place) and isinstance(settled, Place):
            if keeps == "values" and not by_address and isinstance(given.type, _VALUES):
                return self.keep_value(settled)
            waits = isinstance(given, nodes.Variable) or (keeps == "results" and not given.calls)
            return settled if waits else self.keep_place(settled)
        if isinstance(given, nodes.Address) and isinstance(settled, nodes.Address):
            place = self._kept(given.place, settled.place, by_address=True)
            assert isinstance(place, Place)
            return nodes.Address(given.type, place)
        # A conversion waits with its operand, and a set is never built until it is stored.
        converts = isinstance(given, Operation) and given.operator in _TRANSPARENT
        if (converts and keeps != "values") or isinstance(given.type, types.Set):
            assert isinstance(given, Operation | nodes.Members)
            assert isinstance(settled, Operation | nodes.Members)
            operands = tuple(map(self._kept, given.operands, settled.operands))
            return replace(settled, operands=operands)
        return self.keep_value(settled)

    def _ready(self, call: nodes.Call) -> nodes.Call:
        """A callee that is an expression counts as the first operand."""
        callee = call.callee
        if isinstance(callee, nodes.Entry):
            places = [each.passing is not nodes.Passing.VALUE for each in callee.parameters]
            arguments = self.in_order(call.arguments, places)
        else:
            places = [each.passing is not nodes.Passing.VALUE for each in call.parameters]
            places = [False, *(places or [True] * len(call.arguments))]
            operands = self.in_order([callee, *call.arguments], places)
            callee, arguments = operands[0], operands[1:]
        # A value that now waits in a variable is still only a value to the callee.
        passed = [
            Operation(given.type, Operator.CONVERT, (now,))
            if isinstance(now, Place) and not isinstance(given, Place)
            else now
            for given, now in zip(call.arguments, arguments, strict=True)
        ]
        return replace(call, callee=callee, arguments=tuple(passed))

    def _settled_operation(self, last: Operation) -> Expression:
        """The left side of a long sum is followed by a loop."""
        chain = [last]
        while isinstance(first := chain[-1].operands[0], Operation) and first.calls:
            if len(chain[-1].operands) > 2 or self._is_lazy(chain[-1]):
                break
            chain.append(first)
        innermost = chain.pop()
        backward = self.evaluation.right_to_left
        rights = {
            step: self._kept(each, self.settled(each))
            for step in (chain if backward else ())
            for each in step.operands[1:]
        }
        if self._is_lazy(innermost):
            value = self._settled_connective(innermost)
        else:
            value = self._finished(innermost, self.in_order(innermost.operands))
        for step in reversed(chain):
            rest = step.operands[1:]
            if step in rights:
                rest = (rights[step],)
            elif rest and rest[0].calls:
                value = self._kept(step.operands[0], value)
                rest = (self.settled(rest[0]),)
            value = self._finished(step, (value, *rest))
        return value

    def _finished(self, step: Operation, operands: tuple[Expression, ...]) -> Expression:
        operation = Operation(step.type, step.operator, operands, step.from_right)
        return self.make_call(operation) if step.is_loop else operation

    def _is_lazy(self, operation: Operation) -> bool:
        return operation.operator in CONNECTIVES and self.evaluation.connectives == "as needed"

    def _settled_connective(self, operation: Operation) -> Expression:
        assert isinstance(operation.operator, Operator)
        first, *others = joined(operation)[:: -1 if self.evaluation.right_to_left else 1]
        value = self.settled(first)
        for other in others:
            value = self.connect(operation.operator, value, partial(self.settled, other))
        return value


def joined(operation: Operation) -> list[Expression]:
    """The operands of `a op b op c`, for an operator that nests to the left."""
    operands: list[Expression] = []
    node: Expression = operation
    while isinstance(node, Operation) and node.operator is operation.operator:
        node, right = node.operands
        operands.append(right)
    return [node, *reversed(operands)]
