"""Lowers expressions, assignments and calls.

A scalar comes to its value. An array, record or file, and a set variable, come to their address.
"""

from collections.abc import Iterator, Mapping, Sequence

from ir import nodes
from ir.builder import apply, binary, service
from ir.nodes import Const, Expr, Label, Load, Symbol
from ir.semantics import depth
from languages.pascal import checked
from languages.pascal.lowering import scalars, sets
from languages.pascal.lowering.activation import CURRENT_FRAME, Activation, static_link
from languages.pascal.lowering.watching import name_of
from languages.pascal.storage import FRAME, RESULT, RETURN, STATIC_LINK, Slot, offsets
from languages.pascal.types import INTEGER, Array, File, Ordinal, Real, Set, Type, is_scalar
from runtime.numbers import Reals
from runtime.pdp11.integers import index
from runtime.pdp11.words import GRANULE, LINK

_SURELY_SHALLOW = 3
"""The IR of an expression no higher than this is not worth measuring."""


class Values:
    def __init__(
        self,
        activation: Activation,
        reals: Reals,
        entries: Mapping[checked.Routine, Label],
        texts: dict[str, int],
    ) -> None:
        self._activation = activation
        self._builder = activation.builder
        self._storage = activation.storage
        self._reals = reals
        self._entries = entries
        self._texts = texts
        self._sets = sets.Sets(self._builder)

    def perform(self, action: checked.Action) -> None:
        match action:
            case checked.Assign(target, value):
                self._assign(target, value)
            case checked.Bind(variable, address):
                bound = self.value(address)
                self._builder.store(LINK, self._activation.slot(variable), bound)
            case checked.Move(target, source, size, last):
                self._builder.emit(nodes.Evaluate(self.address(last)))
                to, origin = self.operands([_address_of(target), _address_of(source)])
                self._builder.emit(nodes.Copy(to, origin, size))
            case checked.Call():
                self._call(action)
            case checked.Service():
                self._builder.request(action.name, *self.operands(action.operands))

    def value(self, node: checked.Expression) -> Expr:
        return _exact(node, self._loose(node))

    def operands(self, operands: Sequence[checked.Expression], *, exact: bool = True) -> list[Expr]:
        """Evaluate from left to right, holding each that a later one's call might change.

        Integers that will only be stored need not be `exact`.
        """
        last_call = max((n for n, node in enumerate(operands) if node.calls), default=0)
        values = []
        for number, node in enumerate(operands):
            value = self._loose(node)
            if number < last_call:
                values.append(self._activation.hold(_exact(node, value)))
            else:
                values.append(_exact(node, value) if exact else value)
        return values

    def address(self, node: checked.Access | checked.String) -> Expr:
        match node:
            case checked.Whole():
                return self._activation.variable(node.variable)
            case checked.String():
                return self._storage.string(node.text)
            case checked.Selection(record=record, field=field):
                offset = Symbol(str(field.name), field.offset, record.type.name)
                return self._shallow(node, binary("+", self.address(record), offset))
            case checked.Element():
                return self._shallow(node, self._element(node))
        assert isinstance(node, checked.Referent)
        source = self._loose(node.source)
        if isinstance(node.source.type, File):
            return service("text_buffer", source) if node.source.type.is_text else source
        return self._shallow(node, binary("+", self._storage.heap, binary("*", source, GRANULE)))

    def _element(self, node: checked.Element) -> Expr:
        type = node.array.type
        assert isinstance(type, Array)
        low, high, size = type.index.low, type.index.high, node.type.size
        base = self.address(node.array)
        if node.subscript.calls:
            base = self._activation.hold(base)
        subscript = self._loose(node.subscript)
        if isinstance(subscript, Const) and low <= subscript.value <= high:
            return binary("+", base, (subscript.value - low) * size)
        if node.checked:
            return binary("+", base, binary("*", apply(index, subscript, low, high), size))
        place = binary("-", scalars.exact(subscript), low)
        return binary(
            "+", base, binary("*", nodes.Within(place, 0, high - low, name_of(node)), size)
        )

    def _loose(self, node: checked.Expression) -> Expr:
        """As `value`, but an integer may have bits above the sixteenth."""
        match node:
            case checked.Constant():
                return Const(node.word, node.text)
            case checked.Access() if is_scalar(node.type):
                return Load(self._storage.cell(node.type), self.address(node), name_of(node))
            case checked.Access() | checked.String():
                return self.address(node)
            case checked.Operation():
                return self._operation(node)
            case checked.Address():
                return self.address(node.of)
            case checked.Call():
                result = Load(self._storage.cell(node.type), self._call(node), node.routine.name)
                # On the stack, the arguments of the next call would overwrite it.
                return result if isinstance(result.address, Symbol) else self._builder.let(result)
            case checked.Service():
                return service(node.name, *self.operands(node.operands))
        assert isinstance(node, checked.Text)
        return Const(self._texts.setdefault(node.text, len(self._texts)), f"'{node.text}'")

    def _operation(self, last: checked.Operation) -> Expr:
        """A long sum nests to the left, so that side is followed by a loop."""
        chain = []
        node: checked.Expression = last
        while isinstance(node, checked.Operation) and all(is_scalar(o.type) for o in node.operands):
            chain.append(node)
            node = node.operands[0]
        value = self._relation(node) if isinstance(node, checked.Operation) else self._loose(node)
        for step in reversed(chain):
            value = self._shallow(step, self._step(step, value))
        return value

    def _shallow(self, node: checked.Expression, value: Expr) -> Expr:
        if node.height > _SURELY_SHALLOW and depth(value) > nodes.DEEPEST_EXPRESSION // 2:
            return self._builder.let(_exact(node, value))
        return value

    def _step(self, node: checked.Operation, left: Expr) -> Expr:
        first, *others = node.operands
        if others and others[0].calls:
            left = self._activation.hold(_exact(first, left))
        operands = [left, *map(self._loose, others)]
        if node.name == "float":
            return apply(self._reals.from_integer, scalars.exact(left))
        if isinstance(first.type, Real):
            return scalars.real_operation(self._reals, node.name, *operands)
        if others:
            return scalars.ordinal_binary(node.name, *operands)
        return scalars.ordinal_unary(self._builder, node, left)

    def _relation(self, node: checked.Operation) -> Expr:
        """A comparison of strings or of sets, or `in`."""
        left, right = node.operands
        values = iter(self.operands([*_leaves(left), *_leaves(right)]))
        if node.name == "in":
            member = self._builder.let(next(values))
            return self._sets.contains(self._sets.prepare(right, values), member)
        if isinstance(left.type, Set):
            pair = self._sets.prepare(left, values), self._sets.prepare(right, values)
            return self._sets.relation(node.name, *pair)
        a, b = values
        return scalars.string_relation(self._builder, node.name, a, b, left.type.size)

    def _assign(self, target: checked.Access, value: checked.Expression) -> None:
        if member := _one_member_changed(target, value):
            assert isinstance(target.type, Set) and isinstance(value, checked.Operation)
            changed = self.value(member)
            address, name = self.address(target), name_of(target)
            self._sets.change_member(address, target.type, name, value.name, changed)
        elif isinstance(target, checked.Whole):
            # No call can move a whole variable, so its address need not be held.
            values = self._stored_values([value])
            self._store(self.address(target), target.type, value, values)
        else:
            values = self._stored_values([_address_of(target), value])
            self._store(next(values), target.type, value, values)

    def _stored_values(self, stored: Sequence[checked.Expression]) -> Iterator[Expr]:
        leaves = [leaf for each in stored for leaf in _leaves(each)]
        has_members = any(isinstance(each.type, Set) for each in stored)
        return iter(self.operands(leaves, exact=has_members))

    def _store(
        self, address: Expr, type: Type, node: checked.Expression, values: Iterator[Expr]
    ) -> None:
        if is_scalar(type):
            self._builder.store(self._storage.cell(type), address, next(values))
        elif isinstance(type, Set):
            self._sets.store(address, type, self._sets.prepare(node, values))
        else:
            self._builder.emit(nodes.Copy(address, next(values), type.size))

    def _call(self, call: checked.Call) -> Expr:
        """Emit the call, and give the address at which a function has left its result."""
        builder, routine = self._builder, call.routine
        values = self._stored_values(call.operands)
        callee = self._storage.frames[routine] if isinstance(routine, checked.Routine) else None
        fixed = callee is not None and not callee.stacked
        rise = self._activation.extent if callee is None or callee.needs_stack else 0
        top = binary("+", CURRENT_FRAME, rise)
        base = Const(0) if fixed else builder.let(top)
        symbols = self._parameter_symbols(call)
        for parameter, symbol, node in zip(call.parameters, symbols, call.operands, strict=True):
            self._pass(parameter, binary("+", base, symbol), node, values)
        back = Label(f"after_{routine.name}")
        leave = self._link(routine, base, builder.entry(back))
        if rise:
            builder.store(LINK, FRAME, top if fixed else base)
        builder.emit(leave)
        builder.place(back)
        if rise:
            builder.store(LINK, FRAME, binary("-", CURRENT_FRAME, rise))
        result = callee.symbol("result", RESULT) if callee else Symbol("result", RESULT)
        return result if fixed else binary("+", top, result)

    def _link(
        self, routine: checked.Routine | checked.Formal, base: Expr, back: Expr
    ) -> nodes.Instruction:
        """Fill in the callee's return point and static link, and give the jump to it."""
        store = self._builder.store
        if isinstance(routine, checked.Formal):
            entry, link = self._closure(routine)
            store(LINK, binary("+", base, RETURN), back)
            store(LINK, binary("+", base, STATIC_LINK), link)
            return nodes.JumpTo(self._builder.let(entry))
        callee = self._storage.frames[routine]
        store(LINK, binary("+", base, callee.symbol("return", RETURN)), back)
        if callee.outer:
            store(LINK, static_link(callee, base), self._activation.base(callee.outer))
        return nodes.Jump(self._entries[routine])

    def _parameter_symbols(self, call: checked.Call) -> list[Symbol]:
        if isinstance(call.routine, checked.Routine):
            return [self._storage.symbol(parameter) for parameter in call.parameters]
        has_result = call.routine.signature.result is not None
        *starts, end = offsets(call.parameters, has_result=has_result)
        self._activation.largest_extent = max(self._activation.largest_extent, end)
        named = zip(call.parameters, starts, strict=True)
        return [Symbol(parameter.name, offset, call.routine.name) for parameter, offset in named]

    def _pass(
        self, parameter: Slot, address: Expr, argument: checked.Expression, values: Iterator[Expr]
    ) -> None:
        if isinstance(parameter, checked.Formal):
            assert isinstance(argument, checked.Closure)
            entry, link = self._closure(argument.routine)
            self._builder.store(LINK, address, entry)
            self._builder.store(LINK, binary("+", address, LINK.size), link)
        elif parameter.by_reference:
            self._builder.store(LINK, address, next(values))
        else:
            self._store(address, parameter.type, argument, values)

    def _closure(self, routine: checked.Routine | checked.Formal) -> tuple[Expr, Expr]:
        """A routine's entry and static link."""
        if isinstance(routine, checked.Formal):
            address = self._activation.slot(routine)
            return Load(LINK, address), Load(LINK, binary("+", address, LINK.size))
        outer = self._storage.frames[routine].outer
        link = self._activation.base(outer) if outer else Const(0)
        return self._builder.entry(self._entries[routine]), link


def _exact(node: checked.Expression, value: Expr) -> Expr:
    is_arithmetic = isinstance(node, checked.Operation) and isinstance(node.type, Ordinal)
    return scalars.exact(value) if is_arithmetic else value


def _address_of(access: checked.Access) -> checked.Address:
    return checked.Address(INTEGER, access)


def _leaves(node: checked.Expression) -> Iterator[checked.Expression]:
    """What must be evaluated before a value can be stored or compared."""
    if isinstance(node.type, Set):
        yield from sets.leaves(node)
    elif not isinstance(node, checked.Closure):
        yield node


def _one_member_changed(
    target: checked.Access, value: checked.Expression
) -> checked.Expression | None:
    """The `x` of `s := s + [x]` or `s := s - [x]`, where `s` takes several windows."""
    match target, value:
        case (
            checked.Whole(type=Set(windows=windows), variable=variable),
            checked.Operation(
                name="+" | "-",
                calls=False,
                operands=[checked.Whole(variable=same), checked.SetConstructor(operands=[member])],
            ),
        ) if windows > 1 and same is variable:
            return member
    return None
