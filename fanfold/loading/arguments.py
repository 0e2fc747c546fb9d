"""Checks and converts a caller's arguments, and gives back what a routine changed in them."""

import numbers
import operator
from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ir.raised import nodes, types
from ir.raised.nodes import Variable
from transpile.plain.places import Context
from transpile.plain.vocabulary import innermost, shape_of


def dtype_of(type_: types.Type, context: Context) -> np.dtype[Any]:
    """What holds a value on Python's side. For an array, that of its elements."""
    vocabulary, type_ = context.vocabulary, innermost(type_)
    match type_:
        case types.Real():
            return np.dtype("f8" if vocabulary.hosted else f"f{type_.cell.size}")
        case types.Complex():
            return np.dtype("c16" if vocabulary.hosted else f"c{type_.size}")
        case types.Scalar(cell=cell):
            return np.dtype(f"{'i' if cell.signed or cell.size > 1 else 'u'}{cell.size}")
        case types.Record():
            fields = [
                (vocabulary.field(f), dtype_of(f.type, context), tuple(shape_of(f.type)))
                for f in type_.fields
            ]
            return np.dtype(fields, align=True)
    raise TypeError(f"Python has no form for {type_.name}")


def scalar(value: Any, type_: types.Type, context: Context, what: str) -> Any:
    dtype = dtype_of(type_, context)
    if isinstance(type_, types.Character) and isinstance(value, str) and len(value) == 1:
        value = ord(value)
    value = value[()] if isinstance(value, np.ndarray) and not value.ndim else value
    wanted = {"f": numbers.Real, "c": numbers.Complex}.get(dtype.kind, numbers.Integral)
    is_number = isinstance(value, wanted | np.bool_)
    if not is_number:
        raise TypeError(f"{what} must be {type_.name}, not {type(value).__name__}")
    return (
        _converted(np.array(value), dtype, what)[()]
        if dtype.kind in "fc"
        else _whole(operator.index(value + 0), dtype, what)
    )


def _whole(value: int, dtype: np.dtype[Any], what: str) -> int:
    if not np.iinfo(dtype).min <= value <= np.iinfo(dtype).max:
        raise ValueError(f"{what} is {value}, which does not fit in {8 * dtype.itemsize} bits")
    return value


def for_caller(value: Any, type_: types.Type) -> Any:
    if isinstance(type_, types.Boolean):
        return bool(value)
    if isinstance(type_, types.Character):
        return chr(value)
    return (
        complex(value)
        if isinstance(type_, types.Complex)
        else float(value)
        if isinstance(type_, types.Real)
        else int(value)
    )


def _converted(
    given: np.ndarray[Any, Any], dtype: np.dtype[Any], what: str
) -> np.ndarray[Any, Any]:
    if given.dtype.names or dtype.names:
        if set(given.dtype.names or ()) != set(dtype.names or ()):
            raise TypeError(
                f"{what} must have the fields {', '.join(dtype.names or ['of a number'])}"
            )
        made = np.zeros(given.shape, dtype)
        for name in dtype.names or ():
            made[name] = _converted(given[name], dtype[name].base, f"{what}.{name}")
        return made
    if given.dtype.kind not in {"c": "biufc", "f": "biuf"}.get(dtype.kind, "biu"):
        raise TypeError(f"{what} must hold {dtype.name}, and holds {given.dtype.name}")
    with np.errstate(over="ignore"):
        made = given.astype(dtype)
    is_lost = np.isinf(made) & ~np.isinf(given) if dtype.kind in "fc" else made != given
    if np.any(is_lost):
        raise ValueError(f"{what} holds a number that does not fit in {dtype.name}")
    return made


def _holds_all(given: np.dtype[Any], dtype: np.dtype[Any]) -> bool:
    if dtype.names:
        return all(_holds_all(given[name].base, dtype[name].base) for name in dtype.names)
    return dtype.kind not in "fc" or given.kind in {"f": "fc", "c": "c"}[dtype.kind]


