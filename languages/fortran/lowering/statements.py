"""Lowers the statements of one program unit."""

from collections.abc import Sequence

from ir.raised import nodes
from ir.raised.nodes import Label, Origin, Statement
from ir.raised.origins import Origins
from languages.fortran import checked
from languages.fortran.lowering.expressions import Expressions
from languages.fortran.lowering.names import Names
from languages.fortran.types import Type
from runtime.ibcom.services import END, ERR


class UnitLowering:
    def __init__(self, unit: checked.Unit, names: Names, expressions: Expressions) -> None:
        self._unit = unit
        self._names = names
        self._expressions = expressions
        self._service = expressions.service
        self._routine = names.routines[unit]
        self._integer = names.type(Type.INTEGER_4)
        self._labels = {number: Label(f"L{number}", self._routine) for number in unit.targets}
        self._bodies: list[list[Statement]] = [self._routine.body]
        """The routine's, and that of each loop that is open."""
        keeps_last = names.dialect.do_keeps_last_value
        self._counting = nodes.Counting("last", "variables", keeps_last=keeps_last)

    def lower(self, origins: Origins) -> None:
        unit, routine = self._unit, self._routine
        for statement in unit.statements[: 2 if unit.entries else 1]:
            routine.comments = routine.comments or origins.comments_to(statement.source.cards[0])
        if not unit.entries:
            routine.entries.append(nodes.Entry(unit.name, routine))
            start = origins.of(unit.steps[0].statement.source.cards, resumed=True)
            routine.body.append(nodes.Enter(start, routine.entries[0]))
        functions = [self._statement_function(each, origins) for each in unit.functions.values()]
        for step in unit.steps:
            at = origins.of(step.statement.source.cards, resumed=step.resumed)
            if step.label in self._labels:
                self._bodies[-1].append(nodes.Mark(at, self._labels[step.label]))
            elif not step.actions:
                self._bodies[-1].append(Statement(at))
            self._add(at, step.actions)
        routine.body += functions

    def _statement_function(self, function: checked.Procedure, origins: Origins) -> nodes.Define:
        assert function.result and function.value
        entry, cards = self._names.entries[function], function.heading.statement.source.cards
        entry.routine.comments, at = origins.comments_to(cards[-1]), origins.of(cards)
        value = self._expressions.value_as(function.result.type, function.value)
        entry.routine.body += [nodes.Enter(at, entry), nodes.Return(at, value)]
        return nodes.Define(at, entry.routine)

    def _add(self, at: Origin, actions: Sequence[checked.Action]) -> None:
        for action in actions:
            if isinstance(action, checked.EndLoop):
                self._bodies.pop()
            elif isinstance(action, checked.BeginLoop):
                variable, *limits = action.loop
                first, last, step = map(self._expressions.value, limits)
                body: list[Statement] = []
                counter = self._names.variables[variable.symbol]
                loop = nodes.For(at, counter, first, last, step, body, self._counting)
                self._bodies[-1].append(loop)
                self._bodies.append(body)
            else:
                statement = self._statement(at, action)
                self._bodies[-1].append(statement)

    def _nested(self, at: Origin, actions: Sequence[checked.Action]) -> list[Statement]:
        self._bodies.append([])
        self._add(at, actions)
        return self._bodies.pop()

    def _statement(self, at: Origin, action: checked.Action) -> Statement:
        expressions, value = self._expressions, self._expressions.value
        match action:
            case checked.Assignment(target, assigned):
                converted = expressions.value_as(target.type, assigned)
                return nodes.Assign(at, expressions.place(target), converted)
            case checked.Conditional(condition, actions):
                return nodes.If(at, [nodes.Branch(at, value(condition), self._nested(at, actions))])
            case checked.Call():
                return nodes.Perform(at, expressions.call(action, self._targets(action.labels)))
            case checked.Transfer():
                return self._transfer(at, action)
            case checked.Item(subject, request):
                return nodes.Item(at, expressions.operand(subject), self._service(request))
            case checked.Request():
                return nodes.Perform(at, self._service(action))
            case checked.Assign(label, target):
                word = nodes.LabelValue(self._names.label_type, self._labels[label])
                assigned_label = nodes.Operation(self._integer, nodes.Operator.REINTERPRET, (word,))
                return nodes.Assign(at, expressions.place(target), assigned_label)
            case checked.Enter(procedure):
                return nodes.Enter(at, self._names.entries[procedure])
        return self._jump(at, action)

    def _jump(self, at: Origin, action: checked.Action) -> Statement:
        value = self._expressions.value
        match action:
            case checked.GoTo(label):
                return nodes.Jump(at, self._labels[label])
            case checked.ArithmeticIf(number, labels):
                negative, zero, positive = self._targets(labels)
                to_zero = self._names.dialect.overflow_takes_zero_branch
                return nodes.SignJump(at, value(number), (negative, zero, positive), to_zero)
            case checked.ComputedGoTo(labels, selector):
                return nodes.IndexedJump(at, value(selector), self._targets(labels))
            case checked.AssignedGoTo(variable):
                return nodes.JumpTo(at, value(variable))
            case checked.Return(exit_number):
                return nodes.Return(at, exit=value(exit_number) if exit_number else None)
        assert isinstance(action, checked.Stop)
        return nodes.Stop(at)

    def _targets(self, labels: Sequence[int]) -> tuple[Label, ...]:
        return tuple([self._labels[label] for label in labels])

    def _transfer(self, at: Origin, transfer: checked.Transfer) -> Statement:
        reading, begin, items, end, labels = transfer
        caught = zip((END, ERR), labels, strict=True)
        exits = tuple([(status, self._labels[label]) for status, label in caught if label])
        ending = self._service(end) if end else None
        return nodes.Transfer(
            at, reading, self._service(begin), self._nested(at, items), ending, exits
        )
