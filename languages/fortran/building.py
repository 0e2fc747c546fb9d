"""Turns Lark's tree for one statement into syntax nodes. There is a method for each rule."""

from typing import Any

from lark import Token, Tree

from languages.fortran import syntax
from languages.fortran.building_transfers import InputOutputBuilder
from languages.fortran.extensions import Extension
from languages.fortran.syntax import Constant, Declarator, Expression, Label, Name, TypeName

DEEPEST_NESTING = 160
"""Of operations within one another. A level of parentheses usually takes three."""
MOST_ARGUMENTS = 500

_CONSTANTS = frozenset({"INTEGER", "REAL", "COMPLEX", "TRUTH"})
_CHAINS = frozenset(
    {"expression", "disjunction", "conjunction", "relation", "joined", "sum", "term", "factor"}
)
_LISTS = frozenset(
    {
        "bounds",
        "overlay",
        "name_group",
        "values",
        "labels",
        "items",
        "definition",
        "range",
        "specifier",
    }
)
_RELATIONS = {"<": ".LT.", "<=": ".LE.", "==": ".EQ.", "/=": ".NE.", ">": ".GT.", ">=": ".GE."}
_LATER_TOKENS = {
    "EQUIVALENT": Extension.OPERATORS,
    "JOIN": Extension.SUBSTRINGS,
    "IDLE": Extension.DECLARATIONS,
    "UNIT_NAME": Extension.SPELLINGS,
}
_LATER_FAMILIES = {"CHARACTER": Extension.CHARACTER, "DOUBLECOMPLEX": Extension.DECLARATIONS}
_BLOCK_WORDS = dict.fromkeys(("ELSE", "ENDIF"), Extension.BLOCK_IF) | dict.fromkeys(
    ("ENDDO", "EXIT", "CYCLE"), Extension.BLOCK_DO
)
_RADIXES = {"Z": 16, "X": 16, "O": 8, "B": 2}
_MOST_DIGITS = 200


