"""Lowers a compilation's statements, and nests them in their loops, conditionals and functions."""

from collections.abc import Sequence
from typing import NamedTuple

from ir.raised import nodes
from ir.raised.origins import Origins
from languages.mad import syntax
from languages.mad.checked import Definition, Scope, Unit
from languages.mad.lowering.calls import Calls
from languages.mad.lowering.expressions import Body
from languages.mad.lowering.input_output import InputOutput
from languages.mad.lowering.pushdown import Pushdown
from languages.mad.lowering.values import INTEGER, integer, negation, relation, taken_as
from languages.mad.syntax import Statement

_ENDINGS = (nodes.Return, nodes.Stop, nodes.Jump, nodes.JumpTo)
_DEEPEST_NESTING = 50
"""Those who read the IR recurse into it."""


class _Loop(NamedTuple):
    foot: Body
    """What follows its last statement."""
    outer: Body | None
    """Where the statements after it go; None if its range is not inside it."""


class _Conditional(NamedTuple):
    outer: Body
    branches: list[nodes.Branch]
    otherwise: Body


class _Ladder(NamedTuple):
    """A conditional that is written as jumps."""

    end: nodes.Label
    next_test: list[nodes.Label]


def _nesting(unit: Unit) -> set[int]:
    """The places of the THROUGHs and WHENEVERs that can hold their ranges. The rest jump.

    A range may overlap another, and an OR WHENEVER may have a label.
    """
    nested = set()
    open_: list[tuple[int, syntax.Tag | None]] = []  # A conditional has no tag.
    for index, statement in enumerate(unit.statements):
        body, tag = statement.body, statement.tag
        if isinstance(body, syntax.Through | syntax.ThroughValues):
            open_.append((index, syntax.tag_of(body.end)))
        elif isinstance(body, syntax.Branch) and body.keyword == "WHENEVER":
            open_.append((index, None))
        elif isinstance(body, syntax.Branch):
            while open_[-1][1]:
                nested.discard(open_.pop()[0])
            if body.keyword == "END_OF_CONDITIONAL":
                open_.pop()
            elif tag and body.condition:
                nested.discard(open_[-1][0])
        if open_ and open_[-1][0] == index and len(open_) <= _DEEPEST_NESTING:
            nested.add(index)
        while tag and open_ and open_[-1][1] == tag:
            open_.pop()
        if tag:
            nested -= {place for place, end in open_ if end == tag}
            open_ = [each for each in open_ if each[1] != tag]
    return nested


