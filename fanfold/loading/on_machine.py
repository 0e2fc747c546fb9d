"""Routines whose values are the machine's words, so that arguments are converted both ways."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fanfold.jobs.messages import format_diagnostic
from fanfold.loading import arguments
from fanfold.loading.arguments import Passed
from fanfold.loading.routines import Callback, Routine
from ir.diagnostics import Diagnostic, Position
from ir.raised import types
from ir.raised.nodes import Variable
from runtime.faults import Fault, Finished
from runtime.job import Job
from runtime.primitives import condition_handler
from transpile.hosted.complex_numbers import Complex
from transpile.hosted.entries import Entry
from transpile.hosted.numbers import Real, Scalar
from transpile.hosted.places import Array, Elements, Record, Shape, address_of
from transpile.hosted.program import Program
from transpile.hosted.running import SECONDS_BEFORE_COMPILING
from transpile.hosted.storage import Known
from transpile.plain.places import Context
from transpile.plain.routines import Definition
from transpile.plain.survey import is_value
from transpile.plain.vocabulary import innermost, shape_of

Values = np.ndarray[Any, Any]


def _hosts_type(shape: Shape) -> type[complex] | type[float] | type[int]:
    return complex if isinstance(shape, Complex) else float if isinstance(shape, Real) else int


class Host:
    """The one job in which all of a library's calls are made."""

    def __init__(self, program: Program, scope: dict[str, Any], job: Job, context: Context) -> None:
        self.program, self.scope, self.job, self.context = program, scope, job, context
        self.in_call = False
        self.seconds_uncompiled = 0.0
        self.arguments: list[range] = []
        """The addresses that the present call's arrays take."""

    def shape(self, type_: types.Type) -> Any:
        vocabulary = self.context.vocabulary
        declared = len(vocabulary.types)
        text = vocabulary.type(type_)
        self.scope.setdefault("array", self.program.array)
        # A type that the routines' text never names is not declared there.
        exec("\n".join(vocabulary.types[declared:]), self.scope)
        return eval(text, self.scope)

    def read(self, shape: Shape, address: int, values: Values) -> None:
        """Into a vector of values, from consecutive elements in storage."""
        self._each(shape, address, values, None)

    def write(self, shape: Shape, address: int, values: Values, old: Values | None = None) -> None:
        """Those that are as they were in `old` keep their words, which may have more digits."""
        self._each(
            shape, address, values, np.ones(len(values), bool) if old is None else values != old
        )

    def _each(self, shape: Shape, address: int, values: Values, stored: Values | None) -> None:
        step = shape.size * shape.storage.direction
        for number in range(len(values)) if stored is None else np.flatnonzero(stored).tolist():
            at = address + number * step
            if isinstance(shape, Record):
                for name, (field, offset) in shape.fields.items():
                    while isinstance(field, Array):
                        field = field.element
                    (self.read if stored is None else self.write)(
                        field, at + offset, values[name][number : number + 1].reshape(-1)
                    )
            elif stored is None:
                values[number] = _hosts_type(shape)(shape.load(at))
            else:
                shape.store(at, self.word(shape, values[number].item()))

    @staticmethod
    def word(shape: Shape, value: Any) -> Any:
        assert isinstance(shape, Scalar | Complex)
        try:
            return shape(_hosts_type(shape)(value))
        except OverflowError:
            raise ValueError(f"the machine has no word for {value}") from None


class _Porter(Known):
    """Hands a routine its arguments and takes its results, in CPython or compiled."""

    arguments: tuple[Any, ...] = ()
    results: Any = None

    def take(self) -> Any:
        return self.storage.steps.host(self.fetch, [], self.arguments)

    def fetch(self) -> tuple[Any, ...]:
        return self.arguments

    def give(self, results: Any) -> None:
        self.storage.steps.host(self.keep, [results])

    def keep(self, results: Any) -> None:
        self.results = results


class _MachineCallback(Known):
    def __init__(self, host: Host, callback: Callback) -> None:
        super().__init__(host.program.storage)
        self._host, self.callback = host, callback
        self._shapes = [*map(host.shape, callback.wanted)]

    def __call__(self, *given: Any) -> Any:
        like = [
            shape(0) if isinstance(shape, Complex) else shape.from_word(0) for shape in self._shapes
        ]
        return self.storage.steps.host(
            self.answer, given, tuple(like) if like[1:] else like[0] if like else None
        )

    def answer(self, *given: Any) -> Any:
        host, pairs = self._host, zip(given, self.callback.given, strict=True)
        values = [
            self._copy(each, type_) if isinstance(each, Elements) else each for each, type_ in pairs
        ]
        old = [each.copy() if isinstance(each, np.ndarray) else None for each in values]
        answers = [*map(host.word, self._shapes, self.callback.answer(*values))]
        for place, now, before in zip(given, values, old, strict=True):
            if before is not None:
                host.write(place.element, place.address, now, before)
        return tuple(answers) if answers[1:] else answers[0] if answers else None

    def _copy(self, array: Elements, type_: types.Type) -> Values:
        """To the end of the caller's array, if it lies in one."""
        host, count = self._host, array.count
        for span in host.arguments:
            if array.address in span:
                count = len(span) - span.index(array.address)
        values = np.zeros(count, arguments.dtype_of(type_, host.context))
        host.read(array.element, array.address, values)
        return values


