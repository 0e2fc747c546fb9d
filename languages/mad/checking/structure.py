"""Checks that loops, conditionals, functions and compilations begin and end as they should."""

import re
from collections.abc import Sequence

from languages.mad import syntax
from languages.mad.checked import Unit
from languages.mad.syntax import Statement
from languages.proofreading.findings import Findings

_CONDITIONAL = re.compile(r"WHENEVER|W'R|O'R|OTHERW|CONDIT|^ENDOFC")
_FUNCTION = re.compile(r"NALFUNC|^(IN|EX)TERNAL|^ENDOFF|^ENTRY|I'N|E'O")
_ONLY_IN_FUNCTIONS = ("ERROR_RETURN", "SAVE_RETURN", "RESTORE_RETURN", "END_OF_FUNCTION")


def check_job(units: Sequence[Unit], findings: Findings) -> None:
    mains = [unit for unit in units if unit.definition is None]
    if any(unit.unparsed for unit in units):
        return
    if not units:
        findings.error("the deck holds no MAD statements", None)
    for extra in mains[1:]:
        mend = "a compilation that is not the main program begins with EXTERNAL FUNCTION"
        findings.error(
            "a second main program begins here", extra.statements[0].source.position(), mend
        )


class _Open:
    """What has begun and not yet ended, in a program or in one function."""

    def __init__(self, head: Statement | None) -> None:
        self.head = head
        self.conditionals: list[list[Statement]] = []
        self.loops: dict[syntax.Tag, tuple[Statement, syntax.Variable]] = {}


class Structure:
    """Says nothing where a statement that did not parse may have been the missing one."""

    def __init__(self, unit: Unit, findings: Findings) -> None:
        self._unit = unit
        self._findings = findings
        self._open = [_Open(None)]
        self._trust_conditionals = not any(map(_CONDITIONAL.search, unit.unparsed))
        self._trust_functions = not any(map(_FUNCTION.search, unit.unparsed))

    def check(self) -> None:
        unit = self._unit
        for statement, scope in zip(unit.statements, unit.scopes, strict=True):
            match body := statement.body:
                case syntax.Branch():
                    self._branch(statement, body)
                case syntax.Through(end) | syntax.ThroughValues(end):
                    self._through(statement, end)
                case syntax.FunctionHead():
                    self._head(statement, body)
            if statement.tag:
                self._open[-1].loops.pop(statement.tag, None)
            if scope.function is None:
                self._outside_function(statement)
            elif body == syntax.Command("END_OF_FUNCTION") and len(self._open) > 1:
                if not scope.function.entries and self._trust_functions:
                    self._error("this function has no ENTRY TO", scope.function.head)
                self._close(self._open.pop())
        self._end()

    def _error(self, message: str, statement: Statement, mend: str | None = None) -> None:
        self._findings.error(message, statement.source.position(), mend)

    def _branch(self, statement: Statement, branch: syntax.Branch) -> None:
        conditionals, keyword = self._open[-1].conditionals, branch.keyword.replace("_", " ")
        if keyword == "WHENEVER":
            conditionals.append([statement])
        elif not conditionals:
            if self._trust_conditionals:
                self._error(f"{keyword} has no WHENEVER before it", statement)
            if keyword != "END OF CONDITIONAL":
                conditionals.append([statement])
        elif keyword == "END OF CONDITIONAL":
            conditionals.pop()
        else:
            if conditionals[-1][-1].body == ("OTHERWISE", None) and self._trust_conditionals:
                self._error(f"{keyword} cannot follow OTHERWISE", statement)
            conditionals[-1].append(statement)

    def _through(self, statement: Statement, end: syntax.Variable) -> None:
        tag = syntax.tag_of(end)
        if tag is None:
            self._findings.error(
                "a loop's label needs a constant subscript", statement.position(end)
            )
            return
        if statement.tag != tag and statement.tag in self._open[-1].loops:
            position = statement.source.label_position()
            self._findings.error("a loop cannot end on the first statement of another", position)
        self._open[-1].loops.setdefault(tag, (statement, end))

    def _head(self, statement: Statement, head: syntax.FunctionHead) -> None:
        if head.external:
            before = self._unit.statements[: self._unit.statements.index(statement)]
            if not all(
                isinstance(each.body, syntax.Declaration | syntax.Faulty) for each in before
            ):
                mend = "end the compilation before it with END OF PROGRAM or END OF FUNCTION"
                self._error("EXTERNAL FUNCTION must begin a compilation", statement, mend)
        elif self._in_internal_function() and self._trust_functions:
            self._error("an internal function cannot be defined inside another", statement)
        if head.value is None:
            self._open.append(_Open(statement))

    def _in_internal_function(self) -> bool:
        head = self._open[-1].head
        return (
            head is not None
            and isinstance(head.body, syntax.FunctionHead)
            and not head.body.external
        )

    def _outside_function(self, statement: Statement) -> None:
        body = statement.action
        needs_function = isinstance(body, syntax.Entry | syntax.Return) or (
            isinstance(body, syntax.Command) and body.keyword in _ONLY_IN_FUNCTIONS
        )
        if needs_function and self._trust_functions:
            self._error("this statement can stand only in a function", statement)

    def _end(self) -> None:
        last = self._unit.statements[-1]
        for each in self._open:
            self._close(each)
            if each.head and self._trust_functions and not isinstance(last.body, syntax.Faulty):
                self._error("this function has no END OF FUNCTION", each.head)
        ended = isinstance(last.body, syntax.Faulty) or last.body == syntax.Command(
            "END_OF_PROGRAM"
        )
        if not (ended or self._unit.definition) and self._trust_functions:
            self._error("the program has no END OF PROGRAM", last, "add it after this card")

    def _close(self, open_: _Open) -> None:
        if self._trust_conditionals:
            for first, *_ in open_.conditionals:
                self._error("this conditional has no END OF CONDITIONAL", first)
        for tag, (statement, end) in open_.loops.items():
            # A label that is nowhere at all is reported with the other undefined names.
            if tag.subscript in self._unit.symbol(tag.name).labels:
                message = f"the loop's last statement, {tag}, must follow it, in the same function"
                self._findings.error(message, statement.position(end))
