"""The run-time's operations as numba functions that can raise, for one program."""

import dis
from collections.abc import Callable, Sequence
from types import FunctionType
from typing import Any

from numba import njit
from numba.core import types
from numba.extending import intrinsic

from runtime import primitives
from runtime.numbers import Operation
from transpile.hosted.native.symbols import call_host
from transpile.native.intrinsics import PRIMITIVES
from transpile.native.nopython import annotated_types

INTERNAL = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
"""Options for a function that only compiled code calls."""


class Operations:
    def __init__(self, prefix: str, signal_site: str) -> None:
        def signal(context: Any, builder: Any, words: Sequence[Any]) -> None:
            call_host(context, builder, prefix, signal_site, words)

        self._primitives = {**PRIMITIVES, primitives.signal: signal}
        self._compiled: dict[Callable[..., Any], Any] = {}

    def call(self, context: Any, builder: Any, operation: Operation, words: Sequence[Any]) -> Any:
        (compiled,) = self._function(operation).overloads.values()
        context.add_linking_libs([compiled.library])
        value = context.call_internal(builder, compiled.fndesc, compiled.signature, words)
        return context.cast(builder, value, compiled.signature.return_type, types.int64)

    def _function(self, operation: Callable[..., Any]) -> Any:
        if operation not in self._compiled:
            is_primitive = operation in self._primitives
            self._compiled[operation] = (self._step if is_primitive else self._copy)(operation)
        return self._compiled[operation]

    def _copy(self, operation: Callable[..., Any]) -> Any:
        """It calls the compiled twins of what the original calls."""
        scope = dict(operation.__globals__)
        # Not all of its names, since `tan` may use `math.tan`.
        loads = (each for each in dis.get_instructions(operation) if each.opname == "LOAD_GLOBAL")
        for name in dict.fromkeys(each.argval for each in loads):
            if isinstance(scope.get(name), FunctionType):
                scope[name] = self._function(scope[name])
        result, parameters = annotated_types(operation)
        inline = getattr(operation, "placement", "") == "alwaysinline"
        copy = FunctionType(operation.__code__, scope)
        return njit(result(*parameters), forceinline=inline, **INTERNAL)(copy)

    def _step(self, primitive: Callable[..., Any]) -> Any:
        result, parameters = annotated_types(primitive)

        def write(context: Any, builder: Any, _: Any, arguments: Sequence[Any]) -> Any:
            value = self._primitives[primitive](context, builder, arguments)
            return context.get_dummy_value() if result is types.none else value

        if len(parameters) == 1:
            return intrinsic(lambda _, a: (result(*parameters), write))
        return intrinsic(lambda _, a, b: (result(*parameters), write))
