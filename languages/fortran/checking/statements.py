"""Checks a unit's executable statements, and turns each into actions."""

from itertools import zip_longest

from ir.diagnostics import SourceError
from languages.fortran import checked, syntax
from languages.fortran.checked import Program, Step, Unit
from languages.fortran.checking import characters, masks, pairs
from languages.fortran.checking.blocks import Blocks
from languages.fortran.checking.calls import CallChecker
from languages.fortran.checking.constants import Constants
from languages.fortran.checking.declarations import implicit_type
from languages.fortran.checking.expressions import converted
from languages.fortran.checking.initial_values import Initialiser
from languages.fortran.checking.input_output import InputOutputChecker
from languages.fortran.checking.labels import Labels
from languages.fortran.checking.ordering import in_double
from languages.fortran.checking.parameters import evaluate_specifications
from languages.fortran.checking.service_routines import (
    call_service_routine,
    indicator_is_on,
    is_service_routine,
)
from languages.fortran.checking.site_routines import site_subroutine
from languages.fortran.symbols import Mention, Role, Symbol
from languages.fortran.syntax import Name, Statement
from languages.fortran.types import Type
from languages.proofreading.findings import AlreadyToldError, Findings

_NEVER_GOING_ON = (syntax.GoTo, syntax.AssignedGoTo, syntax.ArithmeticIf, syntax.Return)
_WITH_MODES = (syntax.Assignment, syntax.ArithmeticIf, syntax.Call)


def check_statements(
    unit: Unit, program: Program, constants: Constants, findings: Findings
) -> None:
    _Checker(unit, program, constants, findings).check()


