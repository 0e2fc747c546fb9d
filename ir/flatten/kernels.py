"""Recognises a counted loop that only assigns elements whose addresses go in even strides."""

from typing import NamedTuple

from ir import nodes as flat
from ir.builder import binary
from ir.flatten.integers import Value
from ir.flatten.values import Values
from ir.nodes import Const, Expr, Limit, Stream, Temp
from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator, Variable
from ir.semantics import walk
from runtime.numbers import Function

_MOST_STEPS = 120
_LARGEST_FACTOR = 1 << 12
"""Of a step or a multiple of the variable, so that no subscript can overflow the host."""
_MOST_TERMS = 12
_ON_REALS = {
    Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.DIVIDE, Operator.NEGATE,
    Operator.ABSOLUTE, Operator.CONVERT, Function.SQUARE,
}  # fmt: skip
_IN_SUBSCRIPTS: dict[object, flat.Operator] = {
    Operator.ADD: "+", Operator.SUBTRACT: "-", Operator.MULTIPLY: "*"
}  # fmt: skip


class _Unsuitable(Exception):  # noqa: N818 - not an error
    pass


class _Linear(NamedTuple):
    """A host integer in the present turn, and what each turn adds to it."""

    now: Expr
    slope: int = 0


def kernel_of(loop: nodes.For, last: Expression, values: Values) -> flat.Kernel | None:
    """For a loop that has been flattened. `last` is its limit, as each turn reads it."""
    if not all(type(each) in (nodes.Assign, nodes.Mark, nodes.Statement) for each in loop.body):
        return None
    try:
        with values.code.aside() as emitted:
            kernel = _Matcher(loop, values).kernel(last)
    except _Unsuitable:
        return None
    return None if emitted else kernel


