"""Arrays and records as they lie in the machine's storage, with NumPy's subscripts."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, NamedTuple

from transpile.hosted.storage import Int, Known, Storage

NEGATIVE = "plain Python cannot follow a negative subscript; transpile with --style machine"


class Shape(Known):
    """A type. `size` counts addresses. Subscripted by a pointer, it gives what is in the heap."""

    def __init__(self, storage: Storage, size: int) -> None:
        super().__init__(storage)
        self.size = size

    def load(self, address: Int) -> Any:
        return Place(self, address)

    def store(self, address: Int, value: Any) -> None:
        self.storage.steps.copy(address, address_of(value), self.size)

    def __getitem__(self, pointer: Int) -> Any:
        return self.load(self.storage.follow(pointer))

    def __setitem__(self, pointer: Int, value: Any) -> None:
        self.store(self.storage.follow(pointer), value)

    @property
    def at(self) -> "At":
        return At(self)

    def stored_at(self, address: Int) -> "Elements":
        """A vector of these, which begins at the address."""
        return Elements(self, address, 1, 0, (self.size * self.storage.direction,), None)


class Record(Shape):
    def __init__(
        self, storage: Storage, size: int, fields: Mapping[str, tuple[Shape, int]]
    ) -> None:
        super().__init__(storage, size)
        self.fields = fields


class Limits(NamedTuple):
    """Of a subscript that the machine checks."""

    lower: int
    upper: int


class Array(Shape):
    def __init__(
        self,
        element: Shape,
        extents: Sequence[int],
        strides: Sequence[int],
        origin: int = 0,
        limits: Limits | None = None,
    ) -> None:
        """`origin` is the way from its address to its first element."""
        super().__init__(element.storage, prod(extents) * element.size + abs(origin))
        self.element, self.extents = element, tuple(extents)
        self._layout = prod(extents), origin, tuple(strides), limits

    def load(self, address: Int) -> "Elements":
        return Elements(self.element, address, *self._layout)


class Place:
    """A record or a file. Its own attributes are hidden, since a field may have any name."""

    __slots__ = ("_address", "_shape")
    _address: Int
    _shape: Shape

    def __init__(self, shape: Shape, address: Int) -> None:
        object.__setattr__(self, "_shape", shape)
        object.__setattr__(self, "_address", address)

    def __getattr__(self, name: str) -> Any:
        if name == "at":
            return At(self)
        shape, address = _field(self, name)
        return shape.load(address)

    def __setattr__(self, name: str, value: Any) -> None:
        shape, address = _field(self, name)
        shape.store(address, value)

    def __setitem__(self, whole: slice, value: "Place") -> None:
        self._shape.store(self._address, value)


def _field(record: Place, name: str) -> tuple[Shape, Int]:
    if not isinstance(record._shape, Record) or name not in record._shape.fields:
        raise AttributeError(f"this record has no field {name}")
    shape, offset = record._shape.fields[name]
    return shape, record._address + offset


class Elements:
    """An array. A subscript never wraps round: it reaches what the machine's would."""

    __slots__ = ("address", "count", "element", "limits", "origin", "strides")

    def __init__(
        self,
        element: Shape,
        address: Int,
        count: Int,
        origin: Int,
        strides: Sequence[Int],
        limits: Limits | None,
    ) -> None:
        self.element, self.address, self.count = element, address, count
        self.origin, self.strides, self.limits = origin, strides, limits

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return self.at[index.start or 0]
        shape, address = self.locate(index, guarded=True)
        return shape.load(address)

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            size = self.count * self.element.size
            self.element.storage.steps.copy(self.address, address_of(value), size)
        else:
            shape, address = self.locate(index, guarded=True)
            shape.store(address, value)

    @property
    def at(self) -> "At":
        return At(self)

    def view(self, element: Shape) -> "Elements":
        """The same storage, as a vector of another type."""
        return element.stored_at(self.address)

    def locate(self, index: Any, *, guarded: bool) -> tuple[Shape, Int]:
        storage = self.element.storage
        subscripts = index if type(index) is tuple else (index,)
        offset = self.origin
        for subscript, stride in zip(subscripts, self.strides, strict=False):
            number = subscript if type(subscript) is int else whole_number(subscript)
            if self.limits:
                lower, upper = self.limits
                number = storage.steps.apply(storage.check_subscript, number + lower, lower, upper)
            offset = offset + number * stride
        address, further = self.address + offset, subscripts[len(self.strides) :]
        if storage.direction < 0:
            storage.steps.fail_if(offset > 0, NEGATIVE)
        if further:
            inner: Elements = self.element.load(address)
            return inner.locate(further, guarded=guarded)
        if guarded and not self.limits:
            storage.steps.guard(address)
        return self.element, address


class At:
    """`a.at[i, j]` and `r.at.x` give the place and not its value, as a vector that begins there."""

    __slots__ = ("_whole",)

    def __init__(self, whole: Elements | Place | Shape) -> None:
        self._whole = whole

    def __getitem__(self, index: Any) -> Elements:
        if isinstance(self._whole, Shape):
            return self._whole.stored_at(self._whole.storage.follow(index))
        assert isinstance(self._whole, Elements)
        shape, address = self._whole.locate(index, guarded=False)
        return shape.stored_at(address)

    def __getattr__(self, name: str) -> Elements:
        assert isinstance(self._whole, Place)
        shape, address = _field(self._whole, name)
        return shape.stored_at(address)


def address_of(place: Elements | Place) -> Int:
    return place._address if isinstance(place, Place) else place.address


def whole_number(value: Any) -> Int:
    """An integer of either kind as the host's own."""
    return value.whole() if hasattr(value, "whole") else value
