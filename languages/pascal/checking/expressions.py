"""Checks variables, expressions and calls."""

from collections.abc import Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import constants, operators
from languages.pascal.checking.closures import UnlistedCalls, congruent
from languages.pascal.checking.denoters import target_of
from languages.pascal.checking.scopes import Context, StandardFunction, parts, token_at
from languages.pascal.syntax import Node, end_token
from languages.pascal.types import (
    BOOLEAN,
    Array,
    File,
    Ordinal,
    Pointer,
    Real,
    Record,
    Set,
    Type,
    compatible,
    has_files,
    interchangeable,
    is_integer,
    is_string,
)

_SELECTORS = ("element", "field", "referent")


class Expressions:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.error = context.findings.fault
        self.unlisted_calls = UnlistedCalls()

    def value(self, node: Node) -> checked.Expression:
        match node.data, parts(node):
            case "name" | "literal", [token]:
                return self._storable(self.written(node), token)
            case "sum" | "term" | "chain", [first, *rest]:
                result = self.value(first)
                for operator, operand in zip(rest[::2], rest[1::2], strict=True):
                    result = operators.binary(self.context, operator, result, self.value(operand))
                return result
            case "prefixed", [operator, operand]:
                return operators.prefixed(self.context, operator, self.value(operand))
            case "parenthesised", [inner]:
                while inner.data == "parenthesised":
                    inner = parts(inner)[0]
                return self.value(inner)
            case "function_call", [name, arguments]:
                return self._function_call(name, parts(arguments))
            case "set_constructor", [_, *members]:
                return self._set(members)
            case "address", [sign, variable]:
                self.context.require_machine("the address of a variable", sign)
                pointer = Pointer("an address", self.context.target.pointer.size)
                return checked.Address(pointer, self.target(variable))
            case "formatted", [_, width, _]:
                raise self.error("only write and writeln take a field width", width)
        return self.access(node, only_read=True)

    def written(self, node: Node) -> checked.Expression:
        """As `value`, for an item of `write`, where a string is not bound to Latin-1."""
        if node.data == "literal":
            return constants.literal(self.context, token_at(node, 0))
        return self._named_value(token_at(node, 0)) if node.data == "name" else self.value(node)

    def typed(self, node: Node, type: Type, role: str) -> checked.Expression:
        return self.converted(self.value(node), type, role, node)

    def condition(self, node: Node) -> checked.Expression:
        return self.typed(node, BOOLEAN, "a condition")

    def ordinal(self, node: Node, role: str) -> tuple[checked.Expression, Ordinal]:
        value = self.value(node)
        if not isinstance(value.type, Ordinal):
            raise self.error(f"{role} must be of an ordinal type, not {value.type.name}", node)
        return value, value.type

    def converted(
        self, value: checked.Expression, type: Type, role: str, node: Node
    ) -> checked.Expression:
        """The value as it can be assigned to a variable of the type."""
        if isinstance(type, Real) and is_integer(value.type):
            return operators.floated(self.context, value)
        if has_files(type):
            raise self.error("a file cannot be assigned or passed by value", node)
        value = operators.padded(self.context, value, type)
        if not compatible(value.type, type):
            message = f"{role} must be {type.name}, not {value.type.name}"
            raise self.error(message, node, _advice(value, type))
        return value

    def access(self, node: Node, *, only_read: bool = False) -> checked.Access:
        """What is `only_read` may be reached through a function's result, as in `f(x)^.next`."""
        match node.data, parts(node):
            case "name", [name]:
                meaning = self.context.meaning(name)
                if isinstance(meaning, checked.Variable):
                    return checked.Whole(meaning.type, meaning)
                if isinstance(meaning, checked.Selection):
                    return meaning
                raise self.error(f"{name} is not a variable", name)
            case "element", [array, *subscripts]:
                result = self.access(array, only_read=only_read)
                for subscript in subscripts:
                    result = self.element(result, subscript)
                return result
            case "field", [record, name]:
                return self._field(self.access(record, only_read=only_read), name)
            case "referent", [source, arrow]:
                return self._referent(
                    self.value(source) if only_read else self.access(source), arrow
                )
        raise self.error("a variable is needed here", node)

    def is_variable(self, node: Node) -> bool:
        while node.data in _SELECTORS:
            node = parts(node)[0]
        if node.data != "name":
            return False
        return isinstance(
            self.context.meaning(token_at(node, 0)), checked.Variable | checked.Selection
        )

    def target(self, node: Node) -> checked.Access:
        """A variable that is about to be given a value."""
        access = self.access(node)
        if isinstance(access, checked.Whole):
            self.context.assign(access.variable, node)
        return access

    def element(self, array: checked.Access, node: Node) -> checked.Element:
        if not isinstance(array.type, Array):
            raise self.error(f"only an array takes a subscript, not {array.type.name}", node)
        index = array.type.index
        subscript = self.typed(node, index, "this subscript")
        if isinstance(subscript, checked.Constant) and not index.holds(subscript.word):
            message = f"the subscript {subscript.word} is outside {index.low}..{index.high}"
            raise self.error(message, node)
        token = end_token(node)
        bounded = token is None or self.context.checks_bounds(token)
        return checked.Element(array.type.element, array, subscript, bounded)

    def kept(
        self, access: checked.Access, name: str
    ) -> tuple[checked.Access, list[checked.Action]]:
        """The same variable whatever changes later, and what must be done now to make it so."""
        root = access
        while isinstance(root, checked.Selection):
            root = root.record
        if isinstance(root, checked.Whole):
            return access, []
        alias = self.context.hidden(name, access.type, by_reference=True)
        return alias, [checked.Bind(alias.variable, access)]

    def call(
        self, routine: checked.Routine | checked.Formal, name: Token, nodes: Sequence[Node]
    ) -> checked.Call:
        if isinstance(routine, checked.Routine):
            self.context.routine.callees.add(routine)
        else:
            self.context.routine.calls_formals = True
        parameters = routine.signature.parameters
        if routine.signature.unlisted:
            arguments = list(map(self.value, nodes))
            parameters = list(map(self._unlisted_parameter, arguments, nodes))
        elif len(nodes) == len(parameters):
            arguments = list(map(self._argument, parameters, nodes))
        else:
            wanted = f"{len(parameters)} argument{'s' * (len(parameters) != 1)}"
            raise self.error(f"{name} takes {wanted}, not {len(nodes)}", name)
        call = checked.Call(
            routine.signature.result or self.context.integer, tuple(arguments), routine, parameters
        )
        if isinstance(routine, checked.Formal) and routine.signature.unlisted:
            self.unlisted_calls.note_call(routine, name, call)
        return call

    def _storable(self, value: checked.Expression, token: Token) -> checked.Expression:
        text = value.text if isinstance(value, checked.Constant | checked.String) else ""
        codes = b"" if text.isascii() else self.context.target.encode(text)
        lost = (
            glyph for glyph, code in zip(text, codes, strict=False) if chr(code) == "?" != glyph
        )
        if glyph := next(lost, None):
            message = f"'{glyph}' is not a character of Latin-1, and is stored as '?'"
            self.context.findings.warning(message, token)
        return value

    def _named_value(self, name: Token) -> checked.Expression:
        meaning = self.context.meaning(name)
        if isinstance(meaning, checked.Variable):
            self.context.first_reads.setdefault(meaning, name)
            return checked.Whole(meaning.type, meaning)
        if isinstance(meaning, checked.Expression):
            return meaning
        return self._function_call(name, ())

    def _function_call(self, name: Token, arguments: Sequence[Node]) -> checked.Expression:
        meaning = self.context.meaning(name)
        if isinstance(meaning, StandardFunction):
            return meaning.check(self, name, arguments)
        if isinstance(meaning, checked.Routine | checked.Formal) and meaning.signature.result:
            return self.call(meaning, name, arguments)
        if isinstance(meaning, checked.Variable | checked.Selection) and isinstance(
            meaning.type, Array
        ):
            raise self.error(f"{name} is an array, not a function", name, "use [ ] for ( )")
        raise self.error(f"{name} is not a function" if arguments else f"{name} has no value", name)

    def _field(self, record: checked.Access, name: Token) -> checked.Selection:
        if not isinstance(record.type, Record):
            mend = "insert '^' before the point" if isinstance(record.type, Pointer) else None
            raise self.error(f"only a record has fields, not {record.type.name}", name, mend)
        return self.context.field(record, record.type, name)

    def _referent(self, source: checked.Expression, arrow: Token) -> checked.Referent:
        if isinstance(source.type, File):
            return checked.Referent(source.type.component, source)
        if isinstance(source.type, Pointer) and not source.type.is_nil:
            return checked.Referent(target_of(source.type), source)
        raise self.error(f"^ must follow a pointer or a file, not {source.type.name}", arrow)

    def _set(self, members: Sequence[Node]) -> checked.SetConstructor:
        base = None
        operands = []
        for member in members:
            for node in filter(None, parts(member)):
                if base is None:
                    value, base = self.ordinal(node, "a set's member")
                else:
                    value = self.typed(node, base, "this member")
                operands.append(value)
        ranges = tuple(parts(member)[1] is not None for member in members)
        name = f"set of {base.name}" if base else "the empty set"
        return checked.SetConstructor(Set(name, base), tuple(operands), ranges)

    def _argument(
        self, parameter: checked.Variable | checked.Formal, node: Node
    ) -> checked.Expression:
        if isinstance(parameter, checked.Formal):
            return self._closure(parameter, node)
        role = f"the argument for {parameter.name}"
        if not parameter.by_reference:
            return self.converted(self.value(node), parameter.type, role, node)
        if not self.is_variable(node):
            raise self.error(f"{role} must be a variable, since it is a var parameter", node)
        access = self.target(node)
        if not interchangeable(access.type, parameter.type):
            message = f"{role} must be a variable of {parameter.type.name}, not {access.type.name}"
            raise self.error(message, node)
        return access

    def _unlisted_parameter(
        self, value: checked.Expression, node: Node
    ) -> checked.Variable | checked.Formal:
        if has_files(value.type) or (
            isinstance(value.type, Set) and not isinstance(value, checked.Access)
        ):
            mend = "give the parameter its own list of parameters"
            raise self.error(f"{value.type.name} cannot be passed here", node, mend)
        return checked.Variable("argument", value.type, None)

    def _closure(self, parameter: checked.Formal, node: Node) -> checked.Closure:
        wanted = "function" if parameter.signature.result else "procedure"
        routine = self.context.meaning(token_at(node, 0)) if node.data == "name" else None
        if not isinstance(routine, checked.Routine | checked.Formal):
            message = f"the argument for {parameter.name} must be a {wanted} of the program's own"
            raise self.error(message, node)
        if not congruent(routine.signature, parameter.signature):
            message = f"the heading of {routine.name} does not match {wanted} {parameter.name}"
            raise self.error(message, node)
        if isinstance(routine, checked.Routine):
            routine.is_passed = True
        self.unlisted_calls.note_argument(parameter, routine)
        return checked.Closure(self.context.integer, routine)


def _advice(value: checked.Expression, wanted: Type) -> str | None:
    if isinstance(value.type, Real) and is_integer(wanted):
        return "use trunc or round"
    if isinstance(value, checked.String) and is_string(wanted) and len(value.text) < wanted.size:
        return "pad it with blanks, as --dialect portable does"
    return None