class _Checker(CallChecker):
    def __init__(
        self, unit: Unit, program: Program, constants: Constants, findings: Findings
    ) -> None:
        super().__init__(unit, program, constants, findings)
        self._labels = Labels(unit, findings)
        self._input_output = InputOutputChecker(self, self._labels)
        self._entries = {id(entry.heading.statement): entry for entry in unit.entries}
        self._blocks = Blocks(self, self._labels)
        self._following: Statement | None = None
        self._running = False
        """Whether an executable statement has been seen, after which none defines a function."""

    def check(self) -> None:
        evaluate_specifications(self)
        Initialiser(self.unit, self.program, self._constants, self.findings).initialise()
        statements = self.unit.statements
        for statement, following in zip_longest(statements, statements[1:]):
            self.statement, self.actions, self.shadows = statement, [], {}
            self._following = following
            self.mode = statement.source.mode if isinstance(statement.body, _WITH_MODES) else ""
            try:
                self._statement(statement)
            except SourceError as error:
                self.findings.add(error.diagnostic)
                self._note_damage()
            except AlreadyToldError:
                self.findings.failed = True
                self._note_damage()
            self._close_loops(statement)
            self._blocks.previous = statement
        self._blocks.finish()
        self._labels.report_faults()
        self._warn_of_unreachable()

    def _note_damage(self) -> None:
        self.unit.unchecked.append(self.statement.squeezed.text)

    def _statement(self, statement: Statement) -> None:
        body, steps = statement.body, self.unit.steps
        if isinstance(body, syntax.Format) and statement.source.label is None:
            self.findings.warning(
                "this FORMAT has no label, so nothing can use it", statement.position()
            )
        elif entry := self._entries.get(id(statement)):
            if self._blocks.open:
                raise statement.error("an ENTRY cannot stand in the range of a DO")
            steps.append(Step(statement, [checked.Enter(entry), *self.unit.on_entry]))
        elif isinstance(body, syntax.DefineFile):
            self._input_output.define_files(body)
            steps.append(Step(statement, self.actions))
        elif isinstance(body, syntax.Assignment) and (head := self._function_head(body)):
            self._define_function(head, body.value)
            if statement.source.label:
                steps.append(Step(statement, [], statement.source.label, resumed=True))
        elif isinstance(body, syntax.Executable):
            self._running = True
            if self.unit.keyword == "BLOCKDATA" and not statement.is_end:
                raise statement.error("BLOCK DATA cannot have executable statements")
            self._executable(body)
            steps.append(Step(statement, self.actions, statement.source.label))

    def _executable(self, body: syntax.Executable) -> None:
        match body:
            case syntax.Assignment():
                self._assignment(body)
            case syntax.LogicalIf():
                self._logical_if(body)
            case syntax.Do():
                self._blocks.do(body)
            case syntax.Block():
                self._blocks.take(body)
            case syntax.Call():
                self._call(body)
            case syntax.Transfer():
                self._input_output.transfer(body, self._at_end(body))
            case syntax.Positioning():
                self._input_output.positioning(body)
            case syntax.Simple():
                self._simple(body)
            case _:
                action = self._jump(body)
                self.actions.append(action)

    def _at_end(self, body: syntax.Transfer) -> int | None:
        """A label for the AT END block that follows a READ."""
        after = self._following.body if self._following else None
        if isinstance(after, syntax.Block) and after.keyword == "ATEND" and body.reading:
            self._blocks.at_end = None if "END" in body.exits else self.unit.new_label()
        return self._blocks.at_end

    def _jump(self, body: syntax.Executable) -> checked.Action:
        match body:
            case syntax.GoTo(label):
                return checked.GoTo(*self._targets(label))
            case syntax.ComputedGoTo(labels, selector):
                jump = checked.ComputedGoTo(self._targets(*labels), self.integer(selector))
                if not self.program.dialect.checks_computed_go_to:
                    return jump
                self.actions.append(jump)
                return checked.Request("go_to_out_of_range", (jump.selector,))
            case syntax.ArithmeticIf(syntax.Constant("INDICATOR", indicator), labels):
                is_on = indicator_is_on(indicator, self.program.dialect)
                return self._either(is_on, *self._targets(*labels))
            case syntax.ArithmeticIf(node, (first, second)):
                yes, no = self._targets(first, second)
                test = self.value(node, Type.INTEGER_4)
                if not (test.type.is_logical or test.type.is_integer or test.type.is_real):
                    raise self.mistyped(node, test, "a logical value or a number")
                if not test.type.is_logical:
                    return checked.ArithmeticIf(test, (yes, no, yes))
                return self._either(test, yes, no)
            case syntax.ArithmeticIf(value, labels):
                targets = self._targets(*labels)
                tested = self.number(value, complex_too=self.mode == "I")
                if self.mode == "B" or _is_bool(value, tested):
                    # Its first bit is not in the accumulator's sign, so it is never negative.
                    return self._either(masks.is_zero(tested), *targets[1:])
                if tested.type.is_complex:
                    tested = converted(tested, Type.REAL_4)
                return checked.ArithmeticIf(tested, targets)
            case syntax.Assign(label, name):
                labelled = self._labels.defined.get(label.number)
                if labelled and isinstance(labelled.body, syntax.Format):
                    raise self.statement.error("ASSIGN is not provided for a FORMAT", label)
                (target,) = self._targets(label)
                return checked.Assign(target, self._label_variable(name, self.target(name)))
            case syntax.AssignedGoTo(name, labels):
                self._targets(*labels)
                return checked.AssignedGoTo(self._label_variable(name, self.value(name)))
        assert isinstance(body, syntax.Return)
        if body.selector is None:
            return self._return()
        if self.unit.keyword != "SUBROUTINE" and not self.unit.damage:
            raise self.statement.error("only a SUBROUTINE has numbered returns", body.selector)
        self.unit.has_alternate_returns = True
        return checked.Return(self.integer(body.selector))

    def _either(self, test: checked.Expression, yes: int, no: int) -> checked.Action:
        self.actions.append(checked.Conditional(test, [checked.GoTo(yes)]))
        return checked.GoTo(no)

    def _return(self) -> checked.Action:
        return checked.Return(None) if self.unit.entries else checked.Stop()

    def _targets(self, *labels: syntax.Label) -> tuple[int, ...]:
        return tuple([self._labels.target(self.statement, label) for label in labels])

    def _label_variable(self, name: Name, variable: checked.Expression) -> checked.Variable:
        if variable.type is not Type.INTEGER_4 or not isinstance(variable, checked.Variable):
            raise self.mistyped(name, variable, "a label or an INTEGER*4 variable")
        return variable

    def _simple(self, body: syntax.Simple) -> None:
        keyword, message = body
        if keyword == "PAUSE" or message not in (None, "0"):
            self.program.messages.append(f"{keyword} {message or ''}".rstrip())
            number = checked.Code(keyword, len(self.program.messages) - 1)
            self.actions.append(checked.Request("tell_operator", (number,)))
        if keyword == "STOP":
            self.actions.append(checked.Stop())
        elif keyword == "END":
            self.actions.append(self._return())

    def _assignment(self, body: syntax.Assignment) -> None:
        """Of several targets, each takes the value of the one on its right."""
        source = body.value
        for node in (body.target, *reversed(body.others)):
            target = self.destination(node)
            if isinstance(target, checked.Text):
                self.actions.append(characters.assignment(target, self.text(source)))
            elif wide := self.wide_type(target, node):
                whole = self.kept(converted(self._value_for(target, source), wide), "pair")
                self.actions += pairs.stored(target, whole, self._constants.target)
            else:
                self._blocks.warn_if_counting(target.symbol, node)
                self.actions.append(checked.Assignment(target, self._value_for(target, source)))
            source = node

    def _value_for(self, target: checked.Variable, node: syntax.Expression) -> checked.Expression:
        value = self.value(node, target.type)
        if target.type.is_logical and not value.type.is_logical:
            raise self.mistyped(node, value, "a logical value")
        if value.type.is_character:
            raise self.mistyped(node, value, "a number")
        if value.type.is_logical and not target.type.is_logical:
            raise self.mistyped(Name(target.symbol.name, 0), target, "a logical variable")
        if self.mode == "B":
            return masks.taken_as(target.type, value)
        if self.program.dialect.ordering and target.type is Type.REAL_8:
            return in_double(value)
        return value

    def _logical_if(self, body: syntax.LogicalIf) -> None:
        # The guarded statement comes first, so that its labels are noted whatever the condition.
        before, self.actions = self.actions, []
        self._executable(body.body)
        guarded, self.actions = self.actions, before
        condition = self.logical(body.condition)
        self.actions.append(checked.Conditional(condition, guarded))

    def _function_head(self, body: syntax.Assignment) -> syntax.Reference | None:
        head = body.target
        if self._running or body.others or not isinstance(head, syntax.Reference):
            return None
        symbol = self.unit.symbols.get(head.name.text)
        if symbol and (symbol.bounds or symbol.is_dummy or symbol.is_shared or symbol.is_given):
            return None
        if head.name.text in self.unit.damage or (symbol and symbol.role is not Role.VARIABLE):
            return None
        plain = all(isinstance(each, Name) for each in head.arguments)
        return head if plain and not (symbol and symbol.is_result) else None

    def _define_function(self, head: syntax.Reference, value: syntax.Expression) -> None:
        symbol = self.symbol(head.name)
        symbol.role = Role.STATEMENT_FUNCTION
        if self.program.dialect.has_f_names and symbol.name[3:].endswith("F"):
            symbol.type = Type.INTEGER_4 if symbol.name[0] == "X" else Type.REAL_4
        symbol.type = self.widened(symbol.type)
        for name in head.arguments:
            assert isinstance(name, Name)
            if name.text in self.shadows:
                raise self.statement.error(f"{name.text} stands twice in this list", name)
            # A dummy has the type of the unit's variable of that name, and nothing else of it.
            declared = self.unit.symbols.get(name.text)
            type_ = declared.type if declared else implicit_type(self.unit, name.text)
            self.shadows[name.text] = dummy = Symbol(name.text, self.widened(type_), symbol.name)
            self.unit.unnamed.append(dummy)
            if declared:
                declared.mentions.append(Mention(self.statement, name))
        if any(each.type.is_character for each in (symbol, *self.shadows.values())):
            raise self.statement.error("CHARACTER is not provided in a statement function", head)
        result = self.unit.temporary(symbol.name, symbol.type)
        where = Mention(self.statement, head.name)
        function = checked.Procedure(where, list(self.shadows.values()), result.symbol, None)
        try:
            function.value = self._value_for(result, value)
        finally:
            self.unit.functions[symbol.name] = function

    def _call(self, body: syntax.Call) -> None:
        name = body.name
        labels = self._targets(*(each for each in body.arguments if isinstance(each, syntax.Label)))
        arguments = [each for each in body.arguments if not isinstance(each, syntax.Label)]
        symbol = self.symbol(name)
        procedure = self.program.procedures.get(name.text)
        if not (procedure and procedure.unit is self.unit):
            self.as_procedure(symbol, name)
        is_own = symbol.is_dummy or procedure
        if not is_own and is_service_routine(name.text, self.program.dialect):
            call_service_routine(self, name, arguments)
            return
        given = self.arguments(arguments)
        has_site = not self.program.dialect.has_7090_library
        if has_site and not is_own and (actions := site_subroutine(name.text, given)):
            self.supplied(name)
            self.actions += actions
            return
        if not is_own:
            self.missing(name, f"the deck has no SUBROUTINE {name.text}")
        callee = symbol if symbol.is_dummy else procedure or symbol
        self.actions.append(self.call(name, callee, given, labels=labels))

    def _close_loops(self, statement: Statement) -> None:
        if (last := self._blocks.close_ranges(statement)) and _never_goes_on(statement.body):
            message = f"DO {last} ends at a statement that never goes on, so it cannot repeat"
            self.findings.warning(message, statement.position(), "end it at a CONTINUE")

    def _warn_of_unreachable(self) -> None:
        cut_off = False
        for statement in self.unit.statements:
            body, label = statement.body, statement.source.label
            if isinstance(body, syntax.Heading | syntax.Broken | syntax.Block):
                cut_off = False
            elif isinstance(body, syntax.Executable):
                # A STOP or RETURN before END is a habit, and a CONTINUE does nothing.
                idle = isinstance(body, syntax.Simple | syntax.Return)
                reached = label and self._labels.is_referred_to(label)
                if cut_off and not (idle or reached):
                    mend = "something should refer to its label" if label else "it may need a label"
                    self.findings.warning(
                        "this statement cannot be reached", statement.position(), mend
                    )
                cut_off = _never_goes_on(body)


def _is_bool(node: syntax.Expression, value: checked.Expression) -> bool:
    return isinstance(node, syntax.Reference) and node.name.text == "BOOL" and masks.is_mask(value)


def _never_goes_on(body: syntax.Body) -> bool:
    return isinstance(body, _NEVER_GOING_ON) or (
        isinstance(body, syntax.Simple) and body.keyword == "STOP"
    )
