"""Gives names their meanings and expressions their types, within one program unit."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from ir.diagnostics import Diagnostic, SourceError
from languages.fortran import checked, syntax
from languages.fortran.checked import Expression, Program, Unit, Variable
from languages.fortran.checking import characters, masks, pairs
from languages.fortran.checking.constants import Constants, integer
from languages.fortran.checking.declarations import mention
from languages.fortran.checking.linking import reading_of
from languages.fortran.checking.ordering import reordered
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Formula, Mention, Role, Symbol
from languages.fortran.syntax import Name
from languages.fortran.types import Type, common_type
from languages.proofreading.findings import AlreadyToldError, Findings

RELATIONS = (".LT.", ".LE.", ".EQ.", ".NE.", ".GT.", ".GE.")
CONNECTIVES = (".AND.", ".OR.", ".EQV.", ".NEQV.", ".XOR.")


class ExpressionChecker(ABC):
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
        self.mode = ""
        """FORTRAN II's B, D or I, where it bears on the expression in hand."""

    @contextmanager
    def ordinary(self, wanted: bool = True) -> Iterator[None]:
        """A card's mode does not reach its subscripts, or the variables that it passes."""
        mode, self.mode = self.mode, "" if wanted else self.mode
        try:
            yield
        finally:
            self.mode = mode

    def widened(self, type_: Type) -> Type:
        return pairs.WIDE_TYPES.get(self.mode, type_) if type_ is Type.REAL_4 else type_

    def wide_type(self, variable: Variable, node: syntax.Expression) -> Type | None:
        """What a real variable stands for on a D or I card."""
        wide = self.widened(variable.type)
        if wide is variable.type:
            return None
        if not variable.symbol.is_paired:
            message = f"{variable.symbol.name} needs {self.mode} in column 1 of its DIMENSION"
            raise self.statement.error(message, node)
        return wide

    def symbol(self, name: Name) -> Symbol:
        return self.shadows.get(name.text) or mention(self.unit, self.statement, name)

    def kept(self, value: Expression, name: str) -> Variable:
        """The value as it is now, in a temporary."""
        temporary = self.unit.temporary(name, value.type.in_register)
        self.actions.append(checked.Assignment(temporary, value))
        return temporary

    def value(self, node: syntax.Expression, meets: Type | None = None) -> Expression:
        match node:
            case Name(text) if text in self.unit.constants and text not in self.shadows:
                self.symbol(node)
                return self.unit.constants[text]
            case Name():
                return self._used(self.variable(node), node)
            case syntax.Substring(Name(text)) if (
                text in self.unit.symbols and self.unit.symbols[text].bounds
            ):
                raise self.statement.error(
                    "an array section is Fortran 90's, and is not provided", node
                )
            case syntax.Substring():
                return self._substring(node, self.text(node.parent))
            case syntax.Constant("TEXT") if meets and not meets.is_character:
                return self._constants.text_as(meets, node, self.statement)
            case syntax.Constant("TEXT", text) if meets or self.program.uses.has(
                Extension.CHARACTER
            ):
                return characters.literal(text)
            case syntax.Constant("INTEGER" | "REAL", text) if self.mode == "B":
                word = masks.octal(text, node, self.statement, self._constants.target.machine)
                return masks.taken_as(Type.REAL_4, integer(word))
            case syntax.Constant():
                return self._constants.typed(node, self.statement, long=self.mode == "D")
            case syntax.Unary() | syntax.Chain() if self.mode == "B":
                return self._boolean(node)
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
        value = self.value(node, Type.INTEGER_4)
        if not value.type.is_number or (value.type.is_complex and not complex_too):
            wanted = "a number" if complex_too else "an integer or a real"
            raise self.mistyped(node, value, wanted)
        return value

    def integer(self, node: syntax.Expression) -> Expression:
        value = self.value(node, Type.INTEGER_4)
        if not value.type.is_integer:
            raise self.mistyped(node, value, "an integer")
        return value

    def word(self, node: syntax.Expression) -> Expression:
        value = self.value(node, Type.INTEGER_4)
        if value.type.is_long or value.type.is_complex or value.type.is_character:
            raise self.mistyped(node, value, "a value of one word")
        return value

    def logical(self, node: syntax.Expression) -> Expression:
        value = self.value(node)
        if not value.type.is_logical:
            raise self.mistyped(node, value, "a logical value")
        return value

    def text(self, node: syntax.Expression) -> checked.Text:
        value = self.value(node, Type.CHARACTER)
        if not isinstance(value, checked.Text):
            raise self.mistyped(node, value, "a CHARACTER value")
        return value

    def uses(self, extension: Extension, node: syntax.Expression | None = None) -> None:
        if not self.program.uses.has(extension):
            self.program.uses.note(extension, self.statement.position(node))

    def mistyped(self, node: syntax.Expression, value: Expression, wanted: str) -> Exception:
        named = value.base if isinstance(value, checked.Text) else value
        symbol = named.symbol if isinstance(named, Variable) else None
        if self.unit.damage and not (symbol and symbol.is_typed):
            # The statement that could not be read may have given the type.
            return AlreadyToldError()
        what = symbol.name if symbol and not symbol.is_temporary else "this"
        return self.statement.error(f"{what} is {value.type}, and {wanted} is needed here", node)

    def variable(self, node: Name | syntax.Reference, *, whole: bool = False) -> Variable:
        """A scalar or an element; if `whole`, also an array."""
        name = node if isinstance(node, Name) else node.name
        if name.text == "*":
            raise self.statement.error("an asterisk cannot stand here", name)
        symbol = self.symbol(name)
        was_taken_for_function = symbol.role is Role.PROCEDURE and name.text in self.program.missing
        if symbol.role is not Role.VARIABLE and not (was_taken_for_function and node is not name):
            raise self._misused(name, f"{name.text} is {symbol.role.value}, not a variable")
        if isinstance(node, syntax.Reference):
            if not symbol.bounds:
                raise self.unknown(name, f"{name.text} is not an array", "give it a DIMENSION")
            return self._element(symbol, node)
        is_paired_scalar = symbol.is_paired and len(symbol.bounds) == 1
        if is_paired_scalar or (
            symbol.bounds and not whole and self.program.dialect.takes_array_for_first
        ):
            return Variable(symbol.type, symbol, (integer(1),) * len(symbol.bounds))
        if symbol.bounds and not whole:
            raise self.statement.error(f"{name.text} is an array, and needs subscripts here", name)
        return Variable(symbol.type, symbol)

    def target(self, node: Name | syntax.Reference, *, whole: bool = False) -> Variable:
        variable = self.variable(node, whole=whole)
        variable.symbol.is_given = variable.symbol.is_changed = True
        return variable

    def destination(
        self, node: syntax.Expression, *, whole: bool = False
    ) -> Variable | checked.Text:
        """A target, or its characters."""
        parent = node.parent if isinstance(node, syntax.Substring) else node
        if not isinstance(parent, Name | syntax.Reference):
            raise self.statement.error("a variable is needed here", node)
        variable = self.target(parent, whole=whole and parent is node)
        if not variable.type.is_character:
            if parent is not node:
                raise self.mistyped(node, variable, "a CHARACTER variable")
            return variable
        text = characters.whole(variable)
        return self._substring(node, text) if isinstance(node, syntax.Substring) else text

    def _substring(self, node: syntax.Substring, text: checked.Text) -> checked.Text:
        first, last = (self.integer(each) if each else None for each in (node.first, node.last))
        return characters.substring(self.unit, text, first, last)

    def whole_value(self, node: syntax.Expression) -> Expression:
        """A value, or an array named without subscripts."""
        if isinstance(node, Name) and node.text not in self.unit.constants:
            return self._used(self.variable(node, whole=True), node)
        return self.value(node)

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

    def _misused(self, name: Name, message: str) -> AlreadyToldError | SourceError:
        return (
            AlreadyToldError()
            if name.text in self.program.unknown
            else self.statement.error(message, name)
        )

    def _used(self, variable: Variable, name: Name) -> Expression:
        if variable.symbol.first_use is None:
            variable.symbol.first_use = Mention(self.statement, name)
        if self.mode and (wide := self.wide_type(variable, name)):
            return pairs.joined(variable, wide, self._constants.target)
        return characters.whole(variable) if variable.type.is_character else variable

    def _element(self, symbol: Symbol, node: syntax.Reference) -> Variable:
        given, rank = len(node.arguments), len(symbol.bounds) - symbol.is_paired
        if given != rank:
            message = f"{symbol.name} has {rank} dimension{'s' * (rank > 1)}, not {given}"
            note = Diagnostic("note", "it is declared here", symbol.mentions[0].position)
            if given > rank or not given or set(symbol.lowers) != {1}:
                self.findings.error(message, self.statement.position(node), note=note)
                raise AlreadyToldError
            message += "; the missing subscripts are taken for 1"
            self.findings.warning(message, self.statement.position(node), note=note)
        with self.ordinary():
            subscripts = [converted(self.number(each), Type.INTEGER_4) for each in node.arguments]
        if symbol.is_paired:
            subscripts += [integer(1)] * (rank + 1 - given)
        for at, lower in enumerate(symbol.lowers):
            if isinstance(lower, Formula) and lower in self.unit.formulas:
                terms = subscripts[at], self.unit.formulas[lower], integer(1)
                subscripts[at] = checked.Chain(Type.INTEGER_4, terms, ("-", "+"))
        return Variable(symbol.type, symbol, tuple(subscripts))

    def _boolean(self, node: syntax.Unary | syntax.Chain) -> Expression:
        """On a B card * is and, + is or, and - is not, of the whole term after it."""
        if isinstance(node, syntax.Chain):
            if odd := [each for each in node.operators if each.text not in masks.OPERATORS]:
                message = "a B card has only * and + between its operands"
                raise self.statement.error(message, odd[0])
            operator = masks.OPERATORS[node.operators[0].text]
            return masks.operation(operator, [*map(self.word, node.operands)])
        word = self.word(node.operand)
        return masks.operation("~", [word]) if node.operator == "-" else word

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
        if operators[0] == "//":
            return characters.joined(self.unit, [*map(self.text, node.operands)])
        operands = []
        type_ = Type.INTEGER_4
        dialect = self.program.dialect
        for each in node.operands:
            text_type = Type.INTEGER_4 if dialect.has_bytes else type_
            operands.append(operand := self.value(each, text_type))
            if not operand.type.is_number:
                raise self.mistyped(each, operand, "a number")
            type_ = common_type(type_, operand.type)
        self._doubt_difference(node)
        chain = checked.Chain(type_, tuple(operands), operators)
        if dialect.ordering and (type_.is_integer or self._constants.target.arithmetic != "ieee"):
            return reordered(chain, node, dialect.ordering, self.unit)
        return chain

    def _doubt_difference(self, node: syntax.Chain) -> None:
        """I-I is nearly always I-1 or I-J misread."""
        match node:
            case ((Name(first), Name(second) as name, *_), (("-", _), *_), *_) if first == second:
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
        if isinstance(left, checked.Text) and isinstance(right, checked.Text):
            return characters.comparison(operator, left, right)
        for each, value in ((first, left), (second, right)):
            if not value.type.is_number:
                raise self.mistyped(each, value, "a number")
            if value.type.is_complex and operator not in (".EQ.", ".NE."):
                raise self.mistyped(each, value, "an integer or a real")
        return checked.Chain(Type.LOGICAL_4, (left, right), (operator,))

    @abstractmethod
    def _function(self, symbol: Symbol, node: syntax.Reference) -> Expression: ...


def converted(value: Expression, type_: Type) -> Expression:
    if value.type.in_register is type_:
        return value
    return checked.Function(type_, "convert", (value,))