class MachineRoutine(Routine):
    def __init__(self, definition: Definition, host: Host) -> None:
        super().__init__(definition)
        self._host = host
        self._porter = porter = _Porter(host.program.storage)
        self._callbacks: dict[Variable, _MachineCallback] = {}
        body = f"_give({self.__name__}({'*_take()' * bool(definition.entry.parameters)}))"
        known = {"_give": porter.give, "_take": porter.take}
        self._way_in = Entry(host.program.routines, self.__name__, body, known)

    def _run(self, values: Sequence[Any]) -> Any:
        host = self._host
        if host.in_call:
            raise RuntimeError("these routines share one storage, so a callback cannot call them")
        mark = host.program.library.reserve(0)
        host.in_call, host.arguments = True, []
        arrays: dict[int, tuple[Values, Shape, int]] = {}
        try:
            self._porter.arguments = tuple(
                self._taken(v, p, arrays)
                for v, p in zip(values, self._entry.parameters, strict=True)
            )
            before = [
                (vector, shape, address, self._now(vector, shape, address))
                for vector, shape, address in arrays.values()
            ]
            try:
                self._call()
            finally:
                for vector, shape, address, old in before:
                    now = self._now(vector, shape, address)
                    vector[now != old] = now[now != old]
        except Fault as fault:
            position = Position(host.job.card, 0) if host.job.card else None
            raise RuntimeError(
                format_diagnostic(Diagnostic("error", fault.message, position))
            ) from None
        finally:
            host.in_call = False
            host.program.library.release(mark)
        return self._porter.results

    def _now(self, like: Values, shape: Shape, address: int) -> Values:
        values = np.zeros_like(like)
        self._host.read(shape, address, values)
        return values

    def _call(self) -> None:
        host = self._host
        token = condition_handler.set(host.job.system.condition)
        engine = "numba" if host.seconds_uncompiled > SECONDS_BEFORE_COMPILING else "auto"
        try:
            host.seconds_uncompiled += host.program.drive(
                host.job,
                self._way_in,
                engine,
                host.program.library.reserve(0) * host.program.storage.unit,
            )
        except Finished:
            raise Fault(f"{self.__name__} reached the end of the job") from None
        finally:
            condition_handler.reset(token)
            host.job.system.devices.flush()

    def _taken(
        self, value: Any, parameter: Variable, arrays: dict[int, tuple[Values, Shape, int]]
    ) -> Any:
        host, type_ = self._host, parameter.type
        if isinstance(type_, types.RoutineType):
            if parameter not in self._callbacks:
                self._callbacks[parameter] = _MachineCallback(
                    host, Callback(self._context, parameter)
                )
            self._callbacks[parameter].callback.function = value
            return self._callbacks[parameter]
        if not isinstance(value, Passed):
            return host.word(host.shape(type_), value)
        element, vector = host.shape(innermost(type_)), value.taken.reshape(-1, order="A")
        step = element.size * element.storage.direction
        if id(value.taken) not in arrays:
            block = host.program.library.reserve(len(vector) * element.size)
            address = block + (len(vector) - 1) * element.size * (step < 0)
            arrays[id(value.taken)] = vector, element, address
            host.arguments.append(range(address, address + len(vector) * step, step))
            host.write(element, address, vector)
        address = arrays[id(value.taken)][2]
        if not is_value(type_) and self._context.vocabulary.program.linkage == "stack":
            return host.shape(type_).load(address)
        return Elements(element, address, len(vector), 0, (step,), None)


class StoredArray:
    """An array in the machine's storage. What it gives is a copy, and cannot be changed."""

    def __init__(self, host: Host, place: Any, type_: types.Type) -> None:
        self._host, self._element = host, host.shape(innermost(type_))
        self._address = address_of(place) + (place.origin if isinstance(place, Elements) else 0)
        self.shape, self.dtype = tuple(shape_of(type_)), arguments.dtype_of(type_, host.context)
        self._order: Any = "F" if host.context.vocabulary.by_columns(type_) else "C"

    def __array__(self, dtype: Any = None, copy: Any = None) -> Values:
        values = np.zeros(self.shape, self.dtype, self._order)
        self._host.read(self._element, self._address, values.reshape(-1, order="A"))
        return values

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> Any:
        values = self.__array__()
        values.flags.writeable = False
        return values[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        old = self.__array__()
        new = old.copy(self._order)
        new[index] = value
        self._host.write(
            self._element, self._address, *(each.reshape(-1, order="A") for each in (new, old))
        )

    def __repr__(self) -> str:
        return repr(self.__array__())


class MachineBlock:
    def __init__(self, record: Any, host: Host) -> None:
        self._record, self._host = record, host

    def get(self, name: str, variable: Variable) -> Any:
        value = getattr(self._record, name)
        if is_value(variable.type):
            return arguments.for_caller(value, variable.type)
        return StoredArray(self._host, value, variable.type)

    def set(self, name: str, variable: Variable, value: Any) -> None:
        host = self._host
        if is_value(variable.type):
            number = arguments.scalar(value, variable.type, host.context, name)
            setattr(self._record, name, host.word(host.shape(variable.type), number))
        else:
            self.get(name, variable)[...] = value
