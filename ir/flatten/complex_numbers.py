"""Complex arithmetic and functions, spelled out in operations on the two parts."""

from ir.builder import apply, binary
from ir.flatten.reals import RealArithmetic
from ir.nodes import Choose, Const, Expr, Label, Load, Symbol
from ir.raised.nodes import Operator
from runtime.numbers import Function

Parts = tuple[Expr, ...]
"""Real and imaginary. An operand that is a real number has only the first."""

_ZERO = Const(0)


class ComplexArithmetic:
    def __init__(self, real: RealArithmetic) -> None:
        self._real = real

    def call(self, operator: Operator | Function, *operands: Parts) -> Parts:
        if len(operands) > 1:
            return self._combine(operator, *operands)
        r, (z,) = self._real, operands
        match operator:
            case Operator.IMAGINARY:
                return z[1:]
            case Operator.NEGATE:
                return r.neg(z[0]), r.neg(z[1])
            case Operator.CONJUGATE:
                return z[0], r.neg(z[1])
            case Operator.ABSOLUTE:
                return (r.call(Function.HYPOT, *z),)
        assert isinstance(operator, Function)
        return self._library(operator, *self._held(*z))

    def integer_power(self, result: Parts, base: Parts, exponent: Parts) -> None:
        """By squaring and multiplying. The operands are loads of temporaries, which it changes."""
        r, code, (count,) = self._real, self._real.code, exponent
        one, check = (r.number(1), _ZERO), r.reals.functions.get(Function.COMPLEX_BASE)
        test, square, done = Label("power_bit"), Label("power_square"), Label("power_done")
        inverts = Load(code.link, Symbol("inverts", code.allocate(code.link.size)))
        end = Label("power_end")
        if check:
            self._set(result, (_ZERO, _ZERO))
            code.jump_unless(apply(check, *base, count), end)
        self._set(result, one)
        self._set((inverts,), (binary("<", count, 0),))
        code.jump_unless(inverts, test)
        # The machine's library takes the reciprocal last, and a modern one first.
        if not check:
            self._set(base, self._combine(Operator.DIVIDE, one[:1], base))
        self._set(exponent, (binary("-", 0, count),))
        code.place(test)
        code.jump_unless(binary("&", count, 1), square)
        self._set(result, self._combine(Operator.MULTIPLY, result, base))
        code.place(square)
        self._set(exponent, (binary("&", binary(">>", count, 1), 0x7FFFFFFF),))
        code.jump_unless(count, done)
        self._set(base, self._combine(Operator.MULTIPLY, base, base))
        code.jump(test)
        code.place(done)
        if check:
            code.jump_unless(inverts, end)
            self._set(result, self._combine(Operator.DIVIDE, one, result))
            code.place(end)

    def _set(self, loads: Parts, words: Parts) -> None:
        code = self._real.code
        for load, word in zip(loads, [*map(code.let, words)], strict=True):
            assert isinstance(load, Load)
            code.store(load.cell, load.address, word)

    def _combine(self, operator: Operator | Function, x: Parts, y: Parts) -> Parts:
        r = self._real
        if operator in (Operator.ADD, Operator.SUBTRACT):
            pairs = zip((*x, _ZERO)[:2], (*y, _ZERO)[:2], strict=True)
            return tuple(r.call(operator, a, b) for a, b in pairs)
        if operator is Function.POWER:
            logarithm = self.call(Function.LOG, (*x, _ZERO)[:2])
            return self.call(Function.EXP, self._combine(Operator.MULTIPLY, y, logarithm))
        x, y = self._held(*x), self._held(*y)
        if len(y) == 1:
            return tuple(r.call(operator, part, y[0]) for part in x)
        if operator is Operator.DIVIDE:
            return self._library(Function.QUOTIENT, *(*x, _ZERO)[:2], *y)
        if len(x) == 1:
            return tuple(r.mul(x[0], part) for part in y)
        (a, b), (c, d) = x, y
        return r.sub(r.mul(a, c), r.mul(b, d)), r.add(r.mul(a, d), r.mul(b, c))

    def _library(self, function: Function, *parts: Expr) -> Parts:
        """By the machine's own routine, or else by the textbook."""
        r, call, (x, y, *_) = self._real, self._real.call, parts
        if routine := r.reals.complex_routines.get(function):
            return routine(lambda *step: r.code.let(apply(*step)), *parts)
        if function is Function.QUOTIENT:
            return self._quotient(*parts)
        if function is Function.SQRT:
            return self._root(x, y)
        if function is Function.LOG:
            return call(Function.LOG, call(Function.HYPOT, x, y)), call(Function.ATAN2, y, x)
        if function is Function.EXP:
            (size,) = self._held(call(Function.EXP, x))
            return r.mul(size, call(Function.COS, y)), r.mul(size, call(Function.SIN, y))
        sin, cos = call(Function.SIN, x), call(Function.COS, x)
        sinh, cosh = call(Function.SINH, y), call(Function.COSH, y)
        if function is Function.SIN:
            return r.mul(sin, cosh), r.mul(cos, sinh)
        return r.mul(cos, cosh), r.neg(r.mul(sin, sinh))

    def _held(self, *words: Expr) -> Parts:
        return tuple(map(self._real.code.held, words))

    def _quotient(self, a: Expr, b: Expr, c: Expr, d: Expr) -> Parts:
        """Smith's method, which forms no square that could overflow."""
        r = self._real
        (swap,) = self._held(self._real.compare("<", r.abs(c), r.abs(d)))
        # Multiplying above and below by -i makes the divisor's real part the larger.
        turned = ((b, a), (r.neg(a), b), (d, c), (r.neg(c), d))
        a, b, c, d = self._held(*(Choose(swap, yes, no) for yes, no in turned))
        (ratio,) = self._held(r.div(d, c))
        (scale,) = self._held(r.add(c, r.mul(d, ratio)))
        real, imaginary = r.add(a, r.mul(b, ratio)), r.sub(b, r.mul(a, ratio))
        return r.div(real, scale), r.div(imaginary, scale)

    def _root(self, x: Expr, y: Expr) -> Parts:
        r, compare, two = self._real, self._real.compare, self._real.number(2)
        mean = r.div(r.add(r.abs(x), r.call(Function.HYPOT, x, y)), two)
        (large,) = self._held(r.call(Function.SQRT, mean))
        ratio = r.div(r.abs(y), r.mul(large, two))
        (small,) = self._held(Choose(compare("==", large, _ZERO), _ZERO, ratio))
        (left,) = self._held(compare("<", x, _ZERO))
        return Choose(left, small, large), r.call(Function.SIGN, Choose(left, large, small), y)