class Passed(NamedTuple):
    """An array or a record, in the form that the routine takes."""

    given: np.ndarray[Any, Any]
    taken: np.ndarray[Any, Any]
    before: np.ndarray[Any, Any] | None
    """What `taken` held, if it is a copy into which the routine may store."""
    what: str

    def give_back(self) -> None:
        """An element that was left alone keeps all the digits that the caller's array had."""
        if self.before is not None:
            _copy_changes(self.given, self.taken, self.before, self.what)


def _copy_changes(
    given: np.ndarray[Any, Any],
    taken: np.ndarray[Any, Any],
    before: np.ndarray[Any, Any],
    what: str,
) -> None:
    for name in taken.dtype.names or ():
        _copy_changes(given[name], taken[name], before[name], f"{what}.{name}")
    if not taken.dtype.names:
        changed = taken != before
        values = taken[changed]
        given[changed] = (
            values != 0 if given.dtype.kind == "b" else _converted(values, given.dtype, what)
        )


def passed(
    value: Any, parameter: Variable, is_changed: bool, context: Context, what: str
) -> Passed:
    dtype = dtype_of(parameter.type, context)
    if isinstance(value, np.void) and value.base is not None:
        value = np.ndarray((), value.dtype, memoryview(value))
    if is_changed and not isinstance(value, np.ndarray):
        raise TypeError(
            f"{what} must be a NumPy array, not {type(value).__name__}, since it is stored into"
        )
    given = np.asarray(
        np.frombuffer(value.encode("latin-1"), "u1") if isinstance(value, str) else value
    )
    if isinstance(parameter.type, types.Array) and not given.ndim:
        raise TypeError(f"{what} must be an array, not {type(value).__name__}")
    if is_changed and not given.flags.writeable:
        raise ValueError(f"{what} is read-only, and is stored into")
    by_columns = context.vocabulary.program.linkage == "static"
    is_in_order = given.flags.f_contiguous if by_columns else given.flags.c_contiguous
    if given.dtype == dtype and is_in_order and given.flags.aligned and given.flags.writeable:
        return Passed(given, given, None, what)
    taken = _converted(given, dtype, what).copy("F" if by_columns else "C")
    if is_changed and not _holds_all(given.dtype, dtype):
        raise TypeError(
            f"{what} holds {given.dtype.name}, which cannot take the {dtype.name} stored into it"
        )
    return Passed(given, taken, taken.copy() if is_changed else None, what)


def require_extent(
    array: np.ndarray[Any, Any], parameter: Variable, scalars: Mapping[Variable, Any], what: str
) -> None:
    """A bound that is not an argument, or is only for show, says nothing."""
    type_ = parameter.type
    if not isinstance(type_, types.Array):
        return
    extents: list[int | None] = []
    for each in type_.dimensions:
        upper = (
            each.upper
            if isinstance(each.upper, int)
            else scalars.get(each.upper)
            if isinstance(each.upper, nodes.Variable)
            else None
        )
        extents.append(None if upper is None or each.is_open else upper - each.lower + 1)
    extents += shape_of(type_.element)
    stated = (
        f"{what} is declared ({', '.join('*' if each is None else str(each) for each in extents)})"
    )
    if len(extents) > 1 and array.ndim > 1:
        fixed = slice(None) if isinstance(type_.element, types.Array) else slice(-1)
        pairs = zip(extents[fixed], array.shape[fixed], strict=False)
        if array.ndim != len(extents) or any(wanted not in (None, got) for wanted, got in pairs):
            raise ValueError(f"{stated}, and has the shape {array.shape}")
    if array.size < prod(1 if each is None else max(each, 0) for each in extents) * (
        None not in extents[-1:] or len(extents) > 1
    ):
        raise ValueError(f"{stated}, and has only {array.size} elements")


def require_apart(all_passed: Sequence[Passed]) -> None:
    """Copies of arrays that overlap could not see each other's changes."""
    for one in all_passed:
        for other in all_passed:
            is_copied = one.taken is not one.given or other.taken is not other.given
            if (
                one.taken is not other.taken
                and is_copied
                and one.before is not None
                and np.shares_memory(one.given, other.given)
            ):
                raise ValueError(
                    f"{one.what} overlaps another argument, so it must not need converting"
                )
