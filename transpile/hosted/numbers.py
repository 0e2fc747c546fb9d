"""Numbers that hold a machine's word, with Python's operators for the machine's own."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from runtime.memory import Cell
from runtime.numbers import FromDecimal, Function, Operation, Reals
from transpile.hosted.places import Shape, whole_number
from transpile.hosted.storage import Int, Storage


def word_of_decimal(literal: FromDecimal, number: float | str) -> int:
    """The word that the compiler made of a constant. Only in a string do last zeros count."""
    value = Decimal(number) if isinstance(number, str) else Decimal(repr(number)).normalize()
    if not value.is_finite():
        raise OverflowError(f"the machine has no word for {number}")
    sign, digits, exponent = value.as_tuple()
    whole, power = int("".join(map(str, digits))), int(exponent)
    if not isinstance(number, str) and 0 < power < 10 - len(digits):
        whole, power = whole * 10**power, 0
    return literal(bool(sign), whole, power)


class Scalar(Shape):
    """The type of a value in one cell, which is the host's own integer unless a subclass says."""

    def __init__(self, storage: Storage, cell: Cell, true_bits: int = 0) -> None:
        super().__init__(storage, cell.size // storage.unit)
        self.cell = cell
        self._true_bits = true_bits

    def __call__(self, value: Any) -> Any:
        """The low bits, as the machine would keep them."""
        bits = 8 * self.cell.size
        if bits == 64:
            return whole_number(value)
        sign = self.cell.signed << bits - 1
        return ((whole_number(value) + sign) & (1 << bits) - 1) - sign

    def from_word(self, word: Int) -> Any:
        return word & self._true_bits != 0 if self._true_bits else self(word)

    def to_word(self, value: Any) -> Int:
        return whole_number(value) + 0

    def load(self, address: Int) -> Any:
        word = self.storage.steps.load(self.cell, address)
        return self.from_word(word) if self._true_bits else word

    def store(self, address: Int, value: Any) -> None:
        self.storage.steps.store(self.cell, address, self.to_word(value))


class Numbers(Scalar):
    """A type whose values are `Word`s. Calling it converts."""

    add: Operation
    subtract: Operation
    multiply: Operation
    divide: Operation
    negate: Callable[[Int], Int]
    absolute: Operation

    def __call__(self, value: Any) -> "Word":
        return Word(self, self.to_word(value))

    def from_word(self, word: Int) -> "Word":
        return Word(self, Scalar.__call__(self, word))

    def load(self, address: Int) -> "Word":
        return Word(self, self.storage.steps.load(self.cell, address))

    def order(self, a: Int, b: Int) -> Int:
        """Below, at or above zero as a is below, at or above b."""
        raise NotImplementedError

    def whole(self, word: Int) -> Int:
        raise NotImplementedError

    def power(self, base: "Word", exponent: Any) -> "Word":
        raise NotImplementedError


class Real(Numbers):
    def __init__(self, storage: Storage, reals: Reals) -> None:
        super().__init__(storage, reals.cell)
        self.reals = reals
        self.add, self.subtract = reals.add, reals.subtract
        self.multiply, self.divide = reals.multiply, reals.divide
        self.absolute = reals.absolute
        self.negate = lambda word: storage.steps.apply(reals.negate, word)
        self._constants: dict[float | str, int] = {}
        self.size = reals.size // storage.unit

    def load(self, address: Int) -> "Word":
        steps, halves = self.storage.steps, self.reals.halves
        word = steps.load(self.cell, address)
        if halves:
            word = steps.apply(halves.join, word, steps.load(self.cell, address + self.size // 2))
        return Word(self, word)

    def store(self, address: Int, value: Any) -> None:
        steps, halves, word = self.storage.steps, self.reals.halves, self.to_word(value)
        steps.store(self.cell, address, steps.apply(halves.high, word) if halves else word)
        if halves:
            steps.store(self.cell, address + self.size // 2, steps.apply(halves.low, word))

    def to_word(self, value: Any) -> Int:
        apply = self.storage.steps.apply
        if type(value) is Word:
            kind = value.kind
            if not isinstance(kind, Real):
                return apply(self.reals.from_integer, value.word)
            if kind.reals is self.reals:
                return value.word
            convert = kind.reals.widen if self.size > kind.size else self.reals.narrow
            assert convert
            return apply(convert, value.word)
        if isinstance(value, float | str):
            # 0.0 and -0.0 would be one key.
            key = value or repr(value)
            if key not in self._constants:
                self._constants[key] = word_of_decimal(self.reals.literal, key)
            return self._constants[key]
        return apply(self.reals.from_integer, _integer_word(self.storage, value))

    def order(self, a: Int, b: Int) -> Int:
        return self.storage.steps.apply(self.reals.compare, a, b)

    def whole(self, word: Int) -> Int:
        apply, signed = self.storage.steps.apply, self.storage.machine.integers.signed
        integer = apply(self.reals.to_integer, word)
        return apply(signed, integer) if signed else integer

    def power(self, base: "Word", exponent: Any) -> "Word":
        if isinstance(exponent, float) or isinstance(getattr(exponent, "kind", None), Real):
            return self.function(Function.POWER, base, exponent)
        if type(exponent) is int and exponent == 2:
            has_own = Function.SQUARE in self.reals.functions
            return self.function(Function.SQUARE, base) if has_own else base * base
        count = exponent.word if type(exponent) is Word else _integer_word(self.storage, exponent)
        operation = self.reals.functions[Function.INTEGER_POWER]
        return Word(self, self.storage.steps.apply(operation, base.word, count))

    def function(self, function: Function, *arguments: Any) -> "Word":
        """One that single precision lacks is that of double precision, widened and narrowed."""
        storage, reals = self.storage, self.reals
        apply, words = storage.steps.apply, map(self.to_word, arguments)
        if operation := reals.functions.get(function):
            return Word(self, apply(operation, *words))
        assert reals.widen and reals.narrow
        long = storage.machine.reals(8, storage.arithmetic).functions[function]
        return Word(self, apply(reals.narrow, apply(long, *(apply(reals.widen, w) for w in words))))


class SignedMagnitude(Numbers):
    """The integers of a machine that has a -0, and whose words may as well hold text or bits."""

    def __init__(self, storage: Storage) -> None:
        super().__init__(storage, storage.machine.word)
        integers = storage.machine.integers
        assert integers.add and integers.subtract and integers.multiply and integers.signed
        self.add, self.subtract = integers.add, integers.subtract
        self.multiply, self.divide = integers.multiply, integers.divide
        self.absolute, self._signed = integers.absolute, integers.signed
        self.sign = 1 << integers.layout.width - 1
        self.negate = lambda word: word ^ self.sign

    def to_word(self, value: Any) -> Int:
        if type(value) is not Word:
            return _integer_word(self.storage, value)
        if isinstance(value.kind, Real):
            return self.storage.steps.apply(value.kind.reals.to_integer, value.word)
        return value.word

    def order(self, a: Int, b: Int) -> Int:
        return self.whole(a) - self.whole(b)

    def whole(self, word: Int) -> Int:
        return self.storage.steps.apply(self._signed, word)

    def power(self, base: "Word", exponent: Any) -> "Word":
        operation = self.storage.machine.integers.functions[Function.POWER]
        return Word(self, self.storage.steps.apply(operation, base.word, self.to_word(exponent)))


def _integer_word(storage: Storage, number: Int) -> Int:
    integers = storage.machine.integers
    if not integers.signed:
        return number + 0
    return storage.steps.choose(number < 0, 1 << integers.layout.width - 1 | -number, number + 0)


def _arithmetic(name: str) -> tuple[Callable[..., "Word"], Callable[..., "Word"]]:
    """An operator, and its twin for a plain number on the left."""

    def forward(a: "Word", b: Any) -> "Word":
        kind = a.kind
        if type(b) is Word and b.kind is kind:
            word = b.word
        elif hasattr(b, "words"):
            return NotImplemented  # type: ignore[no-any-return]
        else:
            word = kind.to_word(b)
        return Word(kind, kind.storage.steps.apply(getattr(kind, name), a.word, word))

    return forward, lambda b, a: forward(b.kind(a), b)


class Word:
    __slots__ = ("kind", "word")

    def __init__(self, kind: Numbers, word: Int) -> None:
        self.kind, self.word = kind, word

    __add__, __radd__ = _arithmetic("add")
    __sub__, __rsub__ = _arithmetic("subtract")
    __mul__, __rmul__ = _arithmetic("multiply")
    __truediv__, __rtruediv__ = _arithmetic("divide")

    def __pow__(self, exponent: Any) -> "Word":
        return NotImplemented if hasattr(exponent, "words") else self.kind.power(self, exponent)

    def __rpow__(self, base: Any) -> "Word":
        return self.kind.power(self.kind(base), self)

    def __neg__(self) -> "Word":
        return Word(self.kind, self.kind.negate(self.word))

    def __abs__(self) -> "Word":
        return Word(self.kind, self.kind.storage.steps.apply(self.kind.absolute, self.word))

    def __lt__(self, other: Any) -> Any:
        return self.kind.order(self.word, self.kind.to_word(other)) < 0

    def __le__(self, other: Any) -> Any:
        return self.kind.order(self.word, self.kind.to_word(other)) <= 0

    # A NaN compares as above, and must fail these two as well.
    def __gt__(self, other: Any) -> Any:
        return self.kind.order(self.kind.to_word(other), self.word) < 0

    def __ge__(self, other: Any) -> Any:
        return self.kind.order(self.kind.to_word(other), self.word) <= 0

    def __eq__(self, other: object) -> Any:
        return self.kind.order(self.word, self.kind.to_word(other)) == 0

    def __ne__(self, other: object) -> Any:
        return self.kind.order(self.word, self.kind.to_word(other)) != 0

    def __and__(self, other: Any) -> "Word":
        return Word(self.kind, self.word & self.kind.to_word(other))

    def __or__(self, other: Any) -> "Word":
        return Word(self.kind, self.word | self.kind.to_word(other))

    def __xor__(self, other: Any) -> "Word":
        return Word(self.kind, self.word ^ self.kind.to_word(other))

    def __invert__(self) -> "Word":
        return Word(
            self.kind, self.word ^ (1 << self.kind.storage.machine.integers.layout.width) - 1
        )

    def whole(self) -> Int:
        """The whole part, as the host's integer."""
        return self.kind.whole(self.word)

    __int__ = __index__ = whole

    def __float__(self) -> float:
        if not isinstance(self.kind, Real):
            return float(self.whole())
        exact = self.kind.reals.layout.exact(self.word)
        if isinstance(exact, str):
            return float(exact)
        negative, fraction, exponent = exact
        return math.ldexp(-float(fraction) if negative else fraction, exponent)

    def __repr__(self) -> str:
        return repr(float(self) if isinstance(self.kind, Real) else self.whole())
