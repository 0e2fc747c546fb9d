"""What recipes are written in. A `Lane` records the steps that lead to it, for an engine."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Kind = Literal["i1", "i8", "i16", "i32", "i64", "float", "double"]

_OF_REALS = {
    "add": "fadd", "sub": "fsub", "mul": "fmul", "sdiv": "fdiv",
    "icmp slt": "fcmp olt", "icmp sle": "fcmp ole",
}  # fmt: skip


@dataclass(frozen=True, eq=False)
class Lane:
    """One value in each lane. Steps and kinds have LLVM's names. Integers are signed, and wrap.

    A shift by the whole width or more gives a value that must not be chosen.
    """

    kind: Kind
    step: str
    operands: tuple["Lane", ...] = ()
    value: int | float | str = 0
    """Of a "constant"; or the engine's own name for what is "given"."""

    def like(self, other: "Lane | float") -> "Lane":
        return other if isinstance(other, Lane) else Lane(self.kind, "constant", value=other)

    def _with(self, step: str, other: "Lane | float", kind: Kind | None = None) -> "Lane":
        step = step if self.kind[0] == "i" else _OF_REALS[step]
        return Lane(kind or self.kind, step, (self, self.like(other)))

    def __add__(self, other: "Lane | int") -> "Lane":
        return self._with("add", other)

    def __sub__(self, other: "Lane | int") -> "Lane":
        return self._with("sub", other)

    def __mul__(self, other: "Lane | float") -> "Lane":
        return self._with("mul", other)

    def __truediv__(self, other: "Lane | int") -> "Lane":
        """Of integers, it cuts toward zero."""
        return self._with("sdiv", other)

    def __and__(self, other: "Lane | int") -> "Lane":
        return self._with("and", other)

    def __or__(self, other: "Lane | int") -> "Lane":
        return self._with("or", other)

    def __xor__(self, other: "Lane | int") -> "Lane":
        return self._with("xor", other)

    def __lshift__(self, other: "Lane | int") -> "Lane":
        return self._with("shl", other)

    def __rshift__(self, other: "Lane | int") -> "Lane":
        """Zeros come in at the top."""
        return self._with("lshr", other)

    def __neg__(self) -> "Lane":
        return self.like(0) - self

    def __invert__(self) -> "Lane":
        return self ^ -1

    def __lt__(self, other: "Lane | float") -> "Lane":
        return self._with("icmp slt", other, "i1")

    def __le__(self, other: "Lane | float") -> "Lane":
        return self._with("icmp sle", other, "i1")

    def __gt__(self, other: "Lane | float") -> "Lane":
        return self.like(other) < self

    def __ge__(self, other: "Lane | float") -> "Lane":
        return self.like(other) <= self

    def __bool__(self) -> bool:
        raise TypeError("a recipe cannot branch")

    def equals(self, other: "Lane | int") -> "Lane":
        return self._with("icmp eq", other, "i1")

    def choose(self, yes: "Lane | int", no: "Lane | int") -> "Lane":
        """By this condition. One of the two must be a lane, to give the kind."""
        model = yes if isinstance(yes, Lane) else no
        assert isinstance(model, Lane)
        return Lane(model.kind, "select", (self, model.like(yes), model.like(no)))

    def at_most(self, other: "Lane | int") -> "Lane":
        return (self < other).choose(self, other)

    def at_least(self, other: "Lane | int") -> "Lane":
        return (self > other).choose(self, other)

    def leading_zeros(self) -> "Lane":
        return Lane(self.kind, "ctlz", (self,))

    def to(self, kind: Kind) -> "Lane":
        """The same number. An integer loses its high bits, or gains zeros."""
        if self.kind[0] != "i" or kind[0] != "i":
            return Lane(kind, "sitofp" if self.kind[0] == "i" else "fptosi", (self,))
        return Lane(kind, "zext" if int(kind[1:]) > int(self.kind[1:]) else "trunc", (self,))

    def taken_as(self, kind: Kind) -> "Lane":
        return Lane(kind, "bitcast", (self,))


Outcome = tuple[Lane, Lane | None]
"""The word, and the flag if there can be need of one."""
Recipe = Callable[..., Outcome]
