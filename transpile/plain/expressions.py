"""The text of values: constants, operators, conversions and library functions."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Operation, Operator, Place, Variable
from ir.raised.sequencing import joined
from runtime.numbers import Function
from transpile.plain import constants
from transpile.plain.names import quoted
from transpile.plain.places import Places
from transpile.plain.refusals import NotPlainError

OR, AND, NOT, RELATION, BIT_OR, BIT_XOR, BIT_AND, SUM, PRODUCT, UNARY, POWER, ATOM = range(12)
_BINARY: dict[Operator | Function, int] = {
    Operator.ADD: SUM, Operator.SUBTRACT: SUM, Operator.MULTIPLY: PRODUCT, Operator.DIVIDE: PRODUCT,
    Operator.BIT_AND: BIT_AND, Operator.BIT_OR: BIT_OR, Operator.BIT_XOR: BIT_XOR,
}  # fmt: skip
_ON_SETS = {
    Operator.ADD: ("|", BIT_OR), Operator.MULTIPLY: ("&", BIT_AND), Operator.SUBTRACT: ("-", SUM),
}  # fmt: skip
_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_LARGEST_COUNT = 1 << 30


class Code(NamedTuple):
    text: str
    level: int = ATOM
    bare: bool = False
    """It is one of Python's own numbers, which an operator of the machine's would convert."""

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def _number(text: str, bare: bool = False) -> Code:
    return Code(text, UNARY if text.startswith("-") else ATOM, bare)


def _call(function: str, *arguments: str) -> Code:
    return Code(f"{function}({', '.join(arguments)})")


def _infix(left: Code, sign: str, right: Code, level: int, bare: bool = False) -> Code:
    return Code(f"{left.within(level)} {sign} {right.within(level + 1)}", level, bare)


class Expressions(Places):
    """A value is `loose` where only its size matters: in a subscript, a limit or a comparison."""

    host_counters: set[Variable] = set()  # noqa: RUF012 - replaced, never changed

    @abstractmethod
    def call(self, call: nodes.Call) -> Code: ...

    @abstractmethod
    def service(self, service: nodes.Service) -> Code: ...

    def exact(self, value: Expression, target: Expression | None = None) -> str:
        return self.typed(value, target).text

    def spelled(self, value: Expression) -> str:
        return self.value(value).text

    def typed(self, value: Expression, target: Expression | None = None) -> Code:
        """Of its own type, and no wider than the machine's."""
        code = self.operand(value, target)
        if code.bare and target not in self.host_counters:
            return _call(self.vocabulary.type(value.type), code.text)
        return code

    def operand(self, value: Expression, target: Expression | None = None) -> Code:
        code, type_ = self.value(value), value.type
        wraps = isinstance(type_, types.Integer) and not self.vocabulary.machine.integers.signed
        if wraps and self.context.overflows.may_overflow(value, target):
            return _call(self.vocabulary.integer(), code.text)
        return code

    def subscript(self, value: Expression, lower: int) -> str:
        return self.plus(value, -lower)

    def plus(self, value: Expression, number: int) -> str:
        """The constant parts are gathered into one."""
        match value:
            case Operation(
                operator=Operator.ADD | Operator.SUBTRACT as sign,
                operands=(rest, Constant(name="") as last),
            ):
                return self.plus(
                    rest, number + self.whole(last) * (1 if sign is Operator.ADD else -1)
                )
            case Constant(name="", type=types.Integer()):
                return str(self.whole(value) + number)
        code = self.value(value, loose=True)
        if isinstance(value.type, types.Boolean):
            code = _call("int", code.text)
        return (
            _infix(code, "+-"[number < 0], Code(str(abs(number))), SUM).text
            if number
            else code.text
        )

    def whole(self, constant: Constant) -> int:
        signed = self.vocabulary.machine.integers.signed
        return signed(constant.word) if signed else constant.word

    def value(self, node: Expression, loose: bool = False) -> Code:
        vocabulary = self.vocabulary
        match node:
            case Place():
                return Code(self.place(node), bare=node in self.host_counters)
            case Constant():
                code = self.constant(node)
                return (
                    code._replace(text=vocabulary.constant(node.name, code.text), level=ATOM)
                    if node.name
                    else code
                )
            case Operation():
                return self._operation(node, loose)
            case nodes.Call():
                return self.call(node)
            case nodes.Service():
                return self.service(node)
            case nodes.Primitive():
                given = _call(
                    vocabulary.operation(node.operation), *map(self.for_machine, node.operands)
                )
                return self.reinterpreted(given, None, node.type)
            case nodes.Address():
                return _call(vocabulary.word("address"), self.reference(node.place))
            case nodes.Count():
                return self._count(node.array)
            case nodes.Members():
                return self._set(node)
            case nodes.New(type=types.Pointer(target=types.Type() as target)):
                return _call(vocabulary.word("new"), self._pool(target))
            case nodes.LabelValue():
                return Code(vocabulary.label(node.label))
        raise NotPlainError(
            "a routine is kept as a value"
            if isinstance(node, nodes.RoutineValue)
            else f"it has no form for {type(node).__name__}"
        )

    def for_machine(self, value: Expression) -> str:
        """An operand of a service or an operation, which takes a place for its address."""
        if isinstance(value, nodes.Address):
            return self.reference(value.place)
        return self.exact(value) if isinstance(value.type, types.Real) else self.operand(value).text

    def _count(self, array: Variable) -> Code:
        assert isinstance(array.type, types.Array)
        extents = (
            str(each.upper - each.lower + 1)
            if isinstance(each.upper, int)
            else self.plus(each.upper, 1 - each.lower)
            for each in array.type.dimensions
        )
        factors = [*["2"] * isinstance(array.type.element, types.Complex), *extents]
        return Code(" * ".join(f"({each})" if " " in each else each for each in factors), PRODUCT)

    # Constants.

    def constant(self, constant: Constant) -> Code:
        type_, word, vocabulary = constant.type, constant.word, self.vocabulary
        match type_:
            case types.Real():
                return self._real(type_, word, constant.text)
            case types.Boolean() if word in (0, 1):
                return Code(str(bool(word)))
            case types.Character() if 32 <= word < 127:
                return _call("ord", quoted(chr(word)))
            case types.Enumeration() if 0 <= word < len(type_.names):
                return Code(vocabulary.constant(type_.names[word], str(word)))
            case types.Pointer() if not word:
                return Code(vocabulary.constant("nil", "0"))
            case types.Integer():
                return self._integer(constant, type_)
        return _number(str(word))

    def _integer(self, constant: Constant, type_: types.Integer) -> Code:
        vocabulary, number = self.vocabulary, self.whole(constant)
        is_text = constant.text[:1] in ("$", "'") or constant.text[1:2] == "H"
        if is_text and (
            text := constants.text_of(vocabulary.machine, [constant.word], vocabulary.machine.word)
        ):
            return _call(vocabulary.word("characters"), quoted(text.rstrip() or " "))
        if vocabulary.has_word_integers and (
            abs(number) > _LARGEST_COUNT or (constant.word and not number)
        ):
            return _call(
                f"{vocabulary.type(type_)}.from_word",
                constants.in_radix(vocabulary.machine, constant.word),
            )
        return _number(str(number), bare=vocabulary.has_word_integers)

    def _real(self, type_: types.Real, word: int, text: str) -> Code:
        vocabulary, number = self.vocabulary, constants.decimal_for(type_.reals, word, text)
        if number is None:
            vocabulary.require_machine("a real constant holds text or bits")
            return _call(
                f"{vocabulary.type(type_)}.from_word", constants.in_radix(vocabulary.machine, word)
            )
        if isinstance(number, str) and self.hosted:
            return _call(vocabulary.type(type_), quoted(number))
        spelled = repr(float(number))
        if not self.hosted and type_.cell.size < 8:
            return _call(vocabulary.type(type_), spelled)
        return _number(spelled, bare=self.hosted)

    # Operators.

    def _operation(self, node: Operation, loose: bool) -> Code:
        operator, operands = node.operator, node.operands
        if (
            operator in (Operator.AND, Operator.OR, Operator.NOT, Operator.IN)
            or operator.value in _OPPOSITES
        ):
            return self.condition(node, True)
        if isinstance(node.type, types.Set):
            return self._set(node)
        if operator in _BINARY and not (operator is Operator.DIVIDE and _is_ordinal(node.type)):
            return self._binary(node, loose)
        first = operands[0]
        match operator:
            case Operator.CONVERT:
                return self._converted(first, node.type, loose)
            case Operator.REINTERPRET:
                return self.reinterpreted(self.typed(first), first.type, node.type)
            case Operator.NEGATE:
                return self._negated(first, loose)
            case Operator.BIT_NOT:
                return Code("~" + self.typed(first).within(UNARY), UNARY)
            case Function.SQUARE | Function.POWER:
                return self._power(node)
            case Operator.IMAGINARY:
                return Code(self.typed(first).within(ATOM) + ".imag")
        return self._function(node)

    def _negated(self, value: Expression, loose: bool) -> Code:
        code = self.value(value, loose)
        if code.bare and isinstance(value.type, types.Integer) and not loose:
            code = self.typed(value)
        return Code("-" + code.within(POWER), UNARY, code.bare)

    def _binary(self, node: Operation, loose: bool) -> Code:
        operator, (a, b), level = node.operator, node.operands, _BINARY[node.operator]
        is_integer = _is_ordinal(node.type)
        if level >= SUM:
            left, right = self.value(a, loose and is_integer), self.value(b, loose and is_integer)
        else:
            left, right = self.typed(a), self.operand(b)
        counts_up = operator is Operator.ADD and isinstance(b, Constant) and self.whole(b) >= 0
        if left.bare and right.bare and not (is_integer and (loose or counts_up)):
            left = self.typed(a)
        bare, sign = left.bare and right.bare, operator.value
        # The sign of a zero sum is that of the operand which was in the accumulator.
        shows = (
            self.hosted
            and not loose
            and not bare
            and (is_integer or self.vocabulary.program.arithmetic == "period")
        )
        if node.from_right and shows:
            if operator is Operator.SUBTRACT:
                right = Code("-" + (self.typed(b) if right.bare else right).within(POWER), UNARY)
            left, sign, right = right, "+", left
        return _infix(left, sign, right, level, bare)

    def _power(self, node: Operation) -> Code:
        base, *rest = node.operands
        is_square = not rest or (
            isinstance(rest[0], Constant) and _is_ordinal(rest[0].type) and rest[0].word == 2
        )
        if _is_ordinal(node.type) and not (is_square or self.vocabulary.has_word_integers):
            return self._function(node)
        exponent = Code("2") if is_square else self.operand(rest[0])
        return Code(f"{self.typed(base).within(ATOM)}**{exponent.within(UNARY)}", POWER)

    def _function(self, node: Operation) -> Code:
        vocabulary, operator = self.vocabulary, node.operator
        first, *others = node.operands
        codes = [self.operand(each) for each in node.operands]
        if all(each.bare for each in codes):
            codes[0] = self.typed(first)
        arguments = [each.text for each in codes]
        match operator:
            case Operator.ABSOLUTE | Operator.MAXIMUM | Operator.MINIMUM:
                return _call(
                    operator.value, *(map(self.exact, node.operands) if others else arguments)
                )
            case Operator.DIVIDE | Operator.EXCESS:
                return _call(
                    vocabulary.word("idiv" if operator is Operator.DIVIDE else "dim"),
                    *map(self.exact, node.operands[:1]),
                    *arguments[1:],
                )
            case Operator.COMPLEX if self.hosted:
                return _call(vocabulary.type(node.type), *map(self.spelled, node.operands))
            case Operator.CONJUGATE if self.hosted:
                return Code(codes[0].within(ATOM) + ".conjugate()")
            case Operator.COMPLEX:
                return _call(vocabulary.type(node.type), _call("complex", *arguments).text)
            case Operator.CONJUGATE:
                vocabulary.type(node.type)
                return _call("np.conj", *arguments)
            case Function.MOD if not self.hosted and _is_ordinal(node.type) and self._is_floored():
                return _infix(codes[0], "%", codes[1], PRODUCT)
            case Function():
                return _call(vocabulary.function(operator), *arguments)
        raise NotPlainError(f"it has no form for {operator.value}")

    def _is_floored(self) -> bool:
        """Whether the machine's remainder is Python's, and not one with the dividend's sign."""
        return self.vocabulary.machine.integers.functions[Function.MOD](-7, 3) == 2

    def _converted(self, value: Expression, type_: types.Type, loose: bool) -> Code:
        vocabulary, given = self.vocabulary, value.type
        if given is type_ or (_is_ordinal(given) and _is_ordinal(type_)):
            if isinstance(type_, types.Character) and isinstance(given, types.Integer):
                return _infix(self.value(value), "&", Code("255"), BIT_AND)
            is_truth = isinstance(given, types.Boolean) and given is not type_
            return _call("int", self.exact(value)) if is_truth else self.operand(value)
        if (
            isinstance(value, Constant)
            and isinstance(type_, types.Real)
            and _is_ordinal(given)
            and not value.name
        ):
            return self._real(type_, type_.reals.from_integer(value.word), str(self.whole(value)))
        code = self.typed(value) if not _is_ordinal(given) else self.operand(value)
        if isinstance(given, types.Complex) and not isinstance(type_, types.Complex):
            code = Code(code.within(ATOM) + ".real")
            if given.part is type_:
                return code
        if _is_ordinal(type_) and not vocabulary.has_word_integers:
            return _call("int", code.text)
        return _call(vocabulary.type(type_), code.text)

    def reinterpreted(self, code: Code, given: types.Type | None, type_: types.Type) -> Code:
        """The same word as another type. None stands for the machine's integer."""
        vocabulary = self.vocabulary

        def is_pythons(each: types.Type | None) -> bool:
            is_integer = each is None or isinstance(each, types.Integer)
            return not vocabulary.has_word_integers if is_integer else _is_ordinal(each)

        same = given is type_ or (given is None and isinstance(type_, types.Integer))
        if same or type_ is types.NOTHING or (is_pythons(given) and is_pythons(type_)):
            return code
        vocabulary.require_machine("a word is taken for another type")
        word = code.text if is_pythons(given) else _call(vocabulary.word("word"), code.text).text
        return _call(f"{vocabulary.type(type_)}.from_word", word)

    # Conditions and sets.

    def condition(self, node: Expression, holds: bool) -> Code:
        """`not a < b` is written `a >= b`, which only a NaN can tell."""
        operator = node.operator if isinstance(node, Operation) else None
        if not isinstance(node, Operation) or not isinstance(operator, Operator):
            pass
        elif operator is Operator.NOT:
            return self.condition(node.operands[0], not holds)
        elif operator in (Operator.AND, Operator.OR):
            operands = joined(node)[
                :: -1 if self.vocabulary.program.evaluation.right_to_left and node.calls else 1
            ]
            return connected(
                [self.condition(each, holds) for each in operands],
                (operator is Operator.AND) == holds,
            )
        elif operator is Operator.IN:
            return self._membership(node.operands[0], node.operands[1], holds)
        elif operator.value in _OPPOSITES:
            return self._relation(operator.value, node.operands[0], node.operands[1], holds)
        code = self.value(node)
        return code if holds else Code(f"not {code.within(NOT)}", NOT)

    def _relation(self, sign: str, a: Expression, b: Expression, holds: bool) -> Code:
        if isinstance(a.type, types.Set) and not holds and sign not in ("==", "!="):
            return Code(f"not {self._relation(sign, a, b, True).text}", NOT)
        sign = sign if holds else _OPPOSITES[sign]
        is_zero = (
            isinstance(b, Constant)
            and not b.word
            and not b.name
            and isinstance(b.type, types.Integer | types.Real)
        )
        is_difference = isinstance(a, Operation) and a.operator is Operator.SUBTRACT
        # The machine's subtraction may overflow or underflow, where a comparison would not.
        subtracts = self.context.overflows.may_be_large(a) if _is_ordinal(a.type) else self.hosted
        if is_zero and is_difference and isinstance(a, Operation) and not subtracts:
            return self._relation(sign, a.operands[0], a.operands[1], True)
        if isinstance(a.type, types.Array):
            self.vocabulary.require_machine("strings are compared by the machine")
            left, right = (
                _call("system.compare", self.exact(a), self.exact(b), str(a.type.size)),
                Code("0"),
            )
        elif isinstance(a.type, types.Boolean) and a.type.true_bits == -1:
            left, right = (_call("bool", self.exact(each)) for each in (a, b))
        elif self.vocabulary.has_word_integers and isinstance(a.type, types.Integer):
            left, right = self.value(a, loose=True), self.value(b, loose=True)
        else:
            left, right = self.operand(a), Code("0") if is_zero else self.operand(b)
            left = self.typed(a) if left.bare and right.bare else left
        return Code(f"{left.within(RELATION + 1)} {sign} {right.within(RELATION + 1)}", RELATION)

    def _members(self, listed: nodes.Members) -> list[Sequence[Code]]:
        operands = map(self.operand, listed.operands)
        return [[next(operands) for _ in range(1 + is_range)] for is_range in listed.ranges]

    def _membership(self, member: Expression, whole: Expression, holds: bool) -> Code:
        value, word = self.operand(member).within(RELATION + 1), "in" if holds else "not in"
        if (
            not isinstance(whole, nodes.Members)
            or not whole.ranges
            or (member.calls and any(whole.ranges))
        ):
            return Code(f"{value} {word} {self._set(whole).within(RELATION + 1)}", RELATION)
        members = [[each.within(RELATION + 1) for each in some] for some in self._members(whole)]
        singles = [each[0] for each in members if len(each) == 1]
        tests = [
            Code(f"{'' if holds else 'not '}{each[0]} <= {value} <= {each[1]}", NOT)
            for each in members
            if len(each) > 1
        ]
        if len(singles) == 1:
            tests.insert(0, Code(f"{value} {'==' if holds else '!='} {singles[0]}", RELATION))
        elif singles:
            tests.insert(0, Code(f"{value} {word} ({', '.join(singles)})", RELATION))
        return connected(tests, not holds)

    def _set(self, node: Expression) -> Code:
        assert isinstance(node.type, types.Set)
        if isinstance(node, Operation) and node.operator in _ON_SETS:
            assert isinstance(node.operator, Operator)
            sign, level = _ON_SETS[node.operator]
            return _infix(self._set(node.operands[0]), sign, self._set(node.operands[1]), level)
        if isinstance(node, Operation):
            return self._set(node.operands[0])
        if not isinstance(node, nodes.Members):
            self.vocabulary.make_room_for(node.type)
            return self.value(node)
        self.vocabulary.windows = max(self.vocabulary.windows, 4)
        members = (", ".join(each.text for each in some) for some in self._members(node))
        ranges = (
            f"({text})" if is_range else text
            for text, is_range in zip(members, node.ranges, strict=True)
        )
        return _call(self.vocabulary.word("members"), *ranges)


def connected(tests: Sequence[Code], all_hold: bool) -> Code:
    if len(tests) == 1:
        return tests[0]
    # Python would not need the brackets round an `and` among `or`s, but a reader does.
    texts = (
        each.text if each.level == (AND if all_hold else OR) else each.within(NOT) for each in tests
    )
    return Code(" and ".join(texts), AND) if all_hold else Code(" or ".join(texts), OR)


def _is_ordinal(type_: types.Type | None) -> bool:
    return isinstance(type_, types.Scalar) and not isinstance(type_, types.Real)
