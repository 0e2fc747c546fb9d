"""Flattens expressions, places and assignments. A subclass says how routines are linked."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ir import nodes as flat
from ir.builder import Builder, apply, binary, negation, service
from ir.flatten import heap, strings
from ir.flatten.arithmetic import RELATIONS, Arithmetic, truth
from ir.flatten.code import Code
from ir.flatten.complex_numbers import ComplexArithmetic
from ir.flatten.integers import Value
from ir.flatten.sets import Sets
from ir.nodes import Choose, Const, Expr, Load
from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Operator, Passing, Place, Variable
from ir.raised.sequencing import CONNECTIVES, Sequencer, joined
from ir.raised.walking import name_of

_STRIDE_MASK = (1 << 28) - 1
"""No sound stride is larger, and seven subscripts times such strides cannot overflow the host."""
_LARGEST_FOLDED = 1 << 15
_SHALLOW = flat.DEEPEST_EXPRESSION // 2
_LEVELS_OF_AN_OPERATION = 4
_HARMLESS = {*RELATIONS, *CONNECTIVES, Operator.NOT, Operator.CONVERT, Operator.NEGATE}


class Values(Sequencer):
    """`word`, `address`, `assign` and `jump_if` take any node; `value` one that is settled."""

    frame_pointer: Expr | None = None
    """The cell that holds the address of the present frame, if there is a stack."""

    def __init__(self, code: Code, run: Callable[[nodes.Body], None]) -> None:
        super().__init__(code.program.evaluation)
        self.code = code
        self.arithmetic = Arithmetic(code)
        self._sets = Sets(code, self._exact)
        self._run = run
        self._texts: dict[nodes.Text, flat.Symbol] = {}
        self._height = 0
        """At least that of the value in hand, which need not be measured while this is low."""

    # What a linkage provides.

    @abstractmethod
    def call(self, call: nodes.Call) -> Expression:
        """Make a call whose operands are settled. Gives where the value is, until the next."""

    @abstractmethod
    def routine_value(self, entry: nodes.Entry) -> Value: ...

    @abstractmethod
    def enter(self, entry: nodes.Entry) -> None:
        """Place the entry's label, and write what each call does first."""

    @abstractmethod
    def leave(self, statement: nodes.Return) -> None: ...

    @abstractmethod
    def return_cell(self, routine: nodes.Routine) -> Expr: ...

    @abstractmethod
    def finish(self) -> None:
        """Write what comes after the last routine."""

    def jump(self, label: nodes.Label) -> None:
        self.code.jump(self.code.label(label))

    def slot(self, variable: Variable) -> Expr:
        """Where the variable is, or where its address is kept."""
        name = f"{variable.name}_address" if variable.passing is Passing.ADDRESS else variable.name
        scope = variable.owner.name if variable.owner else ""
        return flat.Symbol(name, variable.address, scope, bool(variable.area) or variable.is_hidden)

    def temporary(self, name: str, type_: types.Type, passing: Passing | None = None) -> Variable:
        """For one place in the program alone, so that no call can disturb it."""
        address = self.code.allocate(self.code.link.size if passing else type_.size)
        return Variable(type_, name, self.code.routine, address, passing, is_hidden=True)

    # The steps that take calls out of expressions.

    @property
    def builder(self) -> Builder:
        return self.code

    def make_call(self, call: nodes.Call | nodes.Escape | Operation) -> Expression:
        if isinstance(call, nodes.Call):
            return self.call(call)
        if isinstance(call, Operation):
            return self._complex_power(call)
        word = call.emit(self) or Const(0)
        return replace(call, emit=lambda _: word)

    def keep_value(self, value: Expression, name: str = "held") -> Variable:
        temporary = self.temporary(name, self.in_register(value.type))
        self.store(self.slot(temporary), self.value(value)._replace(type=temporary.type))
        return temporary

    def keep_place(self, place: Place) -> Place:
        temporary = self.temporary(name_of(place) or "held", place.type, Passing.ADDRESS)
        temporary.is_hidden = not name_of(place)
        self.code.store(self.code.link, self.slot(temporary), self._locate(place))
        return temporary

    def connect(
        self, operator: Operator, first: Expression, second: Callable[[], Expression]
    ) -> Expression:
        answer = self.keep_value(first, "answer")
        so_far = truth(self.value(answer))
        with self.code.only_if(so_far if operator is Operator.AND else negation(so_far)):
            self.assign(answer, second())
        return answer

    def run(self, body: nodes.Body) -> None:
        self._run(body)

    def in_register(self, type_: types.Type) -> types.Type:
        """Halfwords and bytes are worked on as full words."""
        word = self.code.program.machine.word
        if isinstance(type_, types.Integer | types.Boolean) and type_.size < word.size:
            return replace(type_, size=word.size, cell=word)
        return type_

    def _complex_power(self, power: Operation) -> Expression:
        base = self.keep_value(power.operands[0], "base")
        exponent = self.keep_value(power.operands[1], "exponent")
        result = self.temporary("power", power.type)
        numbers = ComplexArithmetic(self.arithmetic.reals(power.type))
        numbers.integer_power(*(self.value(each).parts for each in (result, base, exponent)))
        return result

    # Values.

    def word(self, expression: Expression) -> Expr:
        return self.arithmetic.exact(self.value(self.settled(expression)))

    def value(self, node: Expression) -> Value:
        beside, self._height = self._height, 0
        value = self._value(node)
        self._height = max(beside, self._height)
        return value

    def _value(self, node: Expression) -> Value:
        type_ = node.type
        if isinstance(node, Place):
            value = self.load(type_, self._locate(node), name_of(node))
        elif isinstance(node, Operation):
            if not _is_of_wholes(node):
                return self._operation(node)
            value = self._test(node)
        elif isinstance(node, nodes.Phrase):
            return Value(type_, (Const(node.word, f"'{node.text}'"),))
        elif isinstance(node, nodes.Code):
            return Value(type_, (flat.Symbol(node.text, node.word, node.scope),))
        elif isinstance(node, nodes.Constant):
            if isinstance(type_, types.Integer):
                return self.arithmetic.integers.constant(type_, node.word, node.text)
            return Value(type_, (Const(node.word, node.text),))
        elif isinstance(node, nodes.RoutineValue):
            return self.routine_value(node.entry)
        else:
            value = Value(type_, (self._other_word(node),))
        return self._shallow(value, _most_levels(node))

    def _other_word(self, node: Expression) -> Expr:
        match node:
            case nodes.Service():
                return service(node.name, *map(self._exact, node.operands))
            case nodes.Primitive():
                return apply(node.operation, *map(self._exact, node.operands))
            case nodes.Address():
                return self._locate(node.place)
            case nodes.New(type=types.Pointer(target=types.Type(size=size))):
                assert self.code.program.heap
                return heap.allocate(self.code, self.code.program.heap, size)
            case nodes.LabelValue():
                return self.code.entry(self.code.label(node.label))
            case nodes.Count(array=array):
                reals = types.reals_of(array.type)
                each = (reals or self.code.cell_of(array.type)).size // self.code.unit
                return binary(">>", self._span(array, -1), each.bit_length() - 1)
        assert isinstance(node, nodes.Escape)
        return node.emit(self) or Const(0)

    def _exact(self, node: Expression) -> Expr:
        return self.arithmetic.exact(self.value(node))

    def _operation(self, last: Operation) -> Value:
        """The left side of a long sum is followed by a loop."""
        chain, node = [last], last.operands[0]
        if last.operator in CONNECTIVES:
            return self._connected(last)
        while isinstance(node, Operation) and node.operator not in CONNECTIVES:
            if _is_of_wholes(node):
                break
            chain.append(node)
            node = node.operands[0]
        value = self.value(node)
        for step in reversed(chain):
            others = map(self.value, step.operands[1:])
            combine = self.arithmetic.from_right if step.from_right else self.arithmetic.call
            value = combine(step.type, step.operator, value, *others)
            value = self._shallow(value, _LEVELS_OF_AN_OPERATION)
        return value

    def _test(self, node: Operation) -> Value:
        """A comparison of strings or of sets, or IN."""
        left, right = node.operands
        assert isinstance(node.operator, Operator)
        if isinstance(right.type, types.Set):
            return Value(node.type, (self._sets.test(node.operator, left, right),), 1)
        relation, addresses = RELATIONS[node.operator], (self._exact(left), self._exact(right))
        return Value(
            node.type, (strings.compare(self.code, relation, *addresses, left.type.size),), 1
        )

    def _connected(self, operation: Operation) -> Value:
        rule = self.evaluation.connectives
        first, *others = joined(operation)[:: -1 if self.evaluation.right_to_left else 1]
        both = operation.operator is Operator.AND
        value = self.value(first)
        for other in others:
            left = truth(value)
            if rule == "as needed":
                is_open = left if both else negation(left)
                is_open, right = self.code.guarded(is_open, partial(self.value, other))
                word: Expr = Choose(is_open, truth(right), Const(0 if both else 1))
            elif rule == "both" or _is_harmless(other):
                word = binary("&" if both else "|", left, truth(self.value(other)))
            else:
                rest = truth(self.value(other))
                word = Choose(left, rest, Const(0)) if both else Choose(left, Const(1), rest)
            value = self._shallow(Value(operation.type, (word,), 1), _LEVELS_OF_AN_OPERATION)
        return value

    def _shallow(self, value: Value, levels: int) -> Value:
        self._height += levels
        if self._height <= _SHALLOW:
            return value
        return Value(value.type, tuple(map(self.code.shallow, value.parts)), value.bits)

    def jump_if(self, condition: Expression, label: flat.Label, *, when: bool = True) -> None:
        """Where only what is needed is evaluated, AND and OR become jumps of their own."""
        if isinstance(condition, Operation) and self.evaluation.connectives == "as needed":
            if condition.operator is Operator.NOT:
                return self.jump_if(condition.operands[0], label, when=not when)
            decisive = condition.operator is Operator.OR
            if condition.operator in CONNECTIVES and (when == decisive or condition.calls):
                *early, last = joined(condition)[:: -1 if self.evaluation.right_to_left else 1]
                settled = label if when == decisive else flat.Label("settled")
                for operand in early:
                    self.jump_if(operand, settled, when=decisive)
                self.jump_if(last, label, when=when)
                return None if settled is label else self.code.place(settled)
        test = truth(self.value(self.settled(condition)))
        return self.code.jump_if(test if when else negation(test), label)

    # Loads and stores.

    def load(self, type_: types.Type, address: Expr, name: str = "") -> Value:
        if isinstance(type_, types.Real) and type_.reals.halves:
            words = (Load(type_.cell, each, name) for each in self._halves(type_, address))
            return Value(type_, (apply(type_.reals.halves.join, *words),))
        if isinstance(type_, types.Scalar | types.RoutineType):
            return Value(type_, (Load(self.code.cell_of(type_), address, name),))
        if isinstance(type_, types.Complex):
            halves = self._halves(type_, address)
            return Value(type_, tuple(Load(type_.part.cell, each, name) for each in halves))
        return Value(type_, (address,))

    def store(self, address: Expr, value: Value) -> None:
        code, type_ = self.code, value.type
        if isinstance(type_, types.Real) and type_.reals.halves:
            word, (_, high, low) = code.let(value.parts[0]), type_.reals.halves
            for place, half in zip(self._halves(type_, address), (high, low), strict=True):
                code.store(type_.cell, place, apply(half, word))
        elif isinstance(type_, types.Scalar | types.RoutineType):
            code.store(code.cell_of(type_), address, value.parts[0])
        elif isinstance(type_, types.Complex):
            # The imaginary part may be worked out from the real part that is about to be replaced.
            parts = tuple(map(code.let, value.parts))
            for place, part in zip(self._halves(type_, address), parts, strict=True):
                code.store(type_.part.cell, place, part)
        else:
            code.emit(flat.Copy(address, value.parts[0], type_.size))

    def assign(self, target: Place, value: Expression) -> None:
        if target.calls or value.calls:
            target, value = self.assignment(target, value)
        if isinstance(target.type, types.Set):
            return self.put(self._locate(target), target.type, value)
        parts = self.value(value).parts
        return self.store(self._locate(target), Value(target.type, parts))

    def put(self, address: Expr, type_: types.Type, value: Expression) -> None:
        """Store a value that is settled."""
        if isinstance(type_, types.Set):
            self._sets.store(address, type_, value)
        else:
            self.store(address, Value(type_, self.value(value).parts))

    def _halves(self, type_: types.Type, address: Expr) -> tuple[Expr, Expr]:
        address = self.code.let(address)
        return address, binary("+", address, type_.size // 2 // self.code.unit)

    # Addresses.

    def address(self, place: Place) -> Expr:
        return self._locate(self.settled_place(place))

    def _locate(self, place: Place) -> Expr:
        code = self.code
        match place:
            case Variable():
                slot = self.slot(place)
                return Load(code.link, slot) if place.passing is Passing.ADDRESS else slot
            case nodes.Element():
                return self._element(place)
            case nodes.Selection(record=record, field=field):
                offset = flat.Symbol(field.name, field.offset, record.type.name)
                return code.shallow(binary("+", self._locate(record), offset))
            case nodes.Text():
                return self._text(place)
        assert isinstance(place, nodes.Referent)
        source, program = self._exact(place.source), code.program
        if isinstance(place.source.type, types.File):
            return service("text_buffer", source) if place.source.type.is_text else source
        assert program.heap
        pointer = apply(program.check_pointer, source) if program.check_pointer else source
        return code.shallow(heap.referent(program.heap, pointer))

    def _text(self, text: nodes.Text) -> Expr:
        if text not in self._texts:
            assert isinstance(text.type, types.Array)
            address = self.code.allocate(text.type.size)
            if (stride := text.type.dimensions[0].stride or 0) < 0:
                address -= stride * (len(text.words) - 1)
            self.code.fill(text.type, address, text.words)
            self._texts[text] = flat.Symbol("literal", address)
        return self._texts[text]

    def _element(self, element: nodes.Element) -> Expr:
        """The subscripts' constant parts are gathered into one term."""
        array, type_ = element.array, element.array.type
        assert isinstance(type_, types.Array)
        if (type_.dimensions[0].stride or 0) < 0:
            return self._downward(element, type_)
        origin = address = self._locate(array)
        offset, name = 0, name_of(array)
        for number, subscript in enumerate(element.subscripts):
            dimension, stride = type_.dimensions[number], self.stride(array, number)
            if element.bounds is nodes.Bounds.CHECKED:
                varying, fixed = self._checked(subscript, dimension), 0
            else:
                varying, fixed = self._split(subscript)
                varying, fixed = _bounded(dimension, varying, fixed, name), fixed - dimension.lower
            if isinstance(stride, Const):
                offset += fixed * stride.value
            else:
                varying = binary("+", varying, fixed)
            if varying != Const(0):
                address = binary("+", address, binary("*", varying, stride))
        address = binary("+", address, offset)
        if element.bounds is nodes.Bounds.CHECKED or not isinstance(origin, flat.Symbol):
            return address
        last = origin.value + (type_.size - element.type.size) // self.code.unit
        return flat.Within(address, origin.value, last, name)

    def _downward(self, element: nodes.Element, type_: types.Array) -> Expr:
        """In an array that runs down from its address, a word to each element."""
        (subscript,) = [type_.linear(element.subscripts)] if type_.linear else element.subscripts
        value = self.value(subscript)
        if element.bounds is nodes.Bounds.UNSIGNED:
            value = self.arithmetic.call(value.type, Operator.ABSOLUTE, value)
        origin, offset = self._locate(element.array), self.arithmetic.integers.subscript(value)
        address, count = binary("-", origin, offset), type_.size // self.code.unit
        inside = isinstance(offset, Const) and 0 <= offset.value < count
        if inside or type_.dimensions[0].is_open or not isinstance(origin, flat.Symbol):
            return address
        return flat.Within(address, origin.value - count + 1, origin.value, name_of(element))

    def _checked(self, subscript: Expression, dimension: types.Dimension) -> Expr:
        """The number of elements before this one."""
        word, check = self.value(subscript).parts[0], self.code.program.check_subscript
        assert check and isinstance(dimension.upper, int)
        if isinstance(word, Const) and dimension.lower <= word.value <= dimension.upper:
            return Const(word.value - dimension.lower)
        return apply(check, word, dimension.lower, dimension.upper)

    def _split(self, subscript: Expression) -> tuple[Expr, int]:
        """A subscript as the sum of a part that varies and a small constant."""
        fixed = 0
        match subscript:
            case nodes.Constant(word=word):
                return Const(0), word
            case Operation(
                operator=Operator.ADD | Operator.SUBTRACT as sign,
                operands=(rest, nodes.Constant(word=word)),
            ) if abs(word) < _LARGEST_FOLDED:
                subscript, fixed = rest, word if sign is Operator.ADD else -word
        return self.arithmetic.integers.subscript(self.value(subscript)), fixed

    def stride(self, array: Place, number: int) -> Expr:
        assert isinstance(array.type, types.Array)
        stride = array.type.dimensions[number].stride
        if stride is not None:
            return Const(stride & _STRIDE_MASK if stride > 0 else stride)
        assert isinstance(array, Variable)
        return Load(self.code.link, self._stride_cell(array, number))

    def _stride_cell(self, array: Variable, number: int) -> Expr:
        name, scope = f"{array.name}_stride_{number + 1}", array.owner.name if array.owner else ""
        return self.code.cell((array, number), name, scope)

    def set_strides(self, array: Variable) -> None:
        """An adjustable array keeps the shape that it has on entry."""
        assert isinstance(array.type, types.Array)
        for number, dimension in enumerate(array.type.dimensions):
            if dimension.stride is None:
                stride = binary("&", self._span(array, number - 1), _STRIDE_MASK)
                self.code.store(self.code.link, self._stride_cell(array, number), stride)

    def _span(self, array: Variable, number: int) -> Expr:
        """The addresses that one subscript runs through."""
        assert isinstance(array.type, types.Array)
        number %= len(array.type.dimensions)
        lower, upper = array.type.dimensions[number].lower, array.type.dimensions[number].upper
        if isinstance(upper, Place):
            # Not by name, since a strict run has nothing to say of a bound that is not used.
            last: Expr | int = self.load(upper.type, self._locate(upper)).parts[0]
        else:
            last = upper if isinstance(upper, int) else self._exact(upper)
        return binary("*", self.stride(array, number), binary("+", last, 1 - lower))


def _bounded(dimension: types.Dimension, varying: Expr, fixed: int, name: str) -> Expr:
    """The varying part of a subscript, marked with its limits for a strict run."""
    lower, upper = dimension.lower, dimension.upper
    if not isinstance(upper, int) or dimension.is_open:
        return varying
    if varying == Const(0) and lower <= fixed <= upper:
        return varying
    return flat.Within(varying, lower - fixed, upper - fixed, name)


def _most_levels(node: Expression) -> int:
    """Of flat nodes, that it puts above its operands."""
    if isinstance(node, nodes.Element) and isinstance(node.array, Variable):
        return 6 + len(node.subscripts)
    return 2 if isinstance(node, Variable) else _SHALLOW + 1


def _is_of_wholes(node: Operation) -> bool:
    return isinstance(node.operands[-1].type, types.Set | types.Array)


def _is_harmless(node: Expression) -> bool:
    """Whether evaluating it is cheap and can never interrupt."""
    pending = [node]
    while pending:
        node = pending.pop()
        if isinstance(node, Operation) and node.operator in _HARMLESS:
            pending += node.operands
        elif not isinstance(node, Variable | nodes.Constant):
            return False
    return True
