"""Lowers typed expressions: constants, variables and their addresses, and what combines them."""

from collections.abc import Sequence

from ir import nodes
from ir.builder import Builder, binary
from ir.nodes import Const, Expr, Load
from languages.fortran import checked
from languages.fortran.checking.expressions import CONNECTIVES, RELATIONS
from languages.fortran.lowering.arithmetic import Arithmetic, Value, whole
from languages.fortran.storage import Storage
from languages.fortran.symbols import Symbol
from languages.fortran.target import Target
from languages.fortran.types import Type

_STRIDE_MASK = (1 << 28) - 1
"""No sound stride is larger, and seven subscripts times such strides cannot overflow the host."""
_LARGEST_FOLDED = 1 << 15
_SMALL = 4
"""So few operands and operators cannot be nested too deeply, and are not measured."""


class Values:
    def __init__(self, builder: Builder, target: Target, storage: Storage) -> None:
        self.builder = builder
        self.arithmetic = Arithmetic(builder, target)
        self.word, self.cells, self.sizes = target.machine.word, target.cells, target.sizes
        self._target = target
        self._storage = storage
        self._cells: dict[object, nodes.Symbol] = {}
        self._pool: dict[tuple[Type, tuple[int, ...]], checked.Variable] = {}
        self._nodes_lowered = 0

    def begin_unit(self, unit: checked.Unit) -> None:
        """A constant that a subprogram may change lives in storage, where all its uses see that."""
        self._pool = {}
        for type_, words in sorted(unit.changed_constants, key=str):
            symbol = Symbol("constant", type_, unit.name)
            symbol.address = self._storage.reserve(self.sizes[Type.COMPLEX_16])
            self.builder.preset(self.cells[type_], symbol.address, words)
            self._pool[type_, words] = checked.Variable(type_, symbol)

    def pooled(self, constant: checked.Constant) -> checked.Variable | None:
        return self._pool.get(constant[:2]) if self._pool else None

    def cell(self, key: object, name: str, scope: str = "", size: int = 0) -> nodes.Symbol:
        """Storage of the compiler's own: the same for the same key, and new for a key of None."""
        if key is None or key not in self._cells:
            self._cells[key] = nodes.Symbol(
                name, self._storage.reserve(size or self.word.size), scope
            )
        return self._cells[key]

    def literal(self, text: str) -> Expr:
        """The address of text, which is blank-filled to the size of the largest type."""
        words, cell = self._target.text_words(text, Type.COMPLEX_16), self.cells[Type.COMPLEX_16]
        address = self.cell(None, "literal", size=len(words) * cell.size)
        self.builder.preset(cell, address.value, words)
        return address

    def value(self, expression: checked.Expression) -> Value:
        before = self._nodes_lowered = self._nodes_lowered + 1
        match expression:
            case checked.Variable(type_, symbol):
                name = "" if symbol.is_temporary else symbol.name
                value = self.load(type_, self.address(expression), name)
            case checked.Constant():
                value = self._constant(expression)
            case checked.Chain(_, operands, operators):
                return self.chain(operands, operators)
            case checked.Function(type_, action, arguments):
                value = self.arithmetic.function(action, type_, [*map(self.value, arguments)])
        return self._shallow(value, before)

    def chain(self, operands: Sequence[checked.Expression], operators: Sequence[str]) -> Value:
        before, arithmetic = self._nodes_lowered, self.arithmetic
        value = self.value(operands[0])
        for operator, operand in zip(operators, operands[1:], strict=True):
            if operator in CONNECTIVES:
                value = arithmetic.connect(operator, value, self.value(operand), _harmless(operand))
            else:
                value = arithmetic.combine(operator, value, self.value(operand))
            self._nodes_lowered += 1
            value = self._shallow(value, before)
        return value

    def integer(self, expression: checked.Expression) -> Expr:
        return self.arithmetic.exact(self.value(expression))

    def load(self, type_: Type, address: Expr, name: str = "") -> Value:
        if not type_.is_complex:
            return Value(type_, (Load(self.cells[type_], address, name),))
        return Value(
            type_,
            tuple(Load(self.cells[type_], each, name) for each in self._halves(type_, address)),
        )

    def store(self, type_: Type, address: Expr, value: Value) -> None:
        parts = self.arithmetic.convert(value, type_).parts
        if not type_.is_complex:
            self.builder.store(self.cells[type_], address, parts[0])
            return
        # The imaginary part may be worked out from the real part that is about to be replaced.
        parts = tuple(map(self.builder.let, parts))
        for place, part in zip(self._halves(type_, address), parts, strict=True):
            self.builder.store(self.cells[type_], place, part)

    def assign(self, target: checked.Variable, value: Value) -> None:
        self.store(target.type, self.address(target), value)

    def address(self, variable: checked.Variable) -> Expr:
        """The subscripts' constant parts are gathered into one term."""
        symbol = variable.symbol
        address = self.origin(symbol)
        if not variable.subscripts:
            return address
        offset = 0
        for dimension, subscript in enumerate(variable.subscripts):
            stride = self.stride(symbol, dimension)
            varying, fixed = self._split(subscript)
            varying = _bounded(symbol, dimension, varying, fixed)
            if isinstance(stride, Const):
                offset += (fixed - 1) * stride.value
            else:
                varying = binary("+", varying, fixed - 1)
            if varying != Const(0):
                address = binary("+", address, binary("*", varying, stride))
        address = binary("+", address, offset)
        if symbol.by_address:
            return address
        last = symbol.address + (symbol.elements - 1) * self.sizes[symbol.type]
        return nodes.Within(address, symbol.address, last, symbol.name)

    def origin(self, symbol: Symbol) -> Expr:
        if symbol.by_address:
            return Load(self.word, self.pointer(symbol))
        return nodes.Symbol(symbol.name, symbol.address, symbol.scope)

    def pointer(self, symbol: Symbol) -> Expr:
        return nodes.Symbol(f"{symbol.name}_address", symbol.pointer, symbol.scope)

    def stride(self, array: Symbol, dimension: int) -> Expr:
        """The bytes from one value of a subscript to the next."""
        stride = self.sizes[array.type]
        for bound in array.bounds[:dimension]:
            if not isinstance(bound, int):
                return Load(self.word, self._stride_cell(array, dimension))
            stride *= bound
        return Const(stride & _STRIDE_MASK)

    def set_strides(self, array: Symbol) -> None:
        """An adjustable array keeps the shape that it has on entry."""
        for dimension in range(1, len(array.bounds)):
            if not isinstance(self.stride(array, dimension), Const):
                stride = binary("&", self.span(array, dimension - 1), _STRIDE_MASK)
                self.builder.store(self.word, self._stride_cell(array, dimension), stride)

    def span(self, array: Symbol, dimension: int) -> Expr:
        """The bytes that one subscript runs through."""
        bound = array.bounds[dimension]
        extent = (
            bound if isinstance(bound, int) else Load(self.cells[bound.type], self.origin(bound))
        )
        return binary("*", self.stride(array, dimension), extent)

    def _stride_cell(self, array: Symbol, dimension: int) -> Expr:
        return self.cell((array, dimension), f"{array.name}_stride_{dimension + 1}", array.scope)

    def _split(self, subscript: checked.Expression) -> tuple[Expr, int]:
        """A subscript as the sum of a part that varies and a small constant."""
        fixed = 0
        if isinstance(subscript, checked.Constant):
            return Const(0), subscript.words[0]
        last = subscript.operands[-1] if isinstance(subscript, checked.Chain) else None
        if (
            isinstance(subscript, checked.Chain)
            and subscript.operators[-1] in ("+", "-")
            and isinstance(last, checked.Constant)
            and abs(last.words[0]) < _LARGEST_FOLDED
        ):
            fixed = last.words[0] if subscript.operators[-1] == "+" else -last.words[0]
            value = self.chain(subscript.operands[:-1], subscript.operators[:-1])
        else:
            value = self.value(subscript)
        loose = value.bits <= self.arithmetic.word_bits + 1
        return value.parts[0] if loose else self.arithmetic.exact(value), fixed

    def _constant(self, constant: checked.Constant) -> Value:
        type_, words, text = constant
        if variable := self.pooled(constant):
            return self.load(type_, self.origin(variable.symbol))
        if type_.is_integer:
            return whole(words[0], text)
        texts = text.strip("()").split(",") if text.startswith("(") else [text] * len(words)
        return Value(type_, tuple(map(Const, words, texts)))

    def _halves(self, type_: Type, address: Expr) -> tuple[Expr, Expr]:
        address = self.builder.let(address)
        return address, binary("+", address, self.cells[type_].size)

    def _shallow(self, value: Value, before: int) -> Value:
        if self._nodes_lowered - before <= _SMALL:
            return value
        return value._replace(parts=tuple(map(self.builder.shallow, value.parts)))


def _bounded(array: Symbol, dimension: int, varying: Expr, fixed: int) -> Expr:
    """The varying part of a subscript, marked with its limits for a strict run."""
    bound = array.bounds[dimension]
    # A dummy array of unknown length was declared with a last bound of 1.
    if not isinstance(bound, int) or (array.by_address and bound == 1):
        return varying
    if varying == Const(0) and 1 <= fixed <= bound:
        return varying
    return nodes.Within(varying, 1 - fixed, bound - fixed, array.name)


def _harmless(expression: checked.Expression) -> bool:
    """Whether evaluating it is cheap and can never interrupt."""
    match expression:
        case checked.Variable(_, _, subscripts):
            return not subscripts
        case checked.Chain(_, operands, operators):
            plain = operators[0] in RELATIONS or operators[0] in CONNECTIVES
            return plain and all(map(_harmless, operands))
        case checked.Function(_, action, arguments):
            return action in ("not", "convert", "neg") and _harmless(arguments[0])
    return True
