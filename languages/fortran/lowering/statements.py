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
        """The routine's, and that of each block that is open."""
        keeps_last = names.dialect.do_keeps_last_value
        once = names.dialect.do_reads_limits_once
        self._counting = nodes.Counting(
            "last", "nothing" if once else "variables", keeps_last=keeps_last
        )
        if names.dialect.has_later_loops:
            self._counting = nodes.Counting("first and last", "nothing")
        self._at = Origin(())
        expressions.statements = lambda actions: self._nested(self._at, actions)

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
        self._at = at
        value = self._expressions.value_as(function.result.type, function.value)
        entry.routine.body += [nodes.Enter(at, entry), nodes.Return(at, value)]
        return nodes.Define(at, entry.routine)

    def _add(self, at: Origin, actions: Sequence[checked.Action]) -> None:
        self._at, value = at, self._expressions.value
        for action in actions:
            body: list[Statement] = []
            match action:
                case checked.EndBlock():
                    self._bodies.pop()
                case checked.Loop(variable, first, last, step):
                    counter = self._names.variables[variable.symbol]
                    falls = isinstance(step, checked.Constant) and step.words[0] < 0
                    limits = value(first), value(last), value(step)
                    self._open(nodes.For(at, counter, *limits, body, self._counting, falls), body)
                case checked.BeginWhile(condition):
                    self._open(nodes.While(at, value(condition), body), body)
                case checked.BeginBranch(condition, follows):
                    self._branch(at, value(condition) if condition else None, follows)
                case _:
                    statement = self._statement(at, action)
                    self._bodies[-1].append(statement)

    def _open(self, statement: Statement, body: list[Statement]) -> None:
        self._bodies[-1].append(statement)
        self._bodies.append(body)

    def _branch(self, at: Origin, condition: nodes.Expression | None, follows: bool) -> None:
        body: list[Statement] = []
        if follows:
            self._bodies.pop()
        choice = self._bodies[-1].pop() if follows else nodes.If(at, [])
        assert isinstance(choice, nodes.If)
        if condition:
            choice.branches = [*choice.branches, nodes.Branch(at, condition, body)]
        else:
            choice.otherwise = body
        self._open(choice, body)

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
            case checked.Mark(label):
                return nodes.Mark(at, self._labels[label])
            case checked.Break():
                return nodes.Break(at)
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