class Statements:
    def __init__(
        self, expressions: Calls, input_output: InputOutput, pushdown: Pushdown, origins: Origins
    ) -> None:
        self._expressions = expressions
        self._variables = expressions.variables
        self._input_output = input_output
        self._pushdown = pushdown
        self._origins = origins
        self._loops: dict[syntax.Tag | None, list[_Loop]] = {}
        self._conditionals: list[_Conditional | _Ladder] = []
        self._host_body: Body = []

    def lower(self, unit: Unit) -> nodes.Entry | None:
        """Gives the entry of a main program."""
        expressions, routine, main = self._expressions, self._variables.routines[unit], None
        expressions.routine, expressions.body = routine, routine.body
        first = unit.statements[0].source.cards
        routine.comments = self._origins.comments_to(first[0])
        if unit.definition is None:
            routine.entries.append(main := nodes.Entry(routine.name, routine))
            routine.body.append(nodes.Enter(nodes.Origin(first, resumed=True), main))
        nested = _nesting(unit)
        for index, (statement, scope) in enumerate(zip(unit.statements, unit.scopes, strict=True)):
            if isinstance(statement.body, syntax.FunctionHead):
                self._opening_comments(scope, unit.statements[index : index + 2])
            if not isinstance(statement.body, syntax.Declaration):
                self._statement(statement, scope, nested=index in nested)
        return main

    def _opening_comments(self, scope: Scope, statements: Sequence[Statement]) -> None:
        assert scope.function
        head = statements[0].body
        one_line = isinstance(head, syntax.FunctionHead) and head.value
        card = statements[0 if one_line else -1].source.cards[0]
        self._variables.routines[scope.function].comments += self._origins.comments_to(card)

    def _statement(self, statement: Statement, scope: Scope, *, nested: bool) -> None:
        expressions, body, tag = self._expressions, statement.body, statement.tag
        expressions.scope, expressions.at = scope, self._origins.of(statement.source.cards)
        if isinstance(body, syntax.Branch) and body.keyword != "WHENEVER":
            self._leave_branch(ends=body.keyword == "END_OF_CONDITIONAL")
        if tag:
            label = self._variables.label(scope.unit.symbol(tag.name), tag.subscript)
            expressions.body.append(nodes.Mark(expressions.at, label))
        if isinstance(body, syntax.Through | syntax.ThroughValues):
            self._open_loop(body, nested=nested)
        elif isinstance(body, syntax.Branch):
            self._branch(body, nested=nested)
        else:
            self._body(body)
        for foot, outer in reversed(self._loops.pop(tag, [])):
            expressions.body.extend(foot)
            expressions.body = expressions.body if outer is None else outer
        if isinstance(body, syntax.Command) and body.keyword.startswith("END_OF"):
            self._end_routine()

    def _body(self, body: syntax.Body) -> None:
        expressions = self._expressions
        match body:
            case syntax.Assignment() | syntax.Call() | syntax.Loop():
                expressions.perform(body)
            case syntax.Transfer(target):
                expressions.go_to(expressions.value(target))
            case syntax.Whenever(condition, then):
                with expressions.only_if(expressions.value(condition)):
                    self._body(then)
            case syntax.FunctionHead():
                self._function_head(body)
            case syntax.Entry(function):
                self._enter(function)
            case syntax.Return(value):
                self._return(value)
            case syntax.Command(keyword):
                self._command(keyword)
            case syntax.Pause(number):
                expressions.request("pause", integer(number))
            case syntax.SetList():
                self._pushdown.set_list(body)
            case syntax.Pushdown():
                self._pushdown.move_data(body)
            case _:
                self._input_output.lower(body)

    def _command(self, keyword: str) -> None:
        expressions = self._expressions
        if keyword == "CONTINUE":
            expressions.body.append(nodes.Statement(expressions.at))
        elif keyword == "ERROR_RETURN":
            label = self._variables.error_labels[self._function]
            with expressions.only_if(relation(".E.", taken_as(label, INTEGER), integer(0))):
                expressions.request("uncaught_error_return")
            expressions.go_to(label)
        elif keyword == "SAVE_RETURN":
            self._pushdown.save_return()
        elif keyword == "RESTORE_RETURN":
            self._pushdown.restore_return()
        elif not self._has_ended:
            if keyword == "END_OF_FUNCTION":
                expressions.request("end_of_function")
            expressions.body.append(nodes.Stop(expressions.at))

    def _leave_branch(self, *, ends: bool) -> None:
        expressions = self._expressions
        conditional = self._conditionals.pop() if ends else self._conditionals[-1]
        if isinstance(conditional, _Conditional):
            expressions.body = conditional.outer if ends else conditional.otherwise
            return
        at = nodes.Origin(expressions.at.cards, resumed=True)
        expressions.body.append(nodes.Jump(at, conditional.end))
        if conditional.next_test:
            expressions.body.append(nodes.Mark(at, conditional.next_test.pop()))
        if ends:
            expressions.body.append(nodes.Mark(at, conditional.end))

    def _branch(self, branch: syntax.Branch, *, nested: bool) -> None:
        expressions, at = self._expressions, self._expressions.at
        if not branch.condition:
            expressions.body.append(nodes.Statement(at))
            return
        if branch.keyword == "WHENEVER" and nested:
            self._conditionals.append(whole := _Conditional(expressions.body, [], []))
            expressions.body.append(nodes.If(at, whole.branches, whole.otherwise))
        elif branch.keyword == "WHENEVER":
            self._conditionals.append(_Ladder(nodes.Label("end", expressions.routine), []))
        conditional, condition = self._conditionals[-1], expressions.value(branch.condition)
        if isinstance(conditional, _Conditional):
            expressions.body = []
            conditional.branches.append(nodes.Branch(at, condition, expressions.body))
        else:
            conditional.next_test.append(label := nodes.Label("otherwise", expressions.routine))
            with expressions.only_if(negation(condition)):
                expressions.body.append(nodes.Jump(at, label))

    def _open_loop(self, through: syntax.Through | syntax.ThroughValues, *, nested: bool) -> None:
        expressions, at = self._expressions, self._expressions.at
        resumed, outer = nodes.Origin(at.cards, resumed=True), expressions.body
        if isinstance(through, syntax.Through):
            body, foot = expressions.open_loop(through.loop, resumed)
        else:
            variable, body, foot = expressions.place(through.assignments[0].target), Body(), Body()
            given = [
                expressions.assigned(each.value, variable.type) for each in through.assignments
            ]
            outer.append(nodes.ForEach(at, variable, given, body))
        if nested:
            expressions.body = body
        else:
            # The range lies outside the loop, which jumps to it, and is jumped back into.
            name, routine = through.end.name, expressions.routine
            range_, step, done = (
                nodes.Label(f"{name}_{n}", routine) for n in ("range", "step", "done")
            )
            body += [nodes.Jump(at, range_), nodes.Mark(resumed, step), *foot]
            outer += [nodes.Jump(resumed, done), nodes.Mark(resumed, range_)]
            last = nodes.Origin(at.cards, resumed=True)
            foot = [nodes.Jump(last, step), nodes.Mark(last, done)]
        loop = _Loop(foot, outer if nested else None)
        self._loops.setdefault(syntax.tag_of(through.end), []).append(loop)

    # Functions.

    @property
    def _function(self) -> Definition:
        assert self._expressions.scope.function
        return self._expressions.scope.function

    @property
    def _has_ended(self) -> bool:
        """Whether control cannot run on to the next statement."""
        body = self._expressions.body
        return bool(body) and isinstance(body[-1], _ENDINGS)

    def _function_head(self, head: syntax.FunctionHead) -> None:
        expressions, routine = self._expressions, self._variables.routines[self._function]
        if not head.external:
            expressions.body.append(nodes.Define(expressions.at, routine))
            self._host_body, expressions.body = expressions.body, routine.body
            expressions.routine = routine
        if head.entry:
            self._enter(head.entry)
        if head.value:
            self._return(head.value)
            self._end_routine()

    def _enter(self, name: syntax.Function) -> None:
        entry = self._variables.entry(self._function, name.name)
        self._expressions.body.append(nodes.Enter(self._expressions.at, entry))

    def _return(self, node: syntax.Node | None) -> None:
        expressions = self._expressions
        result = expressions.routine.entries[0].result if expressions.routine.entries else None
        value = taken_as(expressions.value(node), result.type) if node and result else None
        expressions.body.append(nodes.Return(expressions.at, value))

    def _end_routine(self) -> None:
        expressions = self._expressions
        if not self._has_ended:
            expressions.body.append(nodes.Stop(expressions.at))
        if expressions.routine.parent:
            expressions.routine, expressions.body = expressions.routine.parent, self._host_body
