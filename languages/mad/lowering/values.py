"""Operations on lowered values: conversions, arithmetic, bits and relations."""

from enum import Enum
from typing import NamedTuple

from ir import nodes
from ir.builder import apply, binary, negation
from ir.nodes import Const, Expr
from languages.mad.lowering.code import Code
from runtime.ibm704 import words
from runtime.ibm704.floating import FRACTION
from runtime.ibm704.words import Mode
from runtime.numbers import Function

MAGNITUDE = nodes.Symbol("MAGNITUDE", words.MAGNITUDE)
SIGN = nodes.Symbol("SIGN_BIT", words.SIGN)
ALL_BITS = nodes.Symbol("ALL_BITS", words.ALL_BITS)

MOST_LEVELS = 8
"""Of MAD's operators in one IR expression. Each makes six levels of IR at most."""

_BITWISE: dict[str, nodes.Operator] = {".A.": "&", ".V.": "|", ".EV.": "^"}
_SHIFTS = {".LS.": words.shift_left, ".RS.": words.shift_right}
_RELATIONS: dict[str, nodes.Operator] = {
    ".E.": "==", ".NE.": "!=", ".L.": "<", ".LE.": "<=", ".G.": ">", ".GE.": ">=",
}  # fmt: skip


class Form(Enum):
    """Where the compiled code had an operand, which shows in the sign of a zero sum."""

    STORED = "a constant or variable, fetched only when its operation is done"
    INDEXED = "an element, whose subscript had to be computed"
    COMPUTED = "in the accumulator"


class Value(NamedTuple):
    word: Expr
    mode: Mode
    form: Form = Form.COMPUTED
    levels: int = 0


def magnitude(word: Expr) -> Expr:
    if isinstance(word, Const):
        return Const(word.value & words.MAGNITUDE)
    return binary("&", word, MAGNITUDE)


def signed(word: Expr) -> Expr:
    return Const(words.signed(word.value)) if isinstance(word, Const) else apply(words.signed, word)


def truth(value: Value) -> Expr:
    """1 or 0. A Boolean variable may hold any word, and a blank field reads as -0."""
    if value.form == Form.COMPUTED and not isinstance(value.word, nodes.Load):
        return value.word
    return binary("!=", magnitude(value.word), 0)


class Operations:
    def __init__(self, code: Code) -> None:
        self._code = code
        self._reals = reals = code.reals
        self._on_integers_and_reals = {
            "+": (words.iadd, reals.add),
            "-": (words.isub, reals.subtract),
            "*": (words.imul, reals.multiply),
            "/": (words.idiv, reals.divide),
            ".P.": (words.ipower, reals.functions[Function.POWER]),
        }

    def computed(self, word: Expr, mode: Mode, *operands: Value) -> Value:
        levels = 1 + max([each.levels for each in operands], default=0)
        if levels > MOST_LEVELS:
            return Value(self._code.let(word), mode)
        return Value(word, mode, Form.COMPUTED, levels)

    def converted(self, value: Value, mode: Mode) -> Expr:
        """Only numbers are converted."""
        word = value.word
        if (value.mode, mode) == (Mode.FLOATING_POINT, Mode.INTEGER):
            return apply(self._reals.to_integer, word)
        if (value.mode, mode) != (Mode.INTEGER, Mode.FLOATING_POINT):
            return word
        if isinstance(word, Const) and word.value & words.MAGNITUDE <= FRACTION:
            return Const(self._reals.from_integer(word.value), f"{words.signed(word.value)}.")
        return apply(self._reals.from_integer, word)

    def unary(self, operator: str, operand: Value) -> Value:
        word, real = operand.word, operand.mode == Mode.FLOATING_POINT
        if operator == "+":
            return operand
        if operator == "-":
            word = self._negated(word, real=real)
        elif operator == ".ABS.":
            word = apply(self._reals.absolute, word) if real else magnitude(word)
        elif operator == ".N.":
            word = binary("^", word, ALL_BITS)
        else:
            word = negation(truth(operand))
        return self.computed(word, operand.mode, operand)

    def _negated(self, word: Expr, *, real: bool) -> Expr:
        if isinstance(word, Const):
            negative = self._reals.negate(word.value) if real else word.value ^ words.SIGN
            return Const(negative, f"-{word.text or word.value}")
        return apply(self._reals.negate, word) if real else binary("^", word, SIGN)

    def binary(self, operator: str, left: Value, right: Value) -> Value:
        if operator in self._on_integers_and_reals:
            mode = _common_mode(left, right)
            word = self._arithmetic(operator, left, right, mode)
        elif operator in _RELATIONS:
            mode, word = Mode.BOOLEAN, self._relation(_RELATIONS[operator], left, right)
        elif operator in _BITWISE:
            mode, word = Mode.INTEGER, binary(_BITWISE[operator], left.word, right.word)
        elif operator in _SHIFTS:
            mode, word = Mode.INTEGER, apply(_SHIFTS[operator], left.word, right.word)
        else:
            mode, word = Mode.BOOLEAN, _logical(operator, truth(left), truth(right))
        return self.computed(word, mode, left, right)

    def _arithmetic(self, operator: str, left: Value, right: Value, mode: Mode) -> Expr:
        real = mode == Mode.FLOATING_POINT
        a = self.converted(left, mode)
        if operator == ".P." and real and right.mode == Mode.INTEGER:
            if isinstance(right.word, Const) and right.word.value == 2:
                return apply(self._reals.functions[Function.SQUARE], a)
            return apply(self._reals.functions[Function.INTEGER_POWER], a, right.word)
        b = self.converted(right, mode)
        if operator in "+-" and _right_is_in_accumulator(left, right, mode):
            a, b = b if operator == "+" else self._negated(b, real=real), a
            operator = "+"
        return apply(self._on_integers_and_reals[operator][real], a, b)

    def _relation(self, operator: nodes.Operator, left: Value, right: Value) -> Expr:
        mode = _common_mode(left, right)
        a, b = self.converted(left, mode), self.converted(right, mode)
        if mode == Mode.FLOATING_POINT:
            return binary(operator, apply(self._reals.compare, a, b), 0)
        if operator in ("==", "!=") and isinstance(b, Const) and b.value & words.MAGNITUDE:
            return binary(operator, a, b)
        return binary(operator, signed(a), signed(b))


def _common_mode(left: Value, right: Value) -> Mode:
    return Mode.FLOATING_POINT if Mode.FLOATING_POINT in (left.mode, right.mode) else Mode.INTEGER


def _right_is_in_accumulator(left: Value, right: Value, mode: Mode) -> bool:
    """Then the compiler added the left operand to it, and a zero sum takes the right one's sign."""
    if right.mode != mode:
        return True
    return right.form == Form.COMPUTED and left.form == Form.STORED and left.mode == mode


def _logical(operator: str, left: Expr, right: Expr) -> Expr:
    """The right operand is looked at first, and may settle it."""
    if operator == ".AND.":
        return nodes.Choose(right, left, Const(0))
    if operator == ".OR.":
        return nodes.Choose(right, Const(1), left)
    if operator == ".THEN.":
        return nodes.Choose(right, Const(1), negation(left))
    return binary("!=" if operator == ".EXOR." else "==", left, right)
