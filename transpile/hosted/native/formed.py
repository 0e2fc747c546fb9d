"""Teaches numba one family of types, whose operators are whatever the Python objects' own do."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

from llvmlite import ir
from numba.core import imputils, types
from numba.core.typing import signature, templates
from numba.extending import models, register_model, typeof_impl

from transpile.hosted.forms import Form, put_together, take_apart
from transpile.hosted.native.symbols import WORD, Symbol, Typing, word
from transpile.hosted.storage import Storage


class Owner(Protocol):
    """The program that a type belongs to."""

    storage: Storage
    prefix: str

    def writing(self, context: Any, builder: Any) -> Any: ...


@dataclass(frozen=True, eq=False)
class Global:
    """A global of the program's module, as compiled code is given it."""

    owner: Owner
    value: Any


class Formed(types.Callable, types.Type):  # type: ignore[misc]
    """A value of one form, whose integers lie side by side."""

    def __init__(self, owner: Owner, form: Form, width: int) -> None:
        self.owner, self.form, self.width = owner, form, width
        super().__init__(f"{owner.prefix}{form!r}")

    @property
    def mangling_args(self) -> tuple[str, list[int]]:
        return "Formed", [self._code]

    def get_call_type(self, _: Any, arguments: Sequence[Any], keywords: Any) -> Any:
        result = None if keywords else _result(operator.call, (self, *arguments))
        return result and signature(result, *arguments)

    def get_call_signatures(self) -> tuple[list[Any], bool]:
        return [], True

    def get_impl_key(self, _: Any) -> Any:
        return _caller(self)


@register_model(Formed)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Formed) -> None:
        super().__init__(manager, kind, ir.ArrayType(WORD, max(kind.width, 1)))


def _type_of(owner: Owner, value: Any) -> Any:
    if type(value) is tuple:
        return types.Tuple([_type_of(owner, each) for each in value])
    if isinstance(value, Symbol | int):
        is_truth = value.is_truth if isinstance(value, Symbol) else isinstance(value, bool)
        return types.boolean if is_truth else types.int64
    form, words = take_apart(value)
    return types.none if value is None else Formed(owner, form, len(words))


def _object(owner: Owner, context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """What stands for a value of compiled code. With no builder, only its type counts."""

    def part(number: int) -> Any:
        return builder and builder.extract_value(value, number)

    if isinstance(kind, types.BaseTuple):
        return tuple(_object(owner, context, builder, k, part(n)) for n, k in enumerate(kind))
    if isinstance(kind, Formed):
        symbols = (Symbol(builder, part(number)) for number in range(kind.width))
        return put_together(owner.storage, kind.form, symbols)
    if not isinstance(kind, types.Integer | types.Boolean):
        raise TypeError(f"the machine's values do not mix with {kind}")
    whole = builder and context.cast(builder, value, types.unliteral(kind), types.int64)
    return Symbol(builder, whole, isinstance(kind, types.Boolean))


def _value(context: Any, builder: Any, kind: Any, thing: Any) -> Any:
    if isinstance(kind, types.BaseTuple):
        parts = [_value(context, builder, *each) for each in zip(kind, thing, strict=True)]
        return context.make_tuple(builder, kind, parts)
    if isinstance(kind, Formed):
        value = ir.ArrayType(WORD, max(kind.width, 1))(None)
        for number, each in enumerate(take_apart(thing)[1]):
            value = builder.insert_value(value, word(each), number)
        return value
    if kind is types.none:
        return context.get_dummy_value()
    return context.cast(builder, word(thing), types.int64, kind)


def _owner(kinds: Sequence[Any]) -> Owner | None:
    return next((each.owner for each in kinds if isinstance(each, Formed)), None)


def _traced(owner: Owner, steps: Any, function: Callable[..., Any], *arguments: Any) -> Any:
    before, owner.storage.steps = owner.storage.steps, steps
    try:
        return function(*arguments)
    finally:
        owner.storage.steps = before


@cache
def _result(function: Callable[..., Any], kinds: tuple[Any, ...]) -> Any:
    """None if the function does not take these types."""
    owner = _owner(kinds)
    if owner is None:
        return None
    try:
        arguments = [_object(owner, None, None, kind, None) for kind in kinds]
        return _type_of(owner, _traced(owner, Typing(owner.storage), function, *arguments))
    except (TypeError, AttributeError):
        return None


def _write(
    function: Callable[..., Any],
    context: Any,
    builder: Any,
    kinds: Sequence[Any],
    values: Sequence[Any],
    result: Any,
) -> Any:
    owner = _owner(kinds)
    assert owner
    given = [_object(owner, context, builder, *each) for each in zip(kinds, values, strict=True)]
    thing = _traced(owner, owner.writing(context, builder), function, *given)
    return _value(context, builder, result, thing)


@cache
def _caller(callee: Formed) -> object:
    """Numba does not hand a call its callee, so what can be called has no integers of its own."""

    def write(context: Any, builder: Any, called: Any, values: Sequence[Any]) -> Any:
        kinds = (callee, *called.args)
        return _write(operator.call, context, builder, kinds, (None, *values), called.return_type)

    imputils.lower_builtin(key := object(), types.VarArg(types.Any))(write)
    return key


def _teach(known_as: Any, function: Callable[..., Any], *shapes: tuple[Any, ...]) -> None:
    def generic(_: Any, kinds: Sequence[Any], keywords: Any) -> Any:
        result = _result(function, tuple(kinds))
        return result and signature(result, *kinds)

    def write(context: Any, builder: Any, called: Any, values: Sequence[Any]) -> Any:
        return _write(function, context, builder, called.args, values, called.return_type)

    template = type(
        "Operator", (templates.AbstractTemplate,), {"generic": generic, "key": known_as}
    )
    templates.infer_global(known_as)(template)
    for shape in shapes:
        imputils.lower_builtin(known_as, *shape)(write)


_PAIRS = (Formed, types.Any), (types.Any, Formed), (Formed, Formed)
for _name in ("add", "sub", "mul", "truediv", "pow", "and_", "or_", "xor"):
    _operator = getattr(operator, _name)
    _teach(_operator, _operator, *_PAIRS)
    _teach(getattr(operator, "i" + _name.rstrip("_")), _operator, *_PAIRS)
for _name in ("lt", "le", "gt", "ge", "eq", "ne"):
    _teach(getattr(operator, _name), getattr(operator, _name), *_PAIRS)
for _operator in (operator.neg, operator.invert):
    _teach(_operator, _operator, (Formed,))
_teach(operator.contains, lambda whole, part: whole.__contains__(part), (Formed, types.Any))
_teach(operator.getitem, operator.getitem, (Formed, types.Any))
_teach(operator.setitem, operator.setitem, (Formed, types.Any, types.Any))


def _type_of_global(given: Global, _: Any) -> Any:
    return _type_of(given.owner, given.value)


def _constant(context: Any, builder: Any, kind: Formed, given: Global) -> Any:
    return _value(context, builder, kind, given.value)


typeof_impl.register(Global)(_type_of_global)
imputils.lower_constant(Formed)(_constant)
