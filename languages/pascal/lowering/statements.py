"""Raises statements."""

from collections.abc import Iterator

from ir.raised import nodes
from ir.raised.nodes import Origin
from ir.raised.origins import Origins
from ir.raised.types import NOTHING
from languages.pascal import checked
from languages.pascal.lowering.expressions import Expressions
from languages.pascal.lowering.names import Names
from languages.pascal.target import Target


class Statements:
    """Comments are given out as the statements are met, so each head is raised before its body."""

    def __init__(self, names: Names, target: Target, origins: Origins) -> None:
        self._names = names
        self._origins = origins
        self._expressions = Expressions(names, target)
        self._value, self._place = self._expressions.value, self._expressions.place
        passes = target.dialect.steps_past_limit
        self._counting = nodes.Counting("first and last", "nothing", passes, not passes)

    def body(self, statements: checked.Statements) -> list[nodes.Statement]:
        body: list[nodes.Statement] = []
        for statement in statements:
            if isinstance(statement, checked.Simple):
                at = self._origins.of(statement.cards)
                body += self.actions(at, statement.actions) or [nodes.Statement(at)]
            else:
                body.append(self._statement(statement))
        return body

    def refusal(self, at: Origin, routine: checked.Routine) -> nodes.Statement:
        return nodes.Perform(at, self._expressions.refusal(routine, NOTHING))

    def actions(self, at: Origin, actions: tuple[checked.Action, ...]) -> list[nodes.Statement]:
        return [self._action(at, action) for action in actions]

    def _statement(self, statement: checked.Statement) -> nodes.Statement:
        origin, value = self._origins.of, self._value
        match statement:
            case checked.If():
                branches = [
                    nodes.Branch(origin(each.cards), value(each.condition), self.body(each.body))
                    for each in statement.branches
                ]
                return nodes.If(branches[0].at, branches, self.body(statement.otherwise))
            case checked.For(cards, variable, start, limit, step, body):
                at = origin(cards)
                return self._for(at, variable, value(start), value(limit), step, self.body(body))
            case checked.While(cards, condition, body):
                return nodes.While(origin(cards), value(condition), self.body(body))
            case checked.Repeat(cards, until, body, opening):
                at = Origin(opening, True, self._origins.comments_to(opening[-1]))
                return nodes.Repeat(at, self.body(body), origin(cards), value(until))
            case checked.Case(cards, selector, arms, otherwise):
                at = origin(cards)
                bodies = [(values, self.body(body)) for values, body in arms]
                return nodes.Case(at, value(selector), bodies, self.body(otherwise))
            case checked.Mark(cards, label):
                return nodes.Mark(origin(cards, resumed=True), self._names.label(label))
            case checked.Goto(cards, label):
                return nodes.Jump(origin(cards), self._names.label(label))
        assert isinstance(statement, checked.Exit)
        return nodes.Break(origin(statement.cards))

    def _for(
        self,
        at: Origin,
        counter: checked.Whole,
        start: nodes.Expression,
        limit: nodes.Expression,
        step: int,
        body: nodes.Body,
    ) -> nodes.For:
        variable, one = self._names.variable(counter.variable), self._expressions.integer(step)
        return nodes.For(at, variable, start, limit, one, body, self._counting, descends=step < 0)

    def _action(self, at: Origin, action: checked.Action) -> nodes.Statement:
        expressions = self._expressions
        match action:
            case checked.Assign(target, value):
                return nodes.Assign(at, self._place(target), self._value(value))
            case checked.Call():
                return nodes.Perform(at, expressions.call(action, NOTHING))
            case checked.Transfer(reading, items, end):
                ending = expressions.service(end, NOTHING) if end else None
                return nodes.Transfer(at, reading, None, list(self._items(at, items)), ending)
            case checked.Service():
                return nodes.Perform(at, expressions.service(action, NOTHING))
            case checked.HeapService():
                return nodes.Perform(at, self._value(action))
            case checked.Halt():
                return nodes.Stop(at)
            case checked.Bind(variable, place):
                return nodes.Bind(at, self._names.variable(variable), self._place(place))
            case checked.Dispose(pointer):
                return nodes.Dispose(at, self._value(pointer))
        assert isinstance(action, checked.Move)
        first, last = expressions.integer(0), expressions.integer(action.count - 1)
        return self._for(at, action.counter, first, last, 1, [self._action(at, action.each)])

    def _items(self, at: Origin, items: tuple[checked.Item, ...]) -> Iterator[nodes.Item]:
        for subject, request, is_stored in items:
            raised = self._value(subject)
            type = raised.type if is_stored else NOTHING
            yield nodes.Item(at, raised, self._expressions.service(request, type))
