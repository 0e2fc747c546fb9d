"""The ranges of DOs and the blocks of later FORTRANs, which must nest."""

from dataclasses import dataclass, field

from ir.diagnostics import Diagnostic
from languages.fortran import checked, syntax
from languages.fortran.checked import Action, BeginBranch, EndBlock, GoTo, Mark, Step, Variable
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker
from languages.fortran.checking.labels import Labels
from languages.fortran.checking.loops import begin_loop
from languages.fortran.symbols import Symbol
from languages.fortran.syntax import Name, Statement
from languages.fortran.types import Type
from languages.proofreading.findings import AlreadyToldError

DEEPEST = 60

_CLOSERS = {
    "IF": "END IF",
    "DO": "END DO",
    "WHILE": "END WHILE",
    "DO CASE": "END CASE",
    "REMOTE BLOCK": "END BLOCK",
    "AT END": "END AT END",
}
_OPENERS = {closer.replace(" ", ""): opener for opener, closer in _CLOSERS.items()} | {
    "ELSE": "IF",
    "ELSEIF": "IF",
    "CASE": "DO CASE",
    "IFNONE": "DO CASE",
}


@dataclass
class _Open:
    kind: str
    statement: Statement
    ending: list[Action] = field(default_factory=lambda: [EndBlock()])
    last: int | None = None
    """The label at which a DO ends."""
    counter: Symbol | None = None
    selector: Variable | None = None
    cases: int = 1
    has_else: bool = False


@dataclass
class _Remote:
    start: int
    caller: Variable
    first_use: Statement
    returns: list[int] = field(default_factory=list)
    is_defined: bool = False


