"""Checks statements and labels. A fault abandons one simple statement, or the head of another."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import constants
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.further import halt
from languages.pascal.checking.labels import Labels
from languages.pascal.checking.scopes import (
    Declaration,
    ExitWord,
    Finder,
    StandardProcedure,
    fields_of,
    parts,
)
from languages.pascal.syntax import Node
from languages.pascal.types import Ordinal, Record

_MOST_RECORDS_OPEN = 200


class Statements:
    """Checks the body of one routine."""

    def __init__(self, checker: Expressions, labels: Labels) -> None:
        self._checker = checker
        self._context = checker.context
        self._findings = checker.context.findings
        self._labels = labels
        self._loops = 0
        self._records_open = 0
        self._rules: dict[str, Callable[..., checked.Statements]] = {
            "empty": tuple,
            "labelled": self._labelled,
            "coded": self._coded,
            "compound": lambda begin, statements, end: self.sequence(statements),
            "assignment": self._assignment,
            "procedure_call": self._procedure_call,
            "goto": self._goto,
            "if": self._if,
            "case": self._case,
            "while": self._while,
            "repeat": self._repeat,
            "for": self._for,
            "with": self._with,
        }

    def sequence(self, node: Node) -> checked.Statements:
        result: list[checked.Statement] = []
        for part in parts(node):
            statements = self._statement(part)
            after_jump = result and isinstance(result[-1], checked.Goto | checked.Exit)
            if after_jump and statements and not isinstance(statements[0], checked.Mark):
                self._findings.warning("this statement can never be reached", part)
            result += statements
        return tuple(result)

    def _statement(self, node: Node) -> checked.Statements:
        simple = node.data in ("assignment", "procedure_call")
        with self._context.recovering(node if simple else None):
            return self._rules[node.data](*parts(node))
        return (checked.Simple((), ()),)

    def _loop_body(self, node: Node) -> checked.Statements:
        self._loops += 1
        body = self.sequence(node) if node.data == "statements" else self._statement(node)
        self._loops -= 1
        return body

    def _condition(self, node: Node) -> checked.Expression:
        with self._context.recovering(node):
            return self._checker.condition(node)
        return self._context.number(0)

    def _assignment(self, left: Node, right: Node) -> checked.Statements:
        target = self._function_result(left) or self._checker.target(left)
        value = self._checker.typed(right, target.type, "the value assigned")
        return (
            checked.Simple(self._findings.cards(left, right), (checked.Assign(target, value),)),
        )

    def _function_result(self, node: Node) -> checked.Access | None:
        function = self._context.meaning(parts(node)[0]) if node.data == "name" else None
        if not isinstance(function, checked.Routine) or function.result is None:
            return None
        routine: checked.Routine | None = self._context.routine
        while routine and routine is not function:
            routine = routine.parent
        if routine is None:
            raise self._findings.fault(f"{function.name} gets its value only inside itself", node)
        self._context.assigned.add(function.result)
        return checked.Whole(function.result.type, function.result)

    def _procedure_call(self, name: Token, arguments: Node | None) -> checked.Statements:
        meaning = self._context.meaning(name)
        cards = self._findings.cards(name, arguments)
        nodes = [] if arguments is None else parts(arguments)
        if isinstance(meaning, StandardProcedure):
            self._doubt_break(name, nodes)
            return (checked.Simple(cards, tuple(meaning.check(self._checker, name, nodes))),)
        if isinstance(meaning, checked.Routine | checked.Formal) and not meaning.signature.result:
            return (checked.Simple(cards, (self._checker.call(meaning, name, nodes),)),)
        if not isinstance(meaning, ExitWord):
            raise self._findings.fault(f"{name} is not a procedure", name)
        if self._context.target.dialect.has_common_extensions:
            return self._leave(name, nodes, cards)
        if nodes or not self._loops:
            raise self._findings.fault(f"{name} only leaves a for, while or repeat loop", name)
        return (checked.Exit(cards),)

    def _leave(self, word: Token, nodes: list[Node], cards: checked.Cards) -> checked.Statements:
        """`exit` leaves its routine, `exit(p)` an enclosing one, and `exit(n)` the program."""
        context = self._context
        routine: checked.Routine | None = context.routine
        if nodes:
            named = context.meaning(parts(nodes[0])[0]) if nodes[0].data == "name" else None
            if not isinstance(named, checked.Routine):
                return (checked.Simple(cards, tuple(halt(self._checker, word, nodes))),)
            while routine and routine is not named:
                routine = routine.parent
        elif self._loops:
            self._findings.warning(f"{word} leaves the routine here; OMSI's leaves the loop", word)
        if routine is None or nodes[1:]:
            raise self._findings.fault(f"{word} leaves only a routine that it is inside", word)
        routine.exit = routine.exit or checked.Label(None, routine)
        routine.is_jumped_into |= routine is not context.routine
        return (checked.Goto(cards, routine.exit),)

    def _doubt_break(self, name: Token, nodes: list[Node]) -> None:
        is_doubtful = self._context.target.dialect.has_common_extensions and self._loops
        if is_doubtful and name.lower() == "break" and not nodes:
            self._findings.warning(f"{name} sends out what was written, and leaves no loop", name)

    def _coded(self, switch: Token, statement: Node) -> checked.Statements:
        reason = self._context.phrase("the program has come to MACRO-11 code, which cannot be run")
        refusal = self._context.service("refuse", reason)
        return (
            checked.Simple(self._findings.cards(switch), (refusal,)),
            *self._statement(statement),
        )

    def _labelled(self, number: Token, statement: Node) -> checked.Statements:
        marks: checked.Statements = ()
        with self._context.recovering():
            marks = (checked.Mark(self._findings.cards(number), self._labels.place(number)),)
        return marks + self._statement(statement)

    def _goto(self, keyword: Token, number: Token) -> checked.Statements:
        return (checked.Goto(self._findings.cards(keyword), self._labels.jump(number)),)

    def _if(
        self, keyword: Token, condition: Node, then: Node, otherwise: Node | None
    ) -> checked.Statements:
        branches = []
        while True:
            cards = self._findings.cards(keyword, condition)
            branches.append(
                checked.Branch(cards, self._condition(condition), self._statement(then))
            )
            if otherwise is None or otherwise.data != "if":
                break
            keyword, condition, then, otherwise = parts(otherwise)
        return (
            checked.If(tuple(branches), () if otherwise is None else self._statement(otherwise)),
        )

    def _case(self, keyword: Token, selector_node: Node, *arm_nodes: Node) -> checked.Statements:
        selector: checked.Expression = self._context.number(0)
        kind = None
        with self._context.recovering(selector_node):
            selector, kind = self._checker.ordinal(selector_node, "a case's selector")
        taken: set[int] = set()
        arms = []
        otherwise: checked.Statements = ()
        for arm in self._parted(arm_nodes):
            if arm.data != "arm":
                otherwise = self.sequence(parts(arm)[-1])
            else:
                labels, statement = parts(arm)
                values = constants.choices(self._context, labels, kind, taken)
                arms.append((values, self._statement(statement)))
        cards = self._findings.cards(keyword, selector_node)
        return (checked.Case(cards, selector, tuple(arms), otherwise),)

    def _parted(self, arms: Sequence[Node]) -> Sequence[Node]:
        """OMSI wants a semicolon between the last arm and `else`."""
        if not arms or arms[-1].data != "unparted_default":
            return arms
        last, keyword, _ = parts(arms[-1])
        if not self._context.target.dialect.has_common_extensions:
            self._findings.error("';' is missing before the case's 'else'", keyword, "insert ';'")
        return [*arms[:-1], last, arms[-1]]

    def _while(self, keyword: Token, condition: Node, body: Node) -> checked.Statements:
        cards = self._findings.cards(keyword, condition)
        return (checked.While(cards, self._condition(condition), self._loop_body(body)),)

    def _repeat(
        self, keyword: Token, body: Node, until: Token, condition: Node
    ) -> checked.Statements:
        statements, cards = self._loop_body(body), self._findings.cards(until, condition)
        opening = self._findings.cards(keyword)
        return (checked.Repeat(cards, self._condition(condition), statements, opening),)

    def _for(
        self, keyword: Token, name: Token, first: Node, direction: Token, last: Node, body: Node
    ) -> checked.Statements:
        loop = None
        with self._context.recovering(first, last):
            variable = self._context.meaning(name)
            if not isinstance(variable, checked.Variable) or not isinstance(variable.type, Ordinal):
                raise self._findings.fault(f"{name} is not a variable of an ordinal type", name)
            self._context.assign(variable, name)
            type = variable.type
            start, limit = (self._checker.typed(each, type, "a bound") for each in (first, last))
            cards, step = self._findings.cards(keyword, last), 1 if direction.type == "TO" else -1
            loop = checked.For(cards, checked.Whole(type, variable), start, limit, step, ())
        outer = self._context.counters
        self._context.counters = [*outer, loop.variable.variable] if loop else outer
        with self._labels.under(keyword):
            statements = self._loop_body(body)
        self._context.counters = outer
        if loop is None:
            return (checked.Simple((), ()),)
        loop.body = statements
        return (loop,)

    def _with(self, keyword: Token, *nodes: Node) -> checked.Statements:
        *records, body = nodes
        if self._records_open + len(records) > _MOST_RECORDS_OPEN:
            raise self._findings.fault(f"with may open {_MOST_RECORDS_OPEN} records", keyword)
        actions: list[checked.Action] = []
        with ExitStack() as scopes:
            for node in records:
                scopes.enter_context(self._context.seeing(self._open_record(node, actions)))
            self._records_open += len(records)
            with self._labels.under(keyword):
                statements = self._statement(body)
            self._records_open -= len(records)
        cards = self._findings.cards(keyword, records[-1])
        return (checked.Simple(cards, tuple(actions)), *statements)

    def _open_record(self, node: Node, actions: list[checked.Action]) -> Finder:
        """Adds to `actions`. If the record is at fault, any name may be one of its fields."""
        with self._context.recovering(node):
            access = self._checker.access(node)
            name = access.type.name if access.type.name.isalnum() else "record"
            record, binding = self._checker.kept(access, f"this_{name}")
            if not isinstance(record.type, Record):
                raise self._findings.fault(f"with needs a record, not {record.type.name}", node)
            actions += binding
            return fields_of(record, record.type)
        return lambda key: Declaration(None, None)