class _Matcher:
    def __init__(self, loop: nodes.For, values: Values) -> None:
        self._loop = loop
        self._values = values
        integers = values.code.program.machine.integers
        self._largest = (1 << integers.layout.width - 1) - 1
        self._has_minus_zero = bool(integers.signed)
        self._limits: dict[Limit, None] = {}
        self._steps: list[flat.Fetch | flat.Compute | flat.Put] = []
        self._held: dict[Stream, Temp] = {}
        self._step = 0

    def kernel(self, last: Expression) -> flat.Kernel:
        loop, values, code = self._loop, self._values, self._values.code
        variable, step = loop.variable, self._linear(loop.step).now
        cell = code.cell_of(variable.type)
        if not (isinstance(step, Const) and cell == code.program.machine.word):
            raise _Unsuitable
        self._step = step.value
        if not 0 < (-step.value if loop.descends else step.value) < _LARGEST_FACTOR:
            raise _Unsuitable
        count, limit = self._linear(variable), self._linear(last)
        # A count that is kept above zero is its own word, whatever the machine's integers are.
        self._limit(count, int(loop.descends) if self._has_minus_zero else -self._largest)
        assignments = [each for each in loop.body if isinstance(each, nodes.Assign)]
        for assignment in assignments:
            self._assign(assignment)
        if limit.slope or not any(stream.moves for stream in self._held):
            raise _Unsuitable
        counter = Stream(cell, values.address(variable), Const(0))
        distance = binary("-", limit.now, count.now)
        marks = [code.label(each.label) for each in loop.body if isinstance(each, nodes.Mark)]
        watched = self._watched(counter, distance)
        steps, limits = tuple(self._steps), tuple(self._limits)
        card = assignments[-1].at.cards[0]
        return flat.Kernel(counter, step.value, distance, limits, watched, steps, card, (*marks,))

    def _watched(self, counter: Stream, distance: Expr) -> tuple[Stream, ...]:
        roots = [distance, counter.address, *(limit.now for limit in self._limits)]
        roots += (part for stream in self._held for part in (stream.address, stream.stride))
        found = (node for root in roots for node in (root, *walk(root)))
        loads = (Stream(n.cell, n.address, Const(0)) for n in found if isinstance(n, flat.Load))
        return tuple(stream for stream in dict.fromkeys(loads) if stream != counter)

    def _assign(self, assignment: nodes.Assign) -> None:
        target, value = assignment.target, assignment.value
        if target.calls or value.calls or not isinstance(value.type, types.Scalar):
            raise _Unsuitable
        temp, stream = self._word(value), self._stream(target)
        if stream.cell.size != value.type.cell.size:
            raise _Unsuitable
        self._held[stream] = temp
        self._steps.append(flat.Put(stream, temp))

    def _word(self, node: Expression, depth: int = 0) -> Temp:
        values, type_ = self._values, node.type
        if not isinstance(type_, types.Scalar) or len(self._steps) + depth > _MOST_STEPS:
            raise _Unsuitable
        if isinstance(node, nodes.Place):
            stream = self._stream(node)
            if stream not in self._held:
                self._held[stream] = Temp(len(self._steps))
            # A fetch of what is held already only says that the stream is read here.
            self._steps.append(flat.Fetch(self._held[stream], stream))
            return self._held[stream]
        if _is_constant(node):
            word = values.word(node)
        else:
            operation = _on_reals(node)
            words = [Value(n.type, (self._word(n, depth + 1),)) for n in operation.operands]
            arithmetic = values.arithmetic
            combine = arithmetic.from_right if operation.from_right else arithmetic.call
            (word,) = combine(type_, operation.operator, *words).parts
        self._steps.append(flat.Compute(Temp(len(self._steps)), word, type_.cell.size))
        return Temp(len(self._steps) - 1)

    def _stream(self, place: nodes.Place) -> Stream:
        if place is self._loop.variable or not isinstance(place.type, types.Scalar):
            raise _Unsuitable
        if place.type.size != place.type.cell.size:
            raise _Unsuitable
        return Stream(place.type.cell, *self._address(place))

    def _address(self, place: nodes.Place) -> tuple[Expr, Expr]:
        """In the present turn, and its stride."""
        if isinstance(place, Variable):
            return self._values.address(place), Const(0)
        if isinstance(place, nodes.Selection):
            address, stride = self._address(place.record)
            return binary("+", address, place.field.offset), stride
        if not (isinstance(place, nodes.Element) and isinstance(place.array.type, types.Array)):
            raise _Unsuitable
        (address, stride), type_ = self._address(place.array), place.array.type
        if (type_.dimensions[0].stride or 0) < 0:
            offset = self._downward(place, type_)
            self._limit(offset, 0)
            return binary("-", address, offset.now), binary("-", stride, offset.slope)
        for number, subscript in enumerate(map(self._linear, place.subscripts)):
            dimension, each = type_.dimensions[number], self._values.stride(place.array, number)
            if place.bounds is nodes.Bounds.CHECKED:
                assert isinstance(dimension.upper, int)
                self._limit(subscript, dimension.lower, dimension.upper)
            before = binary("-", subscript.now, dimension.lower)
            address = binary("+", address, binary("*", before, each))
            if subscript.slope:
                stride = binary("+", stride, binary("*", each, subscript.slope))
        return address, stride

    def _downward(self, element: nodes.Element, type_: types.Array) -> _Linear:
        """How far below its array's address an element lies."""
        subscripts = [*map(self._linear, element.subscripts)]
        if not type_.linear:
            return subscripts[0]
        offset, strides = _Linear(Const(type_.skipped)), [d.stride or 0 for d in type_.dimensions]
        for subscript, stride in zip(subscripts, strides, strict=True):
            self._limit(subscript, 1, 1 << 20)
            before = binary("*", binary("-", subscript.now, 1), -stride)
            offset = _Linear(
                binary("+", offset.now, before), offset.slope - subscript.slope * stride
            )
        # The machine reads the strides from storage. See that they are still those declared.
        for raised, stride in enumerate([*strides, 0]):
            ones = [
                nodes.Constant(each.type, 1 + (number == raised))
                for number, each in enumerate(element.subscripts)
            ]
            wanted = type_.skipped - stride
            self._limit(_Linear(self._values.word(type_.linear(ones))), wanted, wanted)
        return offset

    def _linear(self, node: Expression, depth: int = 0) -> _Linear:
        values = self._values
        if not isinstance(node.type, types.Integer) or depth > _MOST_TERMS:
            raise _Unsuitable
        if isinstance(node, Variable | nodes.Constant):
            now = values.arithmetic.integers.subscript(values.value(node))
            return _Linear(now, self._step if node is self._loop.variable else 0)
        if not (isinstance(node, Operation) and node.operator in _IN_SUBSCRIPTS):
            raise _Unsuitable
        a, b = (self._linear(each, depth + 1) for each in node.operands)
        operator = _IN_SUBSCRIPTS[node.operator]
        if operator == "*":
            slope = self._slope_of_product(*((b, a) if isinstance(a.now, Const) else (a, b)))
        else:
            slope = a.slope + (b.slope if operator == "+" else -b.slope)
        result = _Linear(binary(operator, a.now, b.now), slope)
        # While it fits a word, the machine's arithmetic is the host's.
        self._limit(result, -self._largest)
        return result

    def _slope_of_product(self, a: _Linear, factor: _Linear) -> int:
        if isinstance(factor.now, Const) and abs(factor.now.value * a.slope) < _LARGEST_FACTOR:
            slope, is_small = factor.now.value * a.slope, abs(factor.now.value) < 1 << 24
        elif a.slope or factor.slope:
            raise _Unsuitable
        else:
            slope, is_small = 0, False
        for each in () if is_small else (a, factor):
            self._limit(each, -(1 << 31), 1 << 31)
        return slope

    def _limit(self, value: _Linear, lowest: int, highest: int | None = None) -> None:
        self._limits[Limit(*value, lowest, self._largest if highest is None else highest)] = None


def _is_constant(node: Expression) -> bool:
    if isinstance(node, Operation) and node.operator is Operator.CONVERT:
        node = node.operands[0]
    return type(node) is nodes.Constant


def _on_reals(node: Expression) -> Operation:
    if not isinstance(node, Operation):
        raise _Unsuitable
    base, exponent = node.operands[0], node.operands[-1]
    if not (isinstance(node.type, types.Real) and isinstance(base.type, types.Real)):
        raise _Unsuitable
    match node.operator, exponent:
        case Function.POWER, nodes.Constant(type=types.Integer(), word=2):
            return Operation(node.type, Operator.MULTIPLY, (base, base))
    if node.operator not in _ON_REALS:
        raise _Unsuitable
    return node
