"""Routines whose text needs only NumPy and numba."""

import warnings
from collections.abc import Callable, Sequence
from math import prod
from types import ModuleType
from typing import Any

import numba
from numba.core.errors import NumbaError

from fanfold.loading import arguments
from fanfold.loading.arguments import Passed
from fanfold.loading.routines import Callback, Routine
from ir.raised import types
from ir.raised.nodes import Variable
from transpile.plain.places import Context
from transpile.plain.routines import Definition
from transpile.plain.survey import is_value
from transpile.plain.vocabulary import shape_of


class NumpyRoutine(Routine):
    def __init__(self, definition: Definition, module: ModuleType) -> None:
        super().__init__(definition)
        self._function = getattr(module, self.__name__)
        self._callbacks: dict[Variable, tuple[Callback, Callable[..., Any]]] = {}

    def _run(self, values: Sequence[Any]) -> Any:
        # A callback may call this routine again, with another function.
        before = [(callback, callback.function) for callback, _ in self._callbacks.values()]
        taken = [*map(self._taken, values, self._entry.parameters)]
        try:
            self._compile_for(taken)
            return self._function(*taken)
        finally:
            for callback, function in before:
                callback.function = function

    def _compile_for(self, taken: Sequence[Any]) -> None:
        if numba.extending.is_jitted(self._function) and not self._function.signatures:
            try:
                self._function.compile(tuple(map(numba.typeof, taken)))
            except NumbaError as error:
                reason = next(line for line in str(error).splitlines()[1:] if line.strip())
                warnings.warn(f"{self.__name__} runs uncompiled: {reason}", stacklevel=4)
                self._function = self._function.py_func

    def _taken(self, value: Any, parameter: Variable) -> Any:
        type_ = parameter.type
        if isinstance(type_, types.RoutineType):
            return value if numba.extending.is_jitted(value) else self._stub(value, parameter)
        if not isinstance(value, Passed):
            return value
        if isinstance(type_, types.Record):
            return value.taken.reshape(-1)[0]
        vector = value.taken.reshape(-1, order="A")
        shape = shape_of(type_)
        is_nested = isinstance(type_, types.Array) and isinstance(type_.element, types.Array)
        return (
            vector[: len(vector) // (n := prod(shape[1:])) * n].reshape(-1, *shape[1:])
            if is_nested
            else vector
        )

    def _stub(self, function: Callable[..., Any], parameter: Variable) -> Callable[..., Any]:
        if parameter not in self._callbacks:
            callback = Callback(self._context, parameter)
            self._callbacks[parameter] = callback, _compiled_stub(callback, self._context)
        callback, stub = self._callbacks[parameter]
        callback.function = function
        return stub


def _compiled_stub(callback: Callback, context: Context) -> Any:
    """One for each parameter, so that the routine is compiled once whatever it is given."""

    def answer(*given: Any) -> Any:
        answers = callback.answer(*given)
        return tuple(answers) if answers[1:] else answers[0] if answers else None

    given = ", ".join(f"a{number}" for number in range(len(callback.given)))
    results = [f"r{number}" for number in range(len(callback.wanted))]
    dtypes = (arguments.dtype_of(each, context).name for each in callback.wanted)
    typed = ", ".join(f"{name}={dtype!r}" for name, dtype in zip(results, dtypes, strict=True))
    text = (
        f"def stub({given}):\n    with objmode({typed}):\n"
        f"        {', '.join(results)}{' = ' * bool(results)}answer({given})\n"
        f"    return {', '.join(results)}\n"
    )
    exec(text, scope := {"objmode": numba.objmode, "answer": answer})
    return numba.njit(scope["stub"])


class NumpyBlock:
    """Reads and writes the members of a record of the module."""

    def __init__(self, record: Any, context: Context) -> None:
        self._record, self._context = record, context

    def get(self, name: str, variable: Variable) -> Any:
        value = self._record[name]
        if is_value(variable.type):
            return arguments.for_caller(value, variable.type)
        return value.T if self._context.vocabulary.by_columns(variable.type) else value

    def set(self, name: str, variable: Variable, value: Any) -> None:
        if is_value(variable.type):
            self._record[name] = arguments.scalar(value, variable.type, self._context, name)
        else:
            self.get(name, variable)[...] = value
