"""A routine as a Python function, whichever way its text is run."""

import inspect
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from fanfold.loading import arguments
from fanfold.loading.arguments import Passed
from ir.raised import types
from ir.raised.nodes import Passing, Variable
from transpile.plain.names import dedented
from transpile.plain.places import Context
from transpile.plain.routines import Definition
from transpile.plain.survey import is_value


class Routine(ABC):
    def __init__(self, definition: Definition) -> None:
        self._context, self._entry = definition.context, definition.entry
        self.__name__ = definition.context.routines[definition.entry]
        self.__doc__ = "\n".join(dedented(definition.entry.routine.comments))
        self._names = [definition.name(each) for each in definition.entry.parameters]
        either = inspect.Parameter.POSITIONAL_OR_KEYWORD
        self.__signature__ = inspect.Signature([inspect.Parameter(n, either) for n in self._names])
        survey, entry = self._context.survey, self._entry
        self._written = survey.writes[entry.routine]
        returned = self._context.homes.returned_by(entry)
        self._returned = [
            p
            for p in entry.parameters
            if p in returned or (p in survey.boxed and p in self._written)
        ]

    def __repr__(self) -> str:
        return f"<routine {self.__name__}{self.__signature__}>"

    @abstractmethod
    def _run(self, values: Sequence[Any]) -> Any:
        """Arrays and records come as `Passed`, and routines as the caller gave them."""

    def __call__(self, *given: Any, **named: Any) -> Any:
        try:
            bound = self.__signature__.bind(*given, **named).args
        except TypeError as error:
            raise TypeError(f"{self.__name__}{self.__signature__}: {error}") from None
        values = self._converted(bound)
        arrays = [*{id(each.taken): each for each in values if isinstance(each, Passed)}.values()]
        arguments.require_apart(arrays)
        try:
            answer = self._run(values)
        finally:
            for each in arrays:
                each.give_back()
        return self._results(answer, dict(zip(self._entry.parameters, values, strict=True)))

    def _converted(self, given: Sequence[Any]) -> list[Any]:
        context, parameters = self._context, self._entry.parameters
        whats = [f"{self.__name__}'s argument {name}" for name in self._names]
        scalars = {
            parameter: arguments.scalar(value, parameter.type, context, what)
            for parameter, value, what in zip(parameters, given, whats, strict=True)
            if isinstance(parameter.type, types.Scalar | types.Complex)
        }
        values: list[Any] = []
        shared: dict[tuple[int, object], Passed] = {}
        for parameter, value, what in zip(parameters, given, whats, strict=True):
            if isinstance(parameter.type, types.RoutineType):
                if not callable(value):
                    raise TypeError(f"{what} must be a function, not {type(value).__name__}")
                values.append(value)
            elif parameter in context.survey.boxed:
                box = arguments.passed([scalars[parameter]], parameter, False, context, what)
                values.append(box)
            elif parameter in scalars:
                values.append(scalars[parameter])
            else:
                key = id(value), arguments.dtype_of(parameter.type, context)
                if key not in shared:
                    twins = (
                        p for p, other in zip(parameters, given, strict=True) if other is value
                    )
                    is_changed = any(map(self._is_changed, twins))
                    shared[key] = arguments.passed(value, parameter, is_changed, context, what)
                arguments.require_extent(shared[key].taken, parameter, scalars, what)
                values.append(shared[key])
        return values

    def _is_changed(self, parameter: Variable) -> bool:
        return parameter in self._written and parameter.passing is not Passing.VALUE

    def _results(self, answer: Any, values: dict[Variable, Any]) -> Any:
        entry, survey = self._entry, self._context.survey
        given = iter(answer if isinstance(answer, tuple) else [answer])
        results = [arguments.for_caller(next(given), entry.result.type)] if entry.result else []
        for each in self._returned:
            value = values[each].taken[0] if each in survey.boxed else next(given)
            results.append(arguments.for_caller(value, each.type))
        if survey.linkage(entry).has_exits:
            results.append(int(next(given)))
        return tuple(results) if results[1:] else results[0] if results else None


class Callback:
    """What a routine expects of a Python function that it is given."""

    def __init__(self, context: Context, parameter: Variable) -> None:
        self._context = context
        linkage = context.survey.linkage(parameter)
        self.name = parameter.name.lower()
        self.function: Any = None
        call = linkage.calls[0] if linkage.calls else None
        self.given = [each.type for each in call.arguments] if call else []
        self._positions = sorted(each for each in linkage.returned if each < len(self.given))
        self._has_value = bool(call and call.type is not types.NOTHING)
        self.wanted = (
            [*[call.type] * self._has_value, *(self.given[n] for n in self._positions)]
            if call
            else []
        )

    def answer(self, *given: Any) -> list[Any]:
        """A subroutine that returns nothing leaves its scalars as they were."""
        values = [
            arguments.for_caller(v, t)
            if is_value(t) and not isinstance(t, types.RoutineType)
            else v
            for v, t in zip(given, self.given, strict=True)
        ]
        answer = self.function(*values)
        if answer is None and not self._has_value:
            answer = tuple(values[each] for each in self._positions)
        answers = answer if isinstance(answer, tuple) else (answer,)
        if len(answers) != len(self.wanted):
            wanted = ", ".join(each.name for each in self.wanted) or "nothing"
            raise TypeError(f"{self.name} must return {wanted}, and returned {len(answers)} values")
        what = f"what {self.name} returns"
        return [
            arguments.scalar(v, t, self._context, what)
            for v, t in zip(answers, self.wanted, strict=True)
        ]
