"""Gives names their meanings and expressions their types, within one program unit."""

from collections.abc import Sequence

from ir.diagnostics import Diagnostic, SourceError
from languages.fortran import checked, syntax
from languages.fortran.checked import Expression, Procedure, Program, Unit, Variable
from languages.fortran.checking import library
from languages.fortran.checking.constants import Constants
from languages.fortran.checking.declarations import mention
from languages.fortran.checking.linking import reading_of
from languages.fortran.checking.site_routines import VARYING, site_function
from languages.fortran.symbols import Mention, Role, Symbol
from languages.fortran.syntax import Name
from languages.fortran.types import Type, common_type
from languages.proofreading.findings import AlreadyToldError, Findings

RELATIONS = (".LT.", ".LE.", ".EQ.", ".NE.", ".GT.", ".GE.")
CONNECTIVES = (".AND.", ".OR.")


class ExpressionChecker:
    def __init__(
        self, unit: Unit, program: Program, constants: Constants, findings: Findings
    ) -> None:
        self.unit = unit
        self.program = program
        self.findings = findings
        self._constants = constants
        self.statement = unit.statements[0]
        self.actions: list[checked.Action] = []
        """Those of the statement in hand, so far."""
        self.shadows: dict[str, Symbol] = {}
        """The dummies of the statement function being defined."""

    def symbol(self, name: Name) -> Symbol:
        return self.shadows.get(name.text) or mention(self.unit, self.statement, name)

    def temporary(self, name: str, type_: Type) -> Variable:
        symbol = Symbol(name, type_, self.unit.name)
        symbol.is_temporary = True
        self.unit.unnamed.append(symbol)
        return Variable(type_, symbol)

    def kept(self, value: Expression, name: str) -> Variable:
        """The value as it is now, in a temporary."""
        temporary = self.temporary(name, value.type.in_register)
        self.actions.append(checked.Assignment(temporary, value))
        return temporary

    def value(self, node: syntax.Expression, meets: Type | None = None) -> Expression:
        match node:
            case Name():
                return self._used(self.variable(node), node)
            case syntax.Constant("TEXT") if meets:
                return self._constants.text_as(meets, node, self.statement)
            case syntax.Constant():
                return self._constants.typed(node, self.statement)
            case syntax.Reference(name):
                symbol = self.symbol(name)
                if symbol.bounds:
                    return self._used(self._element(symbol, node), name)
                return self._function(symbol, node)
            case syntax.Unary():
                return self._unary(node)
            case syntax.Chain():
                return self._chain(node)

    def number(self, node: syntax.Expression, *, complex_too: bool = False) -> Expression:
        value = self.value(node)
        if value.type.is_logical or (value.type.is_complex and not complex_too):
            wanted = "a number" if complex_too else "an integer or a real"
            raise self.mistyped(node, value, wanted)
        return value

    def integer(self, node: syntax.Expression) -> Expression:
        value = self.value(node)
        if not value.type.is_integer:
            raise self.mistyped(node, value, "an integer")
        return value

    def logical(self, node: syntax.Expression) -> Expression:
        value = self.value(node)
        if not value.type.is_logical:
            raise self.mistyped(node, value, "a logical value")
        return value

    def mistyped(self, node: syntax.Expression, value: Expression, wanted: str) -> Exception:
        symbol = value.symbol if isinstance(value, Variable) else None
        if self.unit.damage and not (symbol and symbol.is_typed):
            # The statement that could not be read may have given the type.
            return AlreadyToldError()
        what = symbol.name if symbol and not symbol.is_temporary else "this"
        return self.statement.error(f"{what} is {value.type}, and {wanted} is needed here", node)

    def variable(self, node: Name | syntax.Reference, *, whole: bool = False) -> Variable:
        """A scalar or an element; if `whole`, also an array."""
        name = node if isinstance(node, Name) else node.name
        symbol = self.symbol(name)
        was_taken_for_function = symbol.role is Role.PROCEDURE and name.text in self.program.missing
        if symbol.role is not Role.VARIABLE and not (was_taken_for_function and node is not name):
            raise self._misused(name, f"{name.text} is {symbol.role.value}, not a variable")
        if isinstance(node, syntax.Reference):
            if not symbol.bounds:
                raise self.unknown(name, f"{name.text} is not an array", "give it a DIMENSION")
            return self._element(symbol, node)
        if symbol.bounds and not whole:
            raise self.statement.error(f"{name.text} is an array, and needs subscripts here", name)
        return Variable(symbol.type, symbol)

    def target(self, node: Name | syntax.Reference, *, whole: bool = False) -> Variable:
        variable = self.variable(node, whole=whole)
        variable.symbol.is_given = variable.symbol.is_changed = True
        return variable

    def whole_value(self, node: syntax.Expression) -> Expression:
        """A value, or an array named without subscripts."""
        if isinstance(node, Name):
            return self._used(self.variable(node, whole=True), node)
        return self.value(node)

    def call(
        self,
        name: Name,
        callee: Procedure | Symbol,
        arguments: Sequence[checked.Argument],
        result: Type | None = None,
        labels: tuple[int, ...] = (),
    ) -> checked.Call:
        if isinstance(callee, Procedure) and callee.unit is self.unit:
            message = f"{name.text} calls itself, and FORTRAN IV has no recursion"
            raise self.statement.error(message, name)
        action = checked.Call(callee, tuple(arguments), result, labels)
        self.unit.calls.append((action, Mention(self.statement, name)))
        return action

    def arguments(self, nodes: Sequence[syntax.Expression]) -> list[checked.Argument]:
        return [self._argument(node) for node in nodes]

    def supplied(self, name: Name) -> None:
        """Note the use of a routine of the site's library."""
        if name.text in VARYING and name.text not in self.program.supplied:
            message = f"{name.text} is not in the deck, so fanfold's is used; each site had its own"
            self.findings.note(message, self.statement.position(name))
        self.program.supplied.add(name.text)

    def as_procedure(self, symbol: Symbol, name: Name) -> None:
        """Settle that a name which is called stands for a subprogram."""
        holds_value = not symbol.is_dummy and (symbol.is_given or symbol.first_use)
        used = symbol.is_changed or symbol.is_shared or holds_value
        if symbol.role is Role.NAMELIST or symbol.bounds or (symbol.role is Role.VARIABLE and used):
            what = "an array" if symbol.bounds else symbol.role.value
            message = f"{name.text} is {what}, not a subprogram"
            raise self.unknown(name, message + " or an array" * (what == "a variable"))
        symbol.role = Role.PROCEDURE

    def unknown(self, name: Name, message: str, mend: str | None = None) -> AlreadyToldError:
        """Report a name that is no array or subprogram, once, with what it may have been."""
        program, text = self.program, name.text
        if text in program.unknown or text in program.damage:
            return AlreadyToldError()
        program.unknown.add(text)
        meant, note = reading_of(text, self.unit, program)
        if meant:
            mend = f"read {text} as {meant}"
            program.unknown.add(meant)
        self.findings.error(message, self.statement.position(name), mend, note)
        return AlreadyToldError()

    def missing(self, name: Name, message: str) -> None:
        """Note a subprogram that the deck lacks. The linker tells of it."""
        if name.text in self.program.unknown or name.text in self.program.damage:
            raise AlreadyToldError
        where = Mention(self.statement, name)
        self.program.missing.setdefault(name.text, (self.unit, where, message))

    def _misused(self, name: Name, message: str) -> AlreadyToldError | SourceError:
        return (
            AlreadyToldError()
            if name.text in self.program.unknown
            else self.statement.error(message, name)
        )

    def _used(self, variable: Variable, name: Name) -> Variable:
        if variable.symbol.first_use is None:
            variable.symbol.first_use = Mention(self.statement, name)
        return variable

    def _element(self, symbol: Symbol, node: syntax.Reference) -> Variable:
        given, rank = len(node.arguments), len(symbol.bounds)
        if given != rank:
            message = f"{symbol.name} has {rank} dimension{'s' * (rank > 1)}, not {given}"
            note = Diagnostic("note", "it is declared here", symbol.mentions[0].position)
            if given > rank:
                self.findings.error(message, self.statement.position(node), note=note)
                raise AlreadyToldError
            message += "; the missing subscripts are taken for 1"
            self.findings.warning(message, self.statement.position(node), note=note)
        subscripts = [converted(self.number(each), Type.INTEGER_4) for each in node.arguments]
        return Variable(symbol.type, symbol, tuple(subscripts))

    def _unary(self, node: syntax.Unary) -> Expression:
        operator, inner, _ = node
        if operator == ".NOT.":
            return checked.Function(Type.LOGICAL_4, "not", (self.logical(inner),))
        if (
            operator == "-"
            and isinstance(inner, syntax.Constant)
            and inner.form in ("INTEGER", "REAL")
        ):
            return self.value(inner._replace(text="-" + inner.text, at=node.at))
        operand = self.value(inner) if operator == "(" else self.number(inner, complex_too=True)
        if operator == "-":
            return checked.Function(operand.type.in_register, "neg", (operand,))
        # In parentheses a variable is only a value, and a subprogram cannot change it.
        is_variable = isinstance(operand, Variable)
        return checked.Function(operand.type, "convert", (operand,)) if is_variable else operand

    def _chain(self, node: syntax.Chain) -> Expression:
        operators = tuple([operator.text for operator in node.operators])
        if operators[0] in CONNECTIVES:
            return checked.Chain(Type.LOGICAL_4, tuple(map(self.logical, node.operands)), operators)
        if operators[0] in RELATIONS:
            return self._relation(node)
        operands = []
        type_ = Type.INTEGER_4
        for each in node.operands:
            operands.append(operand := self.value(each))
            if operand.type.is_logical:
                raise self.mistyped(each, operand, "a number")
            type_ = common_type(type_, operand.type)
        self._doubt_difference(node)
        return checked.Chain(type_, tuple(operands), operators)

    def _doubt_difference(self, node: syntax.Chain) -> None:
        """I-I is nearly always I-1 or I-J misread."""
        match node:
            case ((Name(first), Name(second) as name, *_), (("-", _), *_), _) if first == second:
                message = f"{first}-{first} is always zero"
                self.findings.warning(message, self.statement.position(name), "is a glyph misread?")

    def _relation(self, node: syntax.Chain) -> Expression:
        (first, second), operator = node.operands, node.operators[0].text
        if isinstance(first, syntax.Constant) and first.form == "TEXT":
            right = self.value(second)
            left = self.value(first, right.type)
        else:
            left = self.value(first)
            right = self.value(second, left.type)
        for each, value in ((first, left), (second, right)):
            if value.type.is_logical:
                raise self.mistyped(each, value, "a number")
            if value.type.is_complex and operator not in (".EQ.", ".NE."):
                raise self.mistyped(each, value, "an integer or a real")
        return checked.Chain(Type.LOGICAL_4, (left, right), (operator,))

    def _function(self, symbol: Symbol, node: syntax.Reference) -> Expression:
        name, arguments, _ = node
        if symbol.role is Role.STATEMENT_FUNCTION:
            return self._statement_function(node)
        procedure = self.program.procedures.get(name.text)
        supplied = library.functions().get(name.text)
        if procedure and supplied and not symbol.is_external:
            mine = procedure.result and len(procedure.dummies) == len(arguments)
            procedure = procedure if mine and procedure.unit is not self.unit else None
        if supplied and not (procedure or symbol.is_dummy):
            return self._library_function(supplied, node)
        if not (procedure and procedure.unit is self.unit):
            self.as_procedure(symbol, name)
        given = self.arguments(arguments)
        if procedure is None and not symbol.is_dummy:
            if value := site_function(name.text, symbol.type, given):
                self.supplied(name)
                return value
            self.missing(name, f"{name.text} is not an array, and the deck has no such FUNCTION")
        callee = symbol if symbol.is_dummy or procedure is None else procedure
        if isinstance(callee, Procedure) and callee.result is None:
            raise self.statement.error(f"{name.text} is a SUBROUTINE, and has no value", name)
        return checked.Invocation(symbol.type, self.call(name, callee, given, symbol.type))

    def _statement_function(self, node: syntax.Reference) -> Expression:
        name = node.name
        function = self.unit.functions.get(name.text)
        if function is None or function.result is None:
            raise self._misused(name, f"{name.text} is used in its own definition")
        if len(node.arguments) != len(function.dummies):
            message = f"{name.text} takes {len(function.dummies)} arguments"
            raise self.statement.error(message, name)
        arguments = []
        for each, dummy in zip(node.arguments, function.dummies, strict=True):
            value = self.value(each, dummy.type)
            if value.type.is_logical != dummy.type.is_logical:
                raise self.mistyped(each, value, str(dummy.type))
            arguments.append(checked.Function(dummy.type, "convert", (value,)))
        type_ = function.result.type
        return checked.Invocation(type_, checked.Call(function, tuple(arguments), type_))

    def _library_function(
        self, function: library.LibraryFunction, node: syntax.Reference
    ) -> Expression:
        name, wanted = node.name.text, function.argument
        symbol = self.unit.symbols[name]
        if not (symbol.is_given or symbol.first_use or symbol.is_result or symbol.is_shared):
            symbol.role = Role.PROCEDURE
        if not function.takes(len(node.arguments)):
            count = {0: "two or more arguments", 1: "one argument", 2: "two arguments"}
            raise self.statement.error(f"{name} takes {count[function.arity]}", node)
        arguments = []
        for each in node.arguments:
            value = self.value(each, wanted)
            pardoned = isinstance(value, checked.Constant) or checked.is_long_by_digits(value)
            pardoned &= value.type.family == wanted.family
            if value.type.in_register is not wanted and not pardoned:
                self._wrong_argument(name, function, each, value.type)
            arguments.append(converted(value, wanted))
        return checked.Function(function.result, function.action, tuple(arguments))

    def _wrong_argument(
        self, name: str, function: library.LibraryFunction, node: syntax.Expression, given: Type
    ) -> None:
        if self.unit.damage:
            raise AlreadyToldError
        other = library.namesake(function, given)
        message = f"{name} takes {function.argument}, and this is {given}"
        if given.family != function.argument.family:
            raise self.statement.error(message, node, other and f"use {other}")
        position = self.statement.position(node)
        self.findings.warning(f"{message}, so it is converted", position, other and f"use {other}")

    def _argument(self, node: syntax.Expression) -> checked.Argument:
        if isinstance(node, syntax.Constant) and node.form == "TEXT":
            return checked.Literal(node.text)
        symbol = self.unit.symbols.get(node.text) if isinstance(node, Name) else None
        is_procedure = symbol and symbol.role is Role.PROCEDURE and symbol.name not in self.shadows
        if isinstance(node, Name) and is_procedure:
            return self._procedure_argument(self.symbol(node), node)
        return self.whole_value(node)

    def _procedure_argument(self, symbol: Symbol, name: Name) -> checked.Argument:
        if symbol.is_dummy:
            return Variable(Type.INTEGER_4, symbol)
        procedure = self.program.procedures.get(name.text)
        if not procedure and name.text not in library.functions() and name.text != "EXIT":
            self.missing(name, f"the deck has no subprogram {name.text}")
        self.program.passed.setdefault(name.text, Mention(self.statement, name))
        return checked.ProcedureName(name.text)


def converted(value: Expression, type_: Type) -> Expression:
    if value.type.in_register is type_:
        return value
    return checked.Function(type_, "convert", (value,))
