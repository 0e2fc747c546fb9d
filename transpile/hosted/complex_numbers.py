"""Complex numbers on the machine's words, worked out by the rules that the engines compile."""

import operator
from collections.abc import Callable
from typing import Any, cast

from ir import nodes as flat
from ir.flatten.code import Code
from ir.flatten.complex_numbers import ComplexArithmetic
from ir.flatten.reals import RealArithmetic
from ir.raised.nodes import Operator
from runtime.numbers import Function
from transpile.hosted.numbers import Real, Word
from transpile.hosted.places import Shape
from transpile.hosted.storage import Int, Storage

_RELATIONS = {"<": operator.lt, "==": operator.eq}


class _AtOnce:
    """Stands in for the code that the rules write, and takes each of their steps instead."""

    def __init__(self, storage: Storage) -> None:
        self.program = storage

    def let(self, step: flat.Expr) -> flat.Expr:
        return flat.Const(self.word(step))

    held = let

    def word(self, step: flat.Expr) -> Int:
        steps = self.program.steps
        match step:
            case flat.Apply():
                return steps.apply(step.operation, *map(self.word, step.arguments))
            case flat.Binary():
                return _RELATIONS[step.operator](self.word(step.left), self.word(step.right))
            case flat.Choose():
                if isinstance(holds := self.word(step.condition), int):
                    return self.word(step.then if holds else step.otherwise)
                return steps.choose(holds, self.word(step.then), self.word(step.otherwise))
        assert isinstance(step, flat.Const)
        return step.value


class Complex(Shape):
    """A type whose values are `Pair`s. Calling it converts a number, or joins two."""

    def __init__(self, part: Real) -> None:
        super().__init__(part.storage, 2 * part.size)
        self.part = part
        self._code = _AtOnce(part.storage)
        self._rules = ComplexArithmetic(RealArithmetic(cast(Code, self._code), part.reals))

    def __call__(self, *given: Any) -> "Pair":
        return Pair(self, *(*self._words(*given), 0)[:2])

    def load(self, address: Int) -> "Pair":
        return self(self.part.load(address), self.part.load(address + self.part.size))

    def store(self, address: Int, value: Any) -> None:
        pair = self(value)
        self.part.store(address, pair.real)
        self.part.store(address + self.part.size, pair.imag)

    def call(self, operation: Operator | Function, *operands: Any) -> Any:
        parts = (tuple(map(flat.Const, self._words(each))) for each in operands)
        words = [*map(self._code.word, self._rules.call(operation, *parts))]
        return Pair(self, *words) if words[1:] else Word(self.part, words[0])

    def function(self, function: Function, argument: "Pair") -> Any:
        """A root has a step that must not be taken for zero, and compiled code would take it."""
        if function is Function.SQRT:
            return self.storage.steps.host(self.root, [argument], argument)
        return self.call(function, argument)

    def root(self, argument: "Pair") -> Any:
        return self.call(Function.SQRT, argument)

    def integer_power(self, base: "Pair", exponent: int | Word) -> "Pair":
        """As `ComplexArithmetic.integer_power` has it."""
        check, count = self.part.reals.functions.get(Function.COMPLEX_BASE), int(exponent)
        if check and not check(*base.words, getattr(exponent, "word", count)):
            return self(0)
        result = self(1)
        if count < 0 and not check:
            base = 1 / base
        for number, bit in enumerate(reversed(f"{abs(count):b}")):
            base = base * base if number else base
            result = result * base if bit == "1" else result
        return self(self(1) / result) if count < 0 and check else result

    def _words(self, *given: Any) -> tuple[Int, ...]:
        parts = (given[0].real, given[0].imag) if isinstance(given[0], Pair | complex) else given
        return tuple(map(self.part.to_word, parts))


def _arithmetic(operation: Operator) -> tuple[Callable[..., "Pair"], Callable[..., "Pair"]]:
    return (lambda a, b: a.kind.call(operation, a, b)), lambda b, a: b.kind.call(operation, a, b)


class Pair:
    __slots__ = ("kind", "words")

    def __init__(self, kind: Complex, *words: Int) -> None:
        self.kind, self.words = kind, words

    __add__, __radd__ = _arithmetic(Operator.ADD)
    __sub__, __rsub__ = _arithmetic(Operator.SUBTRACT)
    __mul__, __rmul__ = _arithmetic(Operator.MULTIPLY)
    __truediv__, __rtruediv__ = _arithmetic(Operator.DIVIDE)

    @property
    def real(self) -> Word:
        return Word(self.kind.part, self.words[0])

    @property
    def imag(self) -> Word:
        return Word(self.kind.part, self.words[1])

    def conjugate(self) -> Any:
        return self.kind.call(Operator.CONJUGATE, self)

    def __neg__(self) -> Any:
        return self.kind.call(Operator.NEGATE, self)

    def __abs__(self) -> Any:
        return self.kind.call(Operator.ABSOLUTE, self)

    def __pow__(self, exponent: Any) -> Any:
        kind = self.kind
        if isinstance(exponent, float) or isinstance(getattr(exponent, "kind", 0), Real | Complex):
            return kind.call(Function.POWER, self, exponent)
        return kind.storage.steps.host(kind.integer_power, [self, exponent], self)

    def __rpow__(self, base: Any) -> Any:
        return self.kind.call(Function.POWER, base, self)

    def __eq__(self, other: object) -> Any:
        pair = self.kind(other)
        return (self.real == pair.real) & (self.imag == pair.imag)

    def __ne__(self, other: object) -> Any:
        pair = self.kind(other)
        return (self.real != pair.real) | (self.imag != pair.imag)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __repr__(self) -> str:
        return repr(complex(self))