class Blocks:
    def __init__(self, checker: ExpressionChecker, labels: Labels) -> None:
        self._checker = checker
        self._labels = labels
        self._unit = checker.unit
        self.open: list[_Open] = []
        self._remotes: dict[str, _Remote] = {}
        self.at_end: int | None = None
        """The label that a READ has left for the AT END after it."""
        self.previous: Statement | None = None

    def do(self, body: syntax.Do) -> None:
        end = self._end_of(body.last)
        loop = begin_loop(self._checker, body.variable, body.limits)
        self.warn_if_counting(loop.counter, body.variable)
        block = _Open("DO", self._checker.statement, loop.ending, counter=loop.counter)
        self._open_range(block, body.last, end)

    def take(self, body: syntax.Block) -> None:
        checker, actions = self._checker, self._checker.actions
        match body:
            case syntax.Block("IF", (condition,)):
                self._push("IF")
                actions.append(BeginBranch(checker.logical(condition)))
            case syntax.Block("DO", limits, Name() as name):
                block = self._push("DO")
                block.counter, block.ending = begin_loop(checker, name, limits)
            case syntax.Block("WHILE", (condition,), Name() as name):
                actions += [
                    checked.BeginWhile(checker.logical(condition)),
                    *self._execute(name),
                    EndBlock(),
                ]
            case syntax.Block("WHILE" | "DOWHILE" as keyword, (condition,), _, last):
                if last:
                    self._open_range(_Open("DO", checker.statement), last, self._end_of(last))
                else:
                    self._push("WHILE" if keyword == "WHILE" else "DO")
                actions.append(checked.BeginWhile(checker.logical(condition)))
            case syntax.Block("DOCASE", (selector,)):
                block = self._push("DO CASE")
                block.selector = checker.kept(checker.integer(selector), "case")
                actions.append(self._case(block))
            case syntax.Block("EXECUTE", _, Name() as name):
                actions += self._execute(name)
            case syntax.Block("REMOTEBLOCK", _, Name() as name):
                self._remote_block(name)
            case syntax.Block("ATEND"):
                self._at_end()
            case syntax.Block("EXIT" | "CYCLE" as keyword):
                self._leave(keyword)
            case _:
                self._continue(body)

    def warn_if_counting(self, symbol: Symbol, node: syntax.Expression) -> None:
        checker = self._checker
        for block in self.open[-20:]:
            if block.counter is symbol:
                loop = f"DO {block.last}" if block.last else "the DO"
                message = f"{symbol.name} is changed in the range of {loop}, which it counts"
                checker.findings.warning(message, checker.statement.position(node))

    def close_ranges(self, statement: Statement) -> int | None:
        """End the DOs that end at this statement. Gives its label if there were any."""
        label = statement.source.label
        if not (label and any(block.last == label for block in self.open)):
            return None
        while any(block.last == label for block in self.open):
            block = self.open.pop()
            if block.last != label:
                self._never_closed(block)
            self._unit.steps.append(Step(block.statement, block.ending, resumed=True))
        return label

    def finish(self) -> None:
        for block in self.open:
            if not block.last:
                self._never_closed(block)
        for name, remote in self._remotes.items():
            if not (remote.is_defined or self._unit.damage):
                message = f"there is no REMOTE BLOCK {name}"
                self._checker.findings.error(message, remote.first_use.position())

    def _never_closed(self, block: _Open) -> None:
        if not self._unit.damage:
            message = f"this {block.kind} has no {_CLOSERS[block.kind]}"
            self._checker.findings.error(message, block.statement.position())

    def _push(self, kind: str) -> _Open:
        if len(self.open) >= DEEPEST:
            raise self._checker.statement.error(f"blocks are nested more than {DEEPEST} deep")
        self.open.append(_Open(kind, self._checker.statement))
        return self.open[-1]

    def _end_of(self, last: syntax.Label) -> Statement:
        end = self._labels.defined.get(self._labels.executable(self._checker.statement, last))
        if end is None or not isinstance(end.body, syntax.Executable | syntax.Broken):
            # A letter misread in the label would have spoiled the variable's name as well.
            raise AlreadyToldError
        return end

    def _open_range(self, block: _Open, last: syntax.Label, end: Statement) -> None:
        outer = next((each.last for each in reversed(self.open) if each.last), None)
        if _serial(end) <= _serial(block.statement):
            message = f"statement {last.number} must come after its DO"
        elif end.is_end or isinstance(end.body, syntax.Do):
            message = "a DO cannot end at an END or at another DO"
        elif outer and _serial(end) > _serial(self._labels.defined[outer]):
            message = f"this DO ends outside the one that ends at {outer}"
        else:
            block.last = last.number
            self.open.append(block)
            return
        note = Diagnostic("note", f"statement {last.number} is here", end.source.label_position())
        self._checker.findings.error(message, block.statement.position(last), note=note)

    def _continue(self, body: syntax.Block) -> None:
        """Divide or close the innermost block."""
        checker, keyword = self._checker, body.keyword
        block, statement = self._innermost(_OPENERS[keyword]), checker.statement
        if block.last and block.last != statement.source.label:
            raise statement.error(f"the DO that is open ends at {block.last}, not here")
        if keyword.startswith("END"):
            checker.actions += [] if block.last else self.open.pop().ending
        elif block.has_else:
            raise statement.error(f"the last branch of this {block.kind} has begun already")
        elif keyword in ("ELSE", "IFNONE"):
            block.has_else = True
            checker.actions.append(BeginBranch(None, follows=True))
        elif keyword == "ELSEIF":
            checker.actions.append(BeginBranch(checker.logical(body.operands[0]), follows=True))
        elif self.previous is not block.statement:
            # The first CASE may be left out.
            block.cases += 1
            checker.actions.append(self._case(block))

    def _innermost(self, kind: str) -> _Open:
        statement = self._checker.statement
        if self.open and self.open[-1].kind == kind:
            return self.open[-1]
        if self._unit.damage or (kind == "DO" and self._unit.unchecked):
            raise AlreadyToldError
        if not any(each.kind == kind for each in self.open):
            raise statement.error(f"no {kind} is open here")
        while self.open[-1].kind != kind:
            inner = self.open.pop()
            message = f"this {inner.kind} does not end within the {kind} that it begins in"
            self._checker.findings.error(message, inner.statement.position())
        return self.open[-1]

    def _case(self, block: _Open) -> BeginBranch:
        if block.selector is None:
            raise AlreadyToldError
        test = checked.Chain(Type.LOGICAL_4, (block.selector, integer(block.cases)), (".EQ.",))
        return BeginBranch(test, follows=block.cases > 1)

    def _leave(self, keyword: str) -> None:
        loop = next((each for each in reversed(self.open) if each.kind in ("DO", "WHILE")), None)
        if loop is None:
            raise self._checker.statement.error(f"{keyword} stands in no loop")
        if keyword == "EXIT":
            self._checker.actions.append(checked.Break())
        else:
            label = self._unit.new_label()
            loop.ending.insert(0, Mark(label))
            self._checker.actions.append(GoTo(label))

    def _remote(self, name: Name) -> _Remote:
        if name.text not in self._remotes:
            caller = self._unit.temporary(f"{name.text}_caller", Type.INTEGER_4)
            self._remotes[name.text] = _Remote(
                self._unit.new_label(), caller, self._checker.statement
            )
        return self._remotes[name.text]

    def _execute(self, name: Name) -> list[Action]:
        remote = self._remote(name)
        remote.returns.append(self._unit.new_label())
        note_caller = checked.Assignment(remote.caller, integer(len(remote.returns)))
        return [note_caller, GoTo(remote.start), Mark(remote.returns[-1])]

    def _remote_block(self, name: Name) -> None:
        """Control that runs into it passes over it."""
        remote, after = self._remote(name), self._unit.new_label()
        self._push("REMOTE BLOCK").ending = [
            checked.ComputedGoTo(remote.returns, remote.caller),
            Mark(after),
        ]
        if remote.is_defined:
            raise self._checker.statement.error(f"there is already a block {name.text}", name)
        remote.is_defined = True
        self._checker.actions += [GoTo(after), Mark(remote.start)]

    def _at_end(self) -> None:
        start, after = self.at_end, self._unit.new_label()
        self._push("AT END").ending, self.at_end = [Mark(after)], None
        if start is None:
            raise self._checker.statement.error("AT END must follow a READ that has no END=")
        self._checker.actions += [GoTo(after), Mark(start)]


def _serial(statement: Statement) -> int:
    return statement.source.lines[0].card.serial
