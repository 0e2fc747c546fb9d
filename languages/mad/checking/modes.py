"""Checks the modes in each statement, and that its names mean something."""

from collections.abc import Iterable

from ir.diagnostics import SourceError
from languages.mad import library, operators, slip, syntax
from languages.mad.checked import Callee, Definition, Scope, Symbol, Unit
from languages.mad.syntax import Node, Variable
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import probably_meant, rereadings
from runtime.ibm704.characters import first_uncodable
from runtime.ibm704.formats import LINE_WIDTH
from runtime.ibm704.words import MAGNITUDE, Mode

NUMERIC = (Mode.FLOATING_POINT, Mode.INTEGER)

Known = Mode | None
"""None where an earlier fault leaves the mode in doubt. That passes every test."""


def takes_target_mode(value: Node) -> bool:
    """A call through a variable has no mode of its own, and its value is stored as it is."""
    return isinstance(value, syntax.Call) and isinstance(value.function, Variable)


class Checker:
    def __init__(self, unit: Unit, findings: Findings, perhaps_defined: set[str]) -> None:
        """`perhaps_defined` has the names in all the job's declarations that did not parse.

        It gains those of the functions that are reported missing.
        """
        self._unit = unit
        self._findings = findings
        self._perhaps_defined = perhaps_defined
        self._statement = unit.statements[0]
        self._scope = Scope(unit, None)
        self._reported = unit.reported
        self._normal_mode_is_lost = any("NORMALM" in text for text in unit.unparsed)

    def check(self) -> None:
        for statement, scope in zip(self._unit.statements, self._unit.scopes, strict=True):
            self._statement, self._scope = statement, scope
            if not statement.source.damaged:
                with self._findings.recovering():
                    self._body(statement.body)

    def _error(
        self, message: str, node: Node | syntax.Step, mend: str | None = None
    ) -> SourceError:
        return SourceError(message, self._statement.position(node), mend)

    def _is_doubtful(self, name: str) -> bool:
        """Whether a fault in this name has been reported, or may lie in an unparsed statement."""
        lost = self._normal_mode_is_lost or name.rstrip(".") in self._unit.perhaps_declared
        return lost or name in self._reported

    def _undefined(
        self, message: str, node: Variable | syntax.Function, like: Iterable[str]
    ) -> None:
        """Reports a name once. If a lookalike is defined but unused, the damage may be there."""
        if self._is_doubtful(node.name):
            return
        meant = probably_meant(node.name, set(like))
        self._reported.add(node.name)
        mend = meant and f"read {node.name} as {meant}"
        other = self._unit.symbols.get(meant or "")
        if other:
            self._unit.garbled_names.add(other.name)
        if other and len(other.real_uses) <= len(other.presets) and (other.labels or other.uses):
            labelled = next(iter(other.labels.values()), None)
            position = labelled.source.label_position() if labelled else other.uses[0].position
            own = self._unit.symbols.get(node.name)
            idle, misread = f"{meant} is never used", f"read {meant} as {node.name}"
            if own and len(own.uses) > 1:
                self._findings.error(f"{idle}, and {message}", position, misread)
                return
            mend = f"read {node.name} as {meant}, or {meant} on card {position.card.number} as it"
            self._findings.note(f"{idle}, and looks like {node.name}", position, misread)
        self._findings.error(message, self._statement.position(node), mend)

    # Statements.

    def _body(self, body: syntax.Body) -> None:
        match body:
            case syntax.Assignment() | syntax.Call() | syntax.Loop():
                self._action(body)
            case syntax.Whenever(condition, then):
                self._condition(condition)
                self._body(then)
            case syntax.Branch(_, condition) if condition:
                self._condition(condition)
            case syntax.Transfer(Variable() as label):
                self._label(label)
            case syntax.Transfer(target):
                self._require(target, (Mode.STATEMENT_LABEL,), "the place to go to")
            case syntax.Through(end, loop):
                self._placed_label(end)
                self._loop_head(loop)
            case syntax.ThroughValues(end, assignments):
                self._placed_label(end)
                for assignment in assignments:
                    self._assignment(assignment)
            case syntax.Return(value) | syntax.FunctionHead(value=value) if value:
                self._returned(value)
            case syntax.SetList(vector, limit):
                self._mode(vector)
                if limit:
                    self._require(limit, NUMERIC, "the limit")
            case syntax.VectorValues(vector, _, values):
                self._presets(vector, values)
            case _:
                self._input_output(body)

    def _input_output(self, body: syntax.Body) -> None:
        match body:
            case syntax.InputOutput(_, reading, tape, format_, items):
                if tape:
                    self._require(tape, NUMERIC, "a tape number")
                if format_:
                    self._format(format_)
                self._list(items, storing=reading)
            case syntax.PrintResults(_, items):
                self._list(items, storing=False)
            case syntax.Pushdown(saving, items):
                self._list(items, storing=not saving)
            case syntax.TapeMotion(_, tape, label):
                self._require(tape, NUMERIC, "a tape number")
                if label:
                    self._label(label)
            case syntax.PrintComment(text) if len(text.text.rstrip(" ")) > LINE_WIDTH:
                raise self._error(f"a line has {LINE_WIDTH} characters at most", text)

    def _action(self, action: Node) -> None:
        match action:
            case syntax.Assignment():
                self._assignment(action)
            case syntax.Call():
                self._call(action)
            case syntax.Loop():
                self._loop_head(action)
                for each in action.body:
                    self._action(each)
            case _:
                raise self._error("an assignment, a call or an iteration must stand here", action)

    def _assignment(self, assignment: syntax.Assignment) -> None:
        target, value = self._mode(assignment.target), self._mode(assignment.value)
        if target is None or value is None or takes_target_mode(assignment.value):
            return
        if target != value and not (target in NUMERIC and value in NUMERIC):
            name = assignment.target.name
            if value == Mode.STATEMENT_LABEL and self._is_placed(assignment.value):
                raise self._wrong_mode(assignment.value, value, f"{name} is of {target.title} mode")
            if target in NUMERIC:
                self._reported.add(name)
            mend = f"declare {value.title.upper()} {name}" if target in NUMERIC else None
            what = (
                "a statement label"
                if self._is_placed(assignment.target)
                else f"of {target.title} mode"
            )
            message = f"{name} is {what}, and cannot take a value of {value.title} mode"
            raise self._error(message, assignment.target, mend)

    def _loop_head(self, loop: syntax.Loop) -> None:
        self._require(loop.start.target, NUMERIC, "a loop's variable")
        self._assignment(loop.start)
        self._require(loop.step, NUMERIC, "a loop's step")
        self._condition(loop.until)

    def _condition(self, condition: Node) -> None:
        self._require(condition, (Mode.BOOLEAN,), "a condition")

    def _is_placed(self, node: Node) -> bool:
        return isinstance(node, Variable) and bool(self._scope.symbol(node.name).labels)

    def _label(self, label: Variable) -> None:
        """A dummy needs no declaration to be transferred to."""
        symbol = self._scope.symbol(label.name)
        if not symbol.dummy_of and self._unit.mode_of(label.name) != Mode.STATEMENT_LABEL:
            self._no_such_label(label)
            return
        self._mode(label)
        tag = syntax.tag_of(label)
        if tag and symbol.labels and not symbol.is_changed and tag.subscript not in symbol.labels:
            raise self._error(f"no statement has the label {tag}", label)

    def _placed_label(self, label: Variable) -> None:
        tag = syntax.tag_of(label)
        if tag and tag.subscript not in self._unit.symbol(tag.name).labels:
            self._no_such_label(label)

    def _no_such_label(self, label: Variable) -> None:
        labels = (each.name for each in self._unit.symbols.values() if each.labels)
        self._undefined(
            f"no statement has the label {syntax.tag_of(label) or label.name}", label, labels
        )

    def _returned(self, value: Node) -> None:
        mode = self._mode(value)
        zero = isinstance(value, syntax.Constant) and not value.word & MAGNITUDE
        if self._scope.function and mode is not None and not zero:
            self._scope.function.value_modes.add(mode)

    def _presets(self, vector: Variable, values: Iterable[Node]) -> None:
        for value in values:
            if isinstance(value, syntax.String):
                self._characters(value)
            elif isinstance(value, syntax.Pair):
                self._presets(vector, (value.first, value.second))
            elif isinstance(value, Variable):
                self._placed_label(value)
            elif isinstance(value, syntax.Function):
                if self._mode(value) is None:
                    self._reported.add(vector.name)
                if isinstance(self._scope.callee(value.name), Symbol):
                    raise self._error("a dummy or variable cannot be a preset value", value)

    def _format(self, format_: Node) -> None:
        if isinstance(format_, syntax.String):
            self._characters(format_)
        elif not isinstance(format_, Variable):
            raise self._error("a format must be a variable or a string", format_)
        else:
            symbol = self._scope.symbol(format_.name)
            given = symbol.dummy_of or symbol.is_shared or self._unit.reads_data
            if not (given or symbol.is_changed or any(use.role == "passed" for use in symbol.uses)):
                formats = (each.name for each in self._unit.symbols.values() if each.presets)
                self._undefined(f"the format {symbol.name} is given nowhere", format_, formats)
            self._mode(format_)

    def _list(self, items: Iterable[Node], *, storing: bool) -> None:
        for item in items:
            if isinstance(item, syntax.Loop):
                self._loop_head(item)
                self._list(item.body, storing=storing)
            elif isinstance(item, syntax.Block):
                self._block(item)
            elif storing and not isinstance(item, Variable):
                raise self._error("only variables and blocks can be given values here", item)
            else:
                self._mode(item)

    def _block(self, block: syntax.Block) -> None:
        first, last = block.first, block.last
        if not (isinstance(first, Variable) and isinstance(last, Variable)):
            raise self._error("a block runs from one element of an array to another", block)
        self._mode(first)
        self._mode(last)
        if first.name != last.name and not self._reported & {first.name, last.name}:
            message = f"this block begins in {first.name} but ends in {last.name}"
            self._findings.warning(message, self._statement.position(last))

    # Expressions.

    def _wrong_mode(self, node: Node, mode: Mode, complaint: str) -> SourceError:
        if not isinstance(node, Variable):
            return self._error(f"{complaint}, but this is of {mode.title} mode", node)
        self._reported.add(node.name)
        what = "a statement label" if self._is_placed(node) else f"of {mode.title} mode"
        return self._error(f"{complaint}, but {node.name} is {what}", node)

    def _require(self, node: Node, modes: tuple[Mode, ...], what: str) -> Known:
        return self._allow(node, self._mode(node), modes, what)

    def _allow(self, node: Node, mode: Known, modes: tuple[Mode, ...], what: str) -> Known:
        if mode is not None and mode not in modes:
            if Mode.BOOLEAN in modes and self._declares_as_test(node):
                return Mode.BOOLEAN
            wanted = "a number" if modes is NUMERIC else f"of {modes[0].title} mode"
            raise self._wrong_mode(node, mode, f"{what} must be {wanted}")
        return mode

    def _declares_as_test(self, call: Node) -> bool:
        """Later translators of MAD need no declaration for a function that gives only truths."""
        if not (isinstance(call, syntax.Call) and isinstance(call.function, syntax.Function)):
            return False
        name = call.function.name
        callee, symbol = self._scope.callee(name), self._unit.symbol(name)
        values = callee.values if isinstance(callee, Definition) else ()
        if symbol.mode not in (None, Mode.BOOLEAN) or not values or not all(map(_is_truth, values)):
            return False
        if symbol.mode is None:
            symbol.mode = Mode.BOOLEAN
            message = f"{name} is taken for Boolean, though the compiler would have refused it"
            position = self._statement.position(call.function)
            self._findings.warning(message, position, f"declare BOOLEAN {name}")
        return True

    def _mode(self, node: Node) -> Known:
        match node:
            case Variable():
                return self._variable(node)
            case syntax.Constant():
                return node.mode
            case syntax.Chain():
                return self._chain(node)
            case syntax.Unary(_, operator, operand):
                return self._require(
                    operand, _operand_modes(operator), f"the operand of {operator}"
                )
            case syntax.Call():
                return self._call(node)
            case syntax.String(_, text):
                self._characters(node)
                if len(text) > 6:
                    raise self._error("a string in an expression has six characters at most", node)
                return Mode.INTEGER
            case syntax.Function():
                return self._function_name(node)
            case syntax.Accumulation(_, variable, start, loop):
                if start:
                    self._assignment(start)
                self._action(loop)
                return self._mode(variable)
        kinds = {
            syntax.Block: "a block",
            syntax.Loop: "an iteration",
            syntax.Assignment: "an assignment",
        }
        raise self._error(f"{kinds[type(node)]} cannot stand where a value is needed", node)

    def _characters(self, string: syntax.String) -> None:
        index = first_uncodable(string.text)
        if index is not None:
            position = self._statement.source.position(string.at + 1 + index)
            raise SourceError(f"the machine has no code for {string.text[index]}", position)

    def _variable(self, variable: Variable) -> Known:
        symbol = self._scope.symbol(variable.name)
        if variable.subscripts:
            self._subscripted(symbol, variable)
        return None if self._is_doubtful(symbol.name) else self._unit.mode_of(symbol.name)

    def _subscripted(self, symbol: Symbol, element: Variable) -> None:
        for subscript in element.subscripts:
            self._require(subscript, NUMERIC, "a subscript")
        name = symbol.name
        if symbol.dummy_of or self._is_doubtful(name):
            return
        zero = syntax.tag_of(element) == syntax.Tag(name)
        if symbol.last is None and not (symbol.is_shared or symbol.labels or zero):
            if self._scope.callee(name + "."):
                self._reported.add(name)
                raise self._error(f"{name} is not an array", element, f"the function is {name}.")
            arrays = (each.name for each in self._unit.symbols.values() if each.last is not None)
            self._undefined(f"{name} has a subscript but is not dimensioned", element, arrays)
        elif len(element.subscripts) > 1 and not symbol.dimension_vector:
            self._reported.add(name)
            mend = f"declare it as {name}(size, vector) or {name}(rows*columns)"
            raise self._error(
                f"{name} has several subscripts but no dimension vector", element, mend
            )

    def _chain(self, chain: syntax.Chain) -> Known:
        operator = chain.steps[0].operator
        operands = [chain.first, *(step.operand for step in chain.steps)]
        modes = [self._mode(operand) for operand in operands]
        names = (Mode.FUNCTION_NAME, Mode.STATEMENT_LABEL)
        if operator in (".E.", ".NE.") and modes[0] == modes[1] and modes[0] in names:
            return Mode.BOOLEAN
        for operand, mode, step in zip(
            operands, modes, (chain.steps[0], *chain.steps), strict=True
        ):
            self._allow(operand, mode, _operand_modes(operator), f"an operand of {step.operator}")
        if operator in operators.ARITHMETIC:
            if Mode.FLOATING_POINT in modes:
                return Mode.FLOATING_POINT
            return None if None in modes else Mode.INTEGER
        return Mode.INTEGER if operator in operators.BITWISE else Mode.BOOLEAN

    def _function_name(self, function: syntax.Function) -> Known:
        """An unknown one with no arguments may be a number whose first digit is misread."""
        number = next((t for _, t in rereadings(function.name) if t[:-1].isdigit()), None)
        if number and self._scope.callee(function.name) is None and not self._lists_functions():
            message = f"{function.name} is neither a number nor a known function"
            self._findings.error(
                message, self._statement.position(function), f"read it as {number}"
            )
            return None
        callee = self._callee(function)
        if callee in library.WITH_LISTS:
            raise self._error(f"{function.name} takes a list, and cannot be passed on", function)
        return Mode.FUNCTION_NAME

    def _lists_functions(self) -> bool:
        body = self._statement.body
        values = body.values if isinstance(body, syntax.VectorValues) else ()
        return len(values) > 2 and all(isinstance(each, syntax.Function) for each in values)

    def _callee(self, function: syntax.Function) -> Callee:
        callee = self._scope.callee(function.name)
        if callee is None and function.name.rstrip(".") not in self._perhaps_defined:
            self._perhaps_defined.add(function.name.rstrip("."))
            message = f"{function.name} is neither in the deck nor in the library"
            mend = self._mend_for_missing(function.name)
            self._findings.warning(message, self._statement.position(function), mend)
        return callee

    def _mend_for_missing(self, name: str) -> str:
        """A library has many names that are near by chance, so only a misreading counts there."""
        unit = self._unit
        if name in slip.ARGUMENT_COUNTS:
            return "it is one of SLIP's or CTSS's, which --dialect ctss has"
        meant = probably_meant(name, {*unit.internals, *unit.externals})
        meant = meant or next((text for _, text in rereadings(name) if text in unit.library), None)
        return (
            f"read {name} as {meant}" if meant else "give its file too, or a call will be a fault"
        )

    def _call(self, call: syntax.Call) -> Known:
        if isinstance(call.function, Variable):
            self._require(call.function, (Mode.FUNCTION_NAME,), "what is called")
            callee, name = None, call.function.name + "."
        else:
            callee, name = self._callee(call.function), call.function.name
        if callee == "SETDIM.":
            self._setdim(call)
        elif callee in library.WITH_LISTS:
            if callee == "SPRAY." and call.arguments:
                self._mode(call.arguments[0])
            self._list(call.arguments[callee == "SPRAY." :], storing=True)
        else:
            judge = self._mode if callee in library.FUNCTIONS else self._argument
            modes = [judge(argument) for argument in call.arguments]
            if isinstance(callee, str):
                self._library_arguments(call, callee, modes)
        return None if self._is_doubtful(name) else self._unit.mode_of(name)

    def _argument(self, argument: Node) -> Known:
        """A function is given the start of a block. CTSS's programs end one with a count."""
        if isinstance(argument, syntax.Block) and isinstance(argument.first, Variable):
            self._mode(argument.last)
            return self._mode(argument.first)
        return self._mode(argument)

    def _library_arguments(self, call: syntax.Call, name: str, modes: list[Known]) -> None:
        fewest, wanted, _ = library.signature(name)
        too_many = len(modes) > len(wanted) and name not in slip.ARGUMENT_COUNTS
        if len(modes) < fewest or too_many:
            count = f"{fewest} argument{'' if fewest == 1 else 's'}"
            raise self._error(f"{name} takes {count}", call.function)
        for argument, mode, want in zip(call.arguments, modes, wanted, strict=False):
            if isinstance(argument, syntax.Constant) and not argument.word:
                continue
            if want == Mode.STATEMENT_LABEL and isinstance(argument, Variable):
                self._label(argument)
            elif want == Mode.STATEMENT_LABEL:
                self._allow(argument, mode, (want,), f"this argument of {name}")
            elif want is not None and mode not in (None, want):
                message = f"{name} takes this as {want.title}, but it is not, and is not converted"
                mend = "add 0. to it" if want == Mode.FLOATING_POINT else None
                self._findings.warning(message, self._statement.position(argument), mend)

    def _setdim(self, call: syntax.Call) -> None:
        array = call.arguments[0] if len(call.arguments) > 2 else None
        if not isinstance(array, Variable) or array.subscripts:
            raise self._error(
                "SETDIM. takes an array and the range of each subscript", call.function
            )
        symbol = self._scope.symbol(array.name)
        if not (symbol.dimension_vector or symbol.dummy_of or self._is_doubtful(array.name)):
            raise self._error(f"{array.name} has no dimension vector to set", array)
        for extent in call.arguments[1:]:
            for bound in (
                (extent.first, extent.last) if isinstance(extent, syntax.Block) else (extent,)
            ):
                self._require(bound, NUMERIC, "a subscript's range")


def _is_truth(node: Node) -> bool:
    match node:
        case syntax.Chain(steps=(syntax.Step(operator=operator), *_)):
            return operator not in operators.ARITHMETIC | operators.BITWISE
        case syntax.Unary(operator=operator):
            return operator == ".NOT."
    return isinstance(node, syntax.Constant) and node.mode == Mode.BOOLEAN


def _operand_modes(operator: str) -> tuple[Mode, ...]:
    if operator in operators.LOGICAL or operator == ".NOT.":
        return (Mode.BOOLEAN,)
    return (Mode.INTEGER,) if operator in operators.BITWISE or operator == ".N." else NUMERIC
