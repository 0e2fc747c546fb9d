"""Checks references to functions and subroutines, and finds what each name stands for."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checked import Expression, Procedure, Variable
from languages.fortran.checking import characters, library, masks
from languages.fortran.checking.expressions import ExpressionChecker, converted
from languages.fortran.checking.later_functions import later_function
from languages.fortran.checking.pairs import WIDE_TYPES
from languages.fortran.checking.site_routines import VARYING, site_function
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Mention, Role, Symbol
from languages.fortran.syntax import Name
from languages.fortran.types import Type
from languages.proofreading.findings import AlreadyToldError


class CallChecker(ExpressionChecker):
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
        hidden = characters.hidden_arguments(callee, arguments)
        action = checked.Call(callee, tuple(arguments), result, labels, hidden)
        for each in arguments:
            if isinstance(each, checked.Text) and isinstance(each.base, Variable):
                each.base.symbol.is_given = each.base.symbol.is_changed = True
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

    def missing(self, name: Name, message: str) -> None:
        """Note a subprogram that the deck lacks. The linker tells of it."""
        if name.text in self.program.unknown or name.text in self.program.damage:
            raise AlreadyToldError
        where = Mention(self.statement, name)
        self.program.missing.setdefault(name.text, (self.unit, where, message))

    def _function(self, symbol: Symbol, node: syntax.Reference) -> Expression:
        name, arguments, _ = node
        if symbol.role is Role.STATEMENT_FUNCTION:
            return self._statement_function(node)
        dialect, dummy = self.program.dialect, self.unit.symbols.get(name.text.removesuffix("F"))
        may_be_passed = dialect.has_f_names and not (
            symbol.is_dummy or name.text in library.functions()
        )
        if may_be_passed and dummy and dummy.is_dummy and not dummy.bounds:
            # A library function that is passed is called with the F that it lost on the F card.
            symbol.role, symbol, name = Role.PROCEDURE, dummy, Name(dummy.name, name.at)
        procedure = self.program.procedures.get(name.text)
        supplied = library.functions().get(name.text)
        is_mask = dialect.has_7090_library and name.text in masks.FUNCTIONS
        if is_mask and not (procedure or symbol.is_dummy):
            self.as_procedure(symbol, name)
            return self._mask_function(node)
        if procedure and supplied and not symbol.is_external:
            mine = procedure.result and len(procedure.dummies) == len(arguments)
            procedure = procedure if mine and procedure.unit is not self.unit else None
        if supplied and not (procedure or symbol.is_dummy):
            return self._library_function(supplied, node)
        if not (procedure and procedure.unit is self.unit):
            self.as_procedure(symbol, name)
        given = self.arguments(arguments)
        if procedure is None and not symbol.is_dummy:
            if value := later_function(self.unit, name.text, given):
                self.uses(Extension.GENERICS, name)
                self.program.supplied.add(name.text)
                return value
            if name.text == "EOF" and self.program.tests_for_end and len(given) == 1:
                request = checked.Request("met_end_of_file", (self.integer(arguments[0]),))
                return converted(checked.Answer(Type.INTEGER_4, request), symbol.type.in_register)
            value = site_function(name.text, symbol.type, given)
            if value and not dialect.has_7090_library:
                self.supplied(name)
                return value
            self.missing(name, f"{name.text} is not an array, and the deck has no such FUNCTION")
        callee = symbol if symbol.is_dummy or procedure is None else procedure
        if isinstance(callee, Procedure) and callee.result is None:
            raise self.statement.error(f"{name.text} is a SUBROUTINE, and has no value", name)
        gives = (
            callee.result.type if isinstance(callee, Procedure) and callee.result else symbol.type
        )
        if gives.is_character != symbol.type.is_character:
            raise self.statement.error(f"{name.text} is {gives}, and is {symbol.type} here", name)
        if not gives.is_character:
            # FORTRAN II cannot declare that a function is double or complex.
            type_ = gives if dialect.has_mode_cards else symbol.type
            type_ = self.widened(type_) if symbol.is_dummy else type_
            return checked.Invocation(type_, self.call(name, callee, given, type_))
        result, call = (
            characters.scratch(self.unit, name.text, symbol.width),
            self.call(name, callee, given),
        )
        call = call._replace(hidden=(*call.hidden, result, result.length))
        return result._replace(start=checked.After(Type.INTEGER_4, [call], result.start))

    def _mask_function(self, node: syntax.Reference) -> Expression:
        operator, count = masks.FUNCTIONS[node.name.text]
        if len(node.arguments) != count:
            message = f"{node.name.text} takes {count} argument{'s' * (count > 1)}"
            raise self.statement.error(message, node)
        return masks.operation(operator, [*map(self.word, node.arguments)])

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
            if value.type.is_logical != dummy.type.is_logical or value.type.is_character:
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
        values = [self.value(each, wanted) for each in node.arguments]
        if self.widened(wanted) is not wanted:
            return self._wide_function(function, node, values)
        if generic := self._generic(node.name, function, values):
            return generic
        if not function.takes(len(node.arguments)):
            count = {0: "two or more arguments", 1: "one argument", 2: "two arguments"}
            raise self.statement.error(f"{name} takes {count[function.arity]}", node)
        arguments = []
        for each, value in zip(node.arguments, values, strict=True):
            pardoned = isinstance(value, checked.Constant) or checked.is_long_by_digits(value)
            pardoned &= value.type.family == wanted.family
            if value.type.in_register is not wanted and not pardoned:
                self._wrong_argument(name, function, each, value.type)
            arguments.append(converted(value, wanted))
        return checked.Function(function.result, function.action, tuple(arguments))

    def _wide_function(
        self, function: library.LibraryFunction, node: syntax.Reference, values: list[Expression]
    ) -> Expression:
        """On a D or I card a function's name stands for its double or complex namesake."""
        wide = self.widened(function.argument)
        other = library.functions().get(library.namesake(function, wide) or "")
        if not (other and other.takes(len(values)) and all(v.type.is_number for v in values)):
            message = f"{node.name.text} is not provided for these arguments on this card"
            raise self.statement.error(message, node)
        arguments = tuple(converted(each, wide) for each in values)
        return checked.Function(other.result, other.action, arguments)

    def _generic(
        self, name: Name, function: library.LibraryFunction, values: Sequence[Expression]
    ) -> Expression | None:
        """Without generics, an argument that is only of the wrong length is converted."""
        is_generic = self.program.uses.has(Extension.GENERICS)
        wanted = function.argument
        if function.takes(len(values)) and all(
            each.type is wanted if is_generic else each.type.family == wanted.family
            for each in values
        ):
            return None
        value = later_function(self.unit, name.text, values)
        if value and not self.unit.damage:
            self.uses(Extension.GENERICS, name)
        return value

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
        if self.mode in WIDE_TYPES and not self._is_variable(node):
            value = self.value(node)
            return converted(value, self.widened(value.type.in_register))
        with self.ordinary(self._is_variable(node)):
            return self.whole_value(node)

    def _is_variable(self, node: syntax.Expression) -> bool:
        array = (
            self.unit.symbols.get(node.name.text) if isinstance(node, syntax.Reference) else None
        )
        return isinstance(node, Name) or bool(array and array.bounds)

    def _procedure_argument(self, symbol: Symbol, name: Name) -> checked.Argument:
        if symbol.is_dummy:
            return Variable(Type.INTEGER_4, symbol)
        procedure = self.program.procedures.get(name.text)
        if not procedure and self.program.dialect.has_f_names and name.text == "LOG":
            name = name._replace(text="LOGF")
        if not procedure and name.text not in library.functions() and name.text != "EXIT":
            self.missing(name, f"the deck has no subprogram {name.text}")
        self.program.passed.setdefault(name.text, Mention(self.statement, name))
        return checked.ProcedureName(name.text)
