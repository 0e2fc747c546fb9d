"""Finds the run-time operation for an action on a real type, in the chosen arithmetic."""

from collections.abc import Callable
from importlib import import_module

from languages.fortran.types import Type
from runtime.system import Arithmetic

Operation = Callable[..., int]

_MODULES = {
    "period": ("floating", "integers", "conversion", "library"),
    "ieee": ("integers", "ieee"),
}


class Operations:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._modules = [import_module(f"runtime.s360.{name}") for name in _MODULES[arithmetic]]
        self.has_nans = arithmetic == "ieee"
        self.widen = self._required("widen")
        self.narrow = self._required("narrow")

    def find(self, action: str, type_: Type) -> Operation | None:
        """`fadd` for "add" on REAL*4 and `dadd` on REAL*8. Only a short one may be lacking."""
        return self._named(("d" if type_.is_long else "f") + action)

    def on(self, action: str, type_: Type) -> Operation:
        return self._required(("d" if type_.is_long else "f") + action)

    def conversion(self, source: Type, target: Type) -> Operation | None:
        """What turns one word of the source into one of the target; None if it is the same."""
        if source.is_logical or (source.is_integer and target.is_integer):
            return None
        if source.is_integer:
            return self.on("float", target)
        if target.is_integer:
            return self.on("fix", source)
        if source.is_long == target.is_long:
            return None
        return self.widen if target.is_long else self.narrow

    def converted(self, words: tuple[int, ...], source: Type, target: Type) -> tuple[int, ...]:
        """A constant's words in another type."""
        convert = self.conversion(source, target)
        return (*(map(convert, words) if convert else words), 0)[: target.parts]

    def _named(self, name: str) -> Operation | None:
        return next((getattr(each, name) for each in self._modules if hasattr(each, name)), None)

    def _required(self, name: str) -> Operation:
        operation = self._named(name)
        assert operation, name
        return operation
