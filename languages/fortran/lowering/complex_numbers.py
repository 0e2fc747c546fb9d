"""Complex arithmetic and functions, spelled out in operations on the two parts."""

from ir.nodes import Choose, Const, Expr
from languages.fortran.lowering.reals import RealArithmetic
from runtime.numbers import Function

Parts = tuple[Expr, ...]
"""Real and imaginary. An operand that is a real number has only the first."""

_ZERO = Const(0)


class ComplexArithmetic:
    def __init__(self, real: RealArithmetic) -> None:
        self._real = real

    def combine(self, operator: str, x: Parts, y: Parts) -> Parts:
        r = self._real
        if operator in ("+", "-"):
            pairs = zip((*x, _ZERO)[:2], (*y, _ZERO)[:2], strict=True)
            return tuple(r.combine(operator, a, b) for a, b in pairs)
        if operator == "**":
            logarithm = self.function(Function.LOG, (*x, _ZERO)[:2])
            return self.function(Function.EXP, self.combine("*", y, logarithm))
        x, y = self._held(*x), self._held(*y)
        if len(y) == 1:
            return tuple(r.combine(operator, part, y[0]) for part in x)
        if operator == "/":
            return self._quotient(x[0], (*x, _ZERO)[1], y[0], y[1])
        if len(x) == 1:
            return tuple(r.mul(x[0], part) for part in y)
        (a, b), (c, d) = x, y
        return r.sub(r.mul(a, c), r.mul(b, d)), r.add(r.mul(a, d), r.mul(b, c))

    def function(self, action: str, z: Parts) -> Parts:
        r = self._real
        match action:
            case "imag":
                return z[1:]
            case "neg":
                return r.neg(z[0]), r.neg(z[1])
            case "conjg":
                return z[0], r.neg(z[1])
            case "abs":
                return (r.call(Function.HYPOT, *z),)
        x, y = self._held(*z)
        match action:
            case Function.EXP:
                (size,) = self._held(r.call(Function.EXP, x))
                return r.mul(size, r.call(Function.COS, y)), r.mul(size, r.call(Function.SIN, y))
            case Function.LOG:
                return r.call(Function.LOG, r.call(Function.HYPOT, x, y)), r.call(
                    Function.ATAN2, y, x
                )
            case Function.SIN:
                return r.mul(r.call(Function.SIN, x), r.call(Function.COSH, y)), r.mul(
                    r.call(Function.COS, x), r.call(Function.SINH, y)
                )
            case Function.COS:
                imaginary = r.neg(r.mul(r.call(Function.SIN, x), r.call(Function.SINH, y)))
                return r.mul(r.call(Function.COS, x), r.call(Function.COSH, y)), imaginary
        return self._root(x, y)

    def _held(self, *words: Expr) -> Parts:
        return tuple(map(self._real.held, words))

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
