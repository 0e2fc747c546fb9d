"""MAD's modes as types, and its operators and conversions."""

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Operation, Operator
from runtime.ibm704 import words
from runtime.ibm704.floating import FRACTION
from runtime.ibm704.words import MAGNITUDE, WORD, Mode
from runtime.numbers import Function, Reals

INTEGER = types.Integer("integer", WORD.size, WORD)
BOOLEAN = types.Boolean("Boolean", WORD.size, WORD, true_bits=MAGNITUDE)
"""A variable may hold any word, and a blank field reads as -0."""
LABEL = types.LabelType("statement label", WORD.size, WORD)
FUNCTION = types.RoutineType("function name", WORD.size)
_WITHOUT_OPERATIONS = {
    mode: types.Scalar(mode.title, WORD.size, WORD) for mode in Mode if mode > Mode.STATEMENT_LABEL
}

_ARITHMETIC: dict[str, Operator | Function] = {
    "+": Operator.ADD, "-": Operator.SUBTRACT, "*": Operator.MULTIPLY, "/": Operator.DIVIDE,
    ".P.": Function.POWER,
}  # fmt: skip
_RELATIONS = {
    ".E.": Operator.EQUAL, ".NE.": Operator.UNEQUAL, ".L.": Operator.LESS,
    ".LE.": Operator.AT_MOST, ".G.": Operator.GREATER, ".GE.": Operator.AT_LEAST,
}  # fmt: skip
_SHIFTS = {".LS.": words.shift_left, ".RS.": words.shift_right}
_IN_ONE_MODE = {
    ".A.": Operator.BIT_AND, ".V.": Operator.BIT_OR, ".EV.": Operator.BIT_XOR,
    ".N.": Operator.BIT_NOT,
    ".AND.": Operator.AND, ".OR.": Operator.OR, ".EXOR.": Operator.UNEQUAL,
    ".EQV.": Operator.EQUAL, ".NOT.": Operator.NOT, ".ABS.": Operator.ABSOLUTE,
}  # fmt: skip


def integer(value: int) -> Constant:
    return Constant(INTEGER, words.integer_word(value))


def plus(value: Expression, number: int) -> Expression:
    if isinstance(value, Constant):
        return integer(words.signed(value.word) + number)
    operator = Operator.SUBTRACT if number < 0 else Operator.ADD
    return Operation(INTEGER, operator, (value, integer(abs(number)))) if number else value


def relation(operator: str, left: Expression, right: Expression) -> Expression:
    return Operation(BOOLEAN, _RELATIONS[operator], (left, right))


def negation(condition: Expression) -> Expression:
    if isinstance(condition, Operation) and condition.operator is Operator.NOT:
        return condition.operands[0]
    return Operation(BOOLEAN, Operator.NOT, (condition,))


def taken_as(value: Expression, type_: types.Type) -> Expression:
    """The same word, unconverted."""
    if value.type is type_:
        return value
    if isinstance(value, Constant):
        return Constant(type_, value.word)
    return Operation(type_, Operator.REINTERPRET, (value,))


def vector_type(element: types.Type, length: int | None) -> types.Array:
    """It runs downward from element 0. None is a length that is not known."""
    dimension = types.Dimension(0, (length or 1) - 1, -1, is_open=length is None)
    return types.Array("vector", (length or 1) * WORD.size, element, (dimension,))


def is_stored(value: Expression) -> bool:
    """Whether the compiled code had it in a word whose address it knew, and fetched it late."""
    match value:
        case Constant(text=text):
            return not text.startswith("-")
        case nodes.Element(subscripts=(subscript,)):
            return isinstance(subscript, Constant)
        case nodes.Primitive(operation=operation):
            return operation is words.shared_constant
    return isinstance(value, nodes.Variable)


class Modes:
    def __init__(self, reals: Reals) -> None:
        self.reals = reals
        self.real = types.Real("floating point", WORD.size, WORD, reals)
        self._types = {
            Mode.FLOATING_POINT: self.real,
            Mode.INTEGER: INTEGER,
            Mode.BOOLEAN: BOOLEAN,
            Mode.FUNCTION_NAME: FUNCTION,
            Mode.STATEMENT_LABEL: LABEL,
            **_WITHOUT_OPERATIONS,
        }

    def __getitem__(self, mode: Mode) -> types.Type:
        return self._types[mode]

    def mode_of(self, value: Expression) -> Mode:
        return next(mode for mode, type_ in self._types.items() if type_ is value.type)

    def converted(self, value: Expression, type_: types.Type) -> Expression:
        """Only numbers are converted."""
        if {value.type, type_} != {INTEGER, self.real}:
            return taken_as(value, type_)
        if not isinstance(value, Constant):
            return Operation(type_, Operator.CONVERT, (value,))
        if type_ is INTEGER:
            return Constant(type_, self.reals.to_integer(value.word))
        if value.word & MAGNITUDE > FRACTION:
            # It may overflow, which must wait for the run.
            return nodes.Primitive(type_, self.reals.from_integer, (value,))
        return Constant(type_, self.reals.from_integer(value.word), f"{words.signed(value.word)}.")

    def unary(self, operator: str, operand: Expression) -> Expression:
        type_ = operand.type
        if operator == "+":
            return operand
        if operator != "-":
            return Operation(type_, _IN_ONE_MODE[operator], (operand,))
        if not (isinstance(operand, Constant) and is_stored(operand)):
            return Operation(type_, Operator.NEGATE, (operand,))
        word = self.reals.negate(operand.word) if type_ is self.real else operand.word ^ words.SIGN
        return Constant(type_, word, f"-{operand.text or operand.word}")

    def binary(self, operator: str, left: Expression, right: Expression) -> Expression:
        if operator == ".THEN.":
            return Operation(BOOLEAN, Operator.OR, (self.unary(".NOT.", left), right))
        if operator in _SHIFTS:
            return nodes.Primitive(INTEGER, _SHIFTS[operator], (left, right))
        if operator in _IN_ONE_MODE:
            return Operation(left.type, _IN_ONE_MODE[operator], (left, right))
        type_ = self.real if right.type is self.real else left.type
        a = self.converted(left, type_)
        b = right if operator == ".P." else self.converted(right, type_)
        if operator in _RELATIONS:
            return relation(operator, a, b)
        # The compiler added the left operand to a right one that was in the accumulator.
        computed = not (is_stored(right) or isinstance(right, nodes.Place))
        from_right = right.type is not type_ or (computed and is_stored(left) and a is left)
        return Operation(type_, _ARITHMETIC[operator], (a, b), operator in "+-" and from_right)
