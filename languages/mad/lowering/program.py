"""Lowers a checked job to the IR, statement by statement.

Loops and conditionals become labels and jumps, since a program may enter and leave them at will.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ir import nodes
from ir.builder import apply, binary
from ir.nodes import Const, Expr, Label, Program
from languages.mad import syntax
from languages.mad.checked import Definition, Scope, Symbol, Unit
from languages.mad.lowering import symbol_table, values
from languages.mad.lowering.calls import Calls
from languages.mad.lowering.code import Code, load
from languages.mad.lowering.input_output import InputOutput
from languages.mad.syntax import Statement
from runtime.cards import Card
from runtime.ibm704 import words
from runtime.ibm704.words import WORD, Mode
from runtime.machine import Machine
from runtime.system import Arithmetic

_KINDS = {Mode.FLOATING_POINT: "real", Mode.INTEGER: "integer", Mode.BOOLEAN: "logical"}


def lower(
    units: Sequence[Unit],
    free: int,
    machine: Machine,
    arithmetic: Arithmetic,
    cards: Sequence[Card],
) -> Program:
    """`free` is the first address above the variables."""
    code = Code(units, free, machine.reals(4, arithmetic))
    subscript_functions = any(
        symbol.has_subscript_function for unit in units for symbol in unit.symbols.values()
    )
    expressions = Calls(code, subscript_functions=subscript_functions)
    input_output = InputOutput(code, expressions, units)
    start = Label("start")
    for unit in units:
        _UnitLowering(unit, code, expressions, input_output).lower(start)
    expressions.emit_stubs()
    settings = {"arithmetic": arithmetic, **input_output.settings()}
    size = code.free * WORD.size
    return code.finish(
        start=start, system=machine.system, settings=settings, storage_size=size, cards=cards
    )


class _OpenLoop(NamedTuple):
    statement: Statement
    scope: Scope
    close: Callable[[], None]


class _Conditional:
    def __init__(self, end: Label) -> None:
        self.end = end
        self.next_branch: Label | None = None


class _UnitLowering:
    def __init__(
        self, unit: Unit, code: Code, expressions: Calls, input_output: InputOutput
    ) -> None:
        self._unit = unit
        self._code = code
        self._expressions = expressions
        self._input_output = input_output
        self._loops: dict[syntax.Tag | None, list[_OpenLoop]] = {}
        self._conditionals: list[_Conditional] = []
        self._after_function: Label | None = None

    def lower(self, start: Label) -> None:
        unit, code = self._unit, self._code
        code.begin(unit.statements[0], unit.scopes[0], resumed=True)
        if unit.definition is None:
            code.place(start)
        for statement, scope in zip(unit.statements, unit.scopes, strict=True):
            if not isinstance(statement.body, syntax.Declaration):
                self._statement(statement, scope)
        for symbol in unit.variables:
            self._preset(symbol)
        if unit.table_vector:
            code.preset_vector(unit.table_vector.address, symbol_table.table_words(unit))
        code.halt()
        code.end_routine(unit.name, self._variables())

    def _statement(self, statement: Statement, scope: Scope) -> None:
        code, body, tag = self._code, statement.body, statement.tag
        if isinstance(body, syntax.Branch) and body.keyword != "WHENEVER":
            self._leave_branch(body)
        code.begin(statement, scope)
        if isinstance(body, syntax.Branch) and body.keyword != "WHENEVER":
            self._join_branch(body)
        if tag:
            code.place(code.label(self._unit.symbol(tag.name), tag.subscript))
        self._body(body)
        for loop in reversed(self._loops.pop(tag, [])):
            code.begin(loop.statement, loop.scope, resumed=True)
            loop.close()

    def _body(self, body: syntax.Body) -> None:
        code, expressions = self._code, self._expressions
        match body:
            case syntax.Assignment() | syntax.Call() | syntax.Loop():
                expressions.perform(body)
            case syntax.Transfer(target):
                expressions.go_to(target)
            case syntax.Whenever():
                self._whenever(body)
            case syntax.Branch():
                self._test_branch(body)
            case syntax.Through(end, loop):
                self._open_loop(end, expressions.open_loop(loop, f"through_{end.name}"))
            case syntax.ThroughValues():
                self._through_values(body)
            case syntax.FunctionHead():
                self._function_head(body)
            case syntax.Entry(function):
                code.place(code.entry_label(self._function, function.name))
            case syntax.Return(value):
                self._expressions.return_(
                    self._function, expressions.value(value).word if value else None
                )
            case syntax.Command(keyword):
                self._command(keyword)
            case syntax.Pause(number):
                code.request("pause", number)
            case syntax.SetList():
                self._set_list(body)
            case syntax.Pushdown():
                self._pushdown(body)
            case _:
                self._input_output.lower(body)

    def _command(self, keyword: str) -> None:
        code = self._code
        if keyword in ("END_OF_PROGRAM", "END_OF_FUNCTION"):
            code.halt()
            if self._after_function:
                code.begin(code.current, code.scope, resumed=True)
                code.place(self._after_function)
                self._after_function = None
        elif keyword == "ERROR_RETURN":
            self._expressions.error_return(self._function)
        elif keyword == "SAVE_RETURN":
            self._push(load(self._expressions.return_cell(self._function)))
        elif keyword == "RESTORE_RETURN":
            self._pop(self._expressions.return_cell(self._function))

    # Conditionals.

    def _whenever(self, whenever: syntax.Whenever) -> None:
        then = whenever.then
        label = (
            self._expressions.fixed_label(then.target)
            if isinstance(then, syntax.Transfer)
            else None
        )
        if label:
            self._expressions.branch(whenever.condition, label, when=True)
            return
        skip = self._code.new_label("skip")
        self._expressions.branch(whenever.condition, skip, when=False)
        self._body(then)
        self._code.place(skip)

    def _leave_branch(self, branch: syntax.Branch) -> None:
        if branch.keyword != "END_OF_CONDITIONAL":
            self._code.jump(self._conditionals[-1].end)

    def _join_branch(self, branch: syntax.Branch) -> None:
        conditional = self._conditionals[-1]
        if conditional.next_branch:
            self._code.place(conditional.next_branch)
        conditional.next_branch = None
        if branch.keyword == "END_OF_CONDITIONAL":
            self._code.place(self._conditionals.pop().end)

    def _test_branch(self, branch: syntax.Branch) -> None:
        if branch.keyword == "WHENEVER":
            self._conditionals.append(_Conditional(self._code.new_label("end_whenever")))
        if branch.condition:
            label = self._conditionals[-1].next_branch = self._code.new_label("unless")
            self._expressions.branch(branch.condition, label, when=False)

    # Loops.

    def _open_loop(self, end: syntax.Variable, close: Callable[[], None]) -> None:
        loop = _OpenLoop(self._code.current, self._code.scope, close)
        self._loops.setdefault(syntax.tag_of(end), []).append(loop)

    def _through_values(self, through: syntax.ThroughValues) -> None:
        """A word remembers which value is next, so the loop can be left and entered again."""
        code, name = self._code, through.end.name
        resume, body = code.temporary(), code.new_label(f"through_{name}")
        done = code.new_label(f"after_through_{name}")
        for number, assignment in enumerate(through.assignments, 1):
            last = number == len(through.assignments)
            following = done if last else code.new_label(f"{name}_value_{number + 1}")
            self._expressions.perform(assignment)
            code.set(resume, code.entry(following))
            if not last:
                code.jump(body)
                code.place(following)
        code.place(body)

        def close() -> None:
            code.jump_to(load(resume))
            code.place(done)

        self._open_loop(through.end, close)

    # Functions.

    @property
    def _function(self) -> Definition:
        assert self._code.scope.function
        return self._code.scope.function

    def _function_head(self, head: syntax.FunctionHead) -> None:
        code = self._code
        after = None if head.external else code.new_label("after_function")
        if after:
            code.jump(after)
        if head.entry:
            code.place(code.entry_label(self._function, head.entry.name))
        if head.value is None:
            self._after_function = after
            return
        self._expressions.return_(self._function, self._expressions.value(head.value).word)
        if after:
            code.place(after)

    # The pushdown list. Its first word counts the others.

    def _set_list(self, statement: syntax.SetList) -> None:
        code, expressions = self._code, self._expressions
        limit = expressions.integer(statement.limit) if statement.limit else values.MAGNITUDE
        code.set(code.cell("list_limit"), values.magnitude(limit) if statement.limit else limit)
        code.set(code.cell("list"), expressions.address(statement.vector))

    def _pushdown(self, statement: syntax.Pushdown) -> None:
        for item in self._expressions.leaves(statement.items):
            if not isinstance(item, syntax.Variable | syntax.Block):
                self._push(self._expressions.value(item).word)
                continue
            for address in self._expressions.words_of(item):
                if statement.saving:
                    self._push(load(address))
                else:
                    self._pop(address)

    def _push(self, word: Expr) -> None:
        code = self._code
        word, stack = code.let(word), code.let(load(code.cell("list")))
        count = code.let(apply(words.count_after_save, load(stack), load(code.cell("list_limit"))))
        code.set(stack, count)
        code.set(binary("-", stack, count), word)

    def _pop(self, address: Expr) -> None:
        code = self._code
        stack = code.let(load(code.cell("list")))
        count = code.let(apply(words.count_after_restore, load(stack)))
        code.set(stack, count)
        code.set(address, load(binary("-", binary("-", stack, count), 1)))

    # Storage.

    def _preset(self, symbol: Symbol) -> None:
        for offset, given, statement, repeat in symbol.presets:
            self._code.current, self._code.scope = statement, Scope(self._unit, None)
            constants = [self._constant_word(each) for each in given]
            self._code.preset_vector(symbol.address - offset, constants, repeat)

    def _constant_word(self, node: syntax.Node) -> int:
        if isinstance(node, syntax.Variable):
            tag = syntax.tag_of(node)
            assert tag
            return self._code.entry(
                self._code.label(self._unit.symbol(tag.name), tag.subscript)
            ).value
        word = self._expressions.value(node).word
        assert isinstance(word, Const | nodes.Entry)
        return word.value

    def _variables(self) -> list[nodes.Variable]:
        unit = self._unit
        dummies = [dummy for namesakes in unit.dummies.values() for dummy in namesakes]
        return [
            nodes.Variable(
                symbol.name,
                _KINDS.get(unit.mode_of(symbol.name), "word"),
                WORD,
                self._code.origin(symbol),
                symbol.size // symbol.element_words,
                stride=-symbol.element_words,
                first_subscript=0,
            )
            for symbol in (*unit.variables, *dummies)
            if symbol.real_uses and not symbol.labels and not symbol.name.endswith(".")
        ]