class TreeBuilder(InputOutputBuilder):
    def build(self, node: Tree[Token] | Token | None, depth: int = 0) -> Any:
        if node is None:
            return None
        if isinstance(node, Token):
            return self._token(node)
        if depth > DEEPEST_NESTING:
            raise self._error("this expression is nested too deeply", self._start, "split it")
        # Checking a function's argument takes twice the stack that an operand does.
        depth += 2 if node.data == "designator" else 1
        children = [self.build(child, depth) for child in node.children]
        if node.data in _CHAINS:
            return syntax.Chain(tuple(children[::2]), tuple(children[1::2]), children[0].at)
        if node.data in _LISTS:
            return tuple(children)
        return getattr(self, node.data)(*children)

    def _token(self, token: Token) -> Name | Label | Constant:
        kind, text, at = token.type, token.value, self._start + (token.start_pos or 0)
        if len(text) > _MOST_DIGITS:
            raise self._error(f"a name or number has at most {_MOST_DIGITS} characters", at)
        if kind in _CONSTANTS:
            return Constant(kind, text, at)
        if kind in ("LABEL", "RETURN_LABEL", "LENGTH"):
            digits = text.lstrip("&*")
            return Label(int(digits), at + len(text) - len(digits))
        if kind == "TEXT":
            return Constant(kind, self._squeezed.literals.get(at, ""), at)
        if kind in _LATER_TOKENS:
            self._uses(_LATER_TOKENS[kind], at)
        elif kind == "FAMILY" and text in _LATER_FAMILIES:
            self._uses(_LATER_FAMILIES[text], at)
        elif text in _RELATIONS:
            self._uses(Extension.OPERATORS, at)
        elif "_" in text:
            self._uses(Extension.SPELLINGS, at + text.index("_"))
        return Name(_RELATIONS.get(text, text), at)

    def _limit(self, arguments: tuple[object, ...], at: int) -> None:
        if len(arguments) > MOST_ARGUMENTS:
            raise self._error(f"there may be {MOST_ARGUMENTS} arguments at most", at, "use COMMON")

    # Expressions and lists

    def designator(self, name: Name, *arguments: Expression) -> Expression:
        self._limit(arguments, name.at)
        return syntax.Reference(name, arguments, name.at) if arguments else name

    def bare_call(self, name: Name) -> Expression:
        self._uses(Extension.SPELLINGS, name.at + len(name.text))
        return syntax.Reference(name, (), name.at)

    def substring(self, name: Name, *parts: Any) -> Expression:
        self._uses(Extension.SUBSTRINGS, name.at)
        parent = syntax.Reference(name, parts[:-1], name.at) if parts[:-1] else name
        first, last = parts[-1]
        return syntax.Substring(parent, first, last, name.at)

    def unary(self, operator: Name, operand: Expression) -> Expression:
        return syntax.Unary(operator.text, operand, operator.at)

    def group(self, inner: Expression) -> Expression:
        if isinstance(inner, syntax.Chain):
            return inner._replace(is_grouped=True)
        return syntax.Unary("(", inner, inner.at)

    def item_group(self, *parts: Any) -> syntax.ImpliedDo:
        signs = [n for n, part in enumerate(parts) if isinstance(part, Name) and part.text == "="]
        if not signs:
            return syntax.ImpliedDo(parts, None, ())
        sign, limits = signs[0], parts[signs[0] + 1 :]
        if len(signs) > 1 or any(isinstance(limit, syntax.ImpliedDo) for limit in limits):
            raise self._error("each implied DO needs parentheses of its own", parts[signs[-1]].at)
        return syntax.ImpliedDo(parts[: sign - 1], parts[sign - 1], self._limits(limits))

    def _limits(self, limits: tuple[Expression, ...]) -> tuple[Expression, ...]:
        if not 2 <= len(limits) <= 3:
            raise self._error("a DO has a first value, a last and perhaps a step", limits[-1].at)
        return limits

    # Headings

    def program(self, name: Name, files: Name | None) -> syntax.Heading:
        return syntax.Heading("PROGRAM", name, files=files.text if files else "")

    def subprogram(self, keyword: Name, name: Name, dummies: Any) -> syntax.Heading:
        return syntax.Heading(keyword.text, name, dummies or ())

    def function(
        self, type_: TypeName | None, name: Name, length: Label | None, dummies: Any
    ) -> syntax.Heading:
        if length and type_ is None:
            raise self._error("a length needs a type before FUNCTION", length.at)
        return syntax.Heading("FUNCTION", name, dummies, type_ and _with_length(type_, length))

    def block_data(self, keyword: Name, _: Name | None = None) -> syntax.Heading:
        return syntax.Heading(keyword.text, keyword)

    def dummies(self, *dummies: syntax.Dummy | None) -> tuple[syntax.Dummy, ...]:
        self._limit(dummies, self._start)
        return tuple(dummy for dummy in dummies if dummy)

    def dummy(self, name: Name) -> syntax.Dummy:
        return syntax.Dummy(name, by_location=False)

    def located_dummy(self, name: Name) -> syntax.Dummy:
        return syntax.Dummy(name, by_location=True)

    def label_dummy(self) -> None:
        return None

    # Specifications

    def type(self, family: Name, length: Label | None) -> TypeName:
        return _with_length(TypeName(family.text, None, family.at), length)

    def computed_length(self, length: Expression) -> Expression:
        return length

    def both_bounds(self, lower: Expression, upper: Expression) -> syntax.BothBounds:
        self._uses(Extension.BOUNDS, lower.at)
        return syntax.BothBounds(lower, upper)

    def letters(self, first: Name, last: Name | None = None) -> tuple[Name, Name]:
        return first, last or first

    def implicit_type(self, type_: TypeName, *ranges: tuple[Name, Name]) -> list[Any]:
        return [(type_, first, last) for first, last in ranges]

    def implicit(self, *types: list[Any]) -> syntax.Implicit:
        return syntax.Implicit(tuple(each for ranges in types for each in ranges))

    def declarator(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    def length_last(self, name: Name, bounds: Any, length: Any, values: Any) -> tuple[Any, ...]:
        return name, length, bounds, values

    def parameter(self, *definitions: tuple[Name, Expression]) -> syntax.Parameter:
        self._uses(Extension.PARAMETER)
        return syntax.Parameter(definitions)

    def idle(self, _: Name) -> syntax.Parameter:
        return syntax.Parameter()

    def intrinsic(self, *names: Name) -> syntax.External:
        self._uses(Extension.DECLARATIONS)
        return syntax.External(names)

    def declaration(self, type_: TypeName, *declarators: tuple[Any, ...]) -> syntax.Declaration:
        return self.dimension(
            *(
                Declarator(name, bounds or (), _with_length(type_, length), values or ())
                for name, length, bounds, values in declarators
            )
        )

    def member(self, name: Name, bounds: tuple[Expression, ...] | None) -> Declarator:
        return Declarator(name, bounds or ())

    def dimension(self, *arrays: Declarator) -> syntax.Declaration:
        return syntax.Declaration(arrays)

    def block(self, slash: Name, name: Name | None, _: Name) -> Name:
        return name or Name("", slash.at)

    def common(self, *parts: Name | Declarator) -> syntax.Declaration:
        block, members = Name("", 0), []
        for part in parts:
            if isinstance(part, Name):
                block = part
            else:
                members.append(part._replace(block=block))
        return syntax.Declaration(tuple(members))

    def equivalence(self, *groups: Any) -> syntax.Equivalence:
        return syntax.Equivalence(groups)

    def external(self, *names: Name) -> syntax.External:
        return syntax.External(names)

    def signed(self, sign: Name | None, number: Constant | Name) -> Constant:
        if isinstance(number, Name):
            number = Constant("NAME", *number)
        return Constant(number.form, sign.text + number.text, sign.at) if sign else number

    def radix_constant(self, letter: Name, digits: Constant) -> Constant:
        self._uses(Extension.SPELLINGS, letter.at)
        try:
            return Constant("NAME", f"Z{abs(int(digits.text, _RADIXES[letter.text])):X}", letter.at)
        except (KeyError, ValueError):
            raise self._error("this is not a constant", letter.at) from None

    def value(self, repeat: Constant | Name | None, constant: Constant) -> syntax.Value:
        if isinstance(repeat, Name):
            return syntax.Value(repeat, constant)
        if repeat and int(repeat.text) == 0:
            raise self._error("a repeat count cannot be zero", repeat.at)
        return syntax.Value(int(repeat.text) if repeat else 1, constant)

    def data_set(self, *parts: Any) -> tuple[Any, Any]:
        return parts[:-1], parts[-1]

    def data(self, *sets: Any) -> syntax.Data:
        return syntax.Data(sets)

    def namelist(self, *groups: tuple[Name, ...]) -> syntax.Namelist:
        return syntax.Namelist(groups)

    def file(self, *parts: Any) -> syntax.File:
        return syntax.File(*parts)

    def define_file(self, *files: syntax.File) -> syntax.DefineFile:
        return syntax.DefineFile(files)

    # Assignment and control

    def assignment(self, *parts: Any) -> syntax.Assignment:
        *others, target, value = parts
        if others:
            self._uses(Extension.MULTIPLE_ASSIGNMENT, value.at - 1)
        return syntax.Assignment(target, value, tuple(others))

    def assign(self, label: Label, variable: Name) -> syntax.Assign:
        return syntax.Assign(label, variable)

    def do(self, last: Label | None, variable: Name, *limits: Expression) -> syntax.Body:
        if last is None:
            self._uses(Extension.BLOCK_DO)
            return syntax.Block("DO", self._limits(limits), variable)
        return syntax.Do(last, variable, self._limits(limits))

    def condition(self, condition: Expression) -> Expression:
        return condition

    def go_to(self, label: Label) -> syntax.GoTo:
        return syntax.GoTo(label)

    def computed_go_to(self, labels: Any, selector: Expression) -> syntax.ComputedGoTo:
        return syntax.ComputedGoTo(labels, selector)

    def assigned_go_to(self, variable: Name, labels: Any) -> syntax.AssignedGoTo:
        return syntax.AssignedGoTo(variable, labels or ())

    def arithmetic_if(self, value: Expression, *labels: Label) -> syntax.ArithmeticIf:
        return syntax.ArithmeticIf(value, labels)

    def two_way_if(self, value: Expression, *labels: Label) -> syntax.ArithmeticIf:
        self._uses(Extension.TWO_WAY_IF, labels[-1].at)
        return syntax.ArithmeticIf(value, labels)

    def end_of_file_if(self, test: Name, unit: Expression, *labels: Label) -> syntax.ArithmeticIf:
        name = Name("EOF", test.at + len("IF("))
        return self.two_way_if(syntax.Reference(name, (unit,), name.at), *labels)

    def continue_(self) -> syntax.Simple:
        return syntax.Simple("CONTINUE")

    def halt(self, keyword: Name, message: Label | Constant | None) -> syntax.Simple:
        if isinstance(message, Label):
            return syntax.Simple(keyword.text, str(message.number))
        return syntax.Simple(keyword.text, message.text if message else None)

    def end(self, _: Name | None) -> syntax.Simple:
        return syntax.Simple("END")

    def call(self, name: Name, *arguments: Expression | Label) -> syntax.Call:
        self._limit(arguments, name.at)
        return syntax.Call(name, arguments)

    def return_(self, selector: Expression | None) -> syntax.Return:
        return syntax.Return(selector)

    # FORTRAN II

    def sense_light(self, keyword: Name, light: Label) -> syntax.Call:
        self._uses(Extension.MACHINE_TESTS)
        number = Constant("INTEGER", str(light.number), light.at)
        return syntax.Call(Name("SLITE", keyword.at), (number,))

    def machine_test(self, test: Name, on: Label, off: Label) -> syntax.ArithmeticIf:
        self._uses(Extension.MACHINE_TESTS)
        indicator = Constant("INDICATOR", test.text.removeprefix("IF").strip("()"), test.at)
        return syntax.ArithmeticIf(indicator, (on, off))

    def advice(self, statement: Name) -> syntax.Simple | syntax.Parameter:
        self._uses(Extension.ADVICE)
        return syntax.Simple("END") if statement.text.startswith("END") else syntax.Parameter()

    # Blocks

    def block_word(self, word: Name) -> syntax.Block:
        self._uses(_BLOCK_WORDS.get(word.text, Extension.STRUCTURED), word.at)
        keyword = word.text.rstrip("0123456789")
        return syntax.Block(keyword if keyword == "ENDDO" else keyword.removesuffix("DO"))

    def else_if(self, condition: Expression, then: Name) -> syntax.Block:
        self._uses(Extension.BLOCK_IF if then.text == "THEN" else Extension.STRUCTURED)
        return syntax.Block("ELSEIF", (condition,))

    def do_while(self, last: Label | None, condition: Expression) -> syntax.Block:
        self._uses(Extension.BLOCK_DO)
        return syntax.Block("DOWHILE", (condition,), last=last)

    def while_(self, condition: Expression, name: Name | None = None) -> syntax.Block:
        self._uses(Extension.STRUCTURED)
        return syntax.Block("WHILE", (condition,), name)

    def do_case(self, selector: Expression) -> syntax.Block:
        self._uses(Extension.STRUCTURED)
        return syntax.Block("DOCASE", (selector,))

    def named_block(self, keyword: Name, name: Name) -> syntax.Block:
        self._uses(Extension.STRUCTURED)
        return syntax.Block(keyword.text, name=name)


def _with_length(type_: TypeName, length: Label | Expression | None) -> TypeName:
    if length is None:
        return type_
    return TypeName(type_.family, length.number if isinstance(length, Label) else length, length.at)
