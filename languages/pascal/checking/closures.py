"""Whether a routine that is passed as an argument fits the parameter that receives it."""

from collections import defaultdict
from collections.abc import Iterator

from lark import Token

from languages.pascal import checked
from languages.pascal.syntax import TreeFindings
from languages.pascal.types import interchangeable

_Parameter = checked.Variable | checked.Formal


def congruent(a: checked.Signature, b: checked.Signature) -> bool:
    if not (interchangeable(a.result, b.result) if a.result and b.result else a.result is b.result):
        return False
    if a.unlisted or b.unlisted:
        both = (*a.parameters, *b.parameters)
        return all(isinstance(each, checked.Variable) and not each.by_reference for each in both)
    return _all_alike(a.parameters, b.parameters)


def _all_alike(a: list[_Parameter], b: list[_Parameter]) -> bool:
    return len(a) == len(b) and all(map(_alike, a, b))


def _alike(a: _Parameter, b: _Parameter) -> bool:
    if isinstance(a, checked.Variable) and isinstance(b, checked.Variable):
        return a.by_reference == b.by_reference and interchangeable(a.type, b.type)
    if isinstance(a, checked.Formal) and isinstance(b, checked.Formal):
        return congruent(a.signature, b.signature)
    return False


class UnlistedCalls:
    """Calls of parameters that have no parameter list. OMSI passes their arguments unconverted."""

    def __init__(self) -> None:
        self._passed: defaultdict[checked.Formal, list[checked.Routine | checked.Formal]] = (
            defaultdict(list)
        )
        self._calls: defaultdict[checked.Formal, list[tuple[Token, checked.Call]]] = defaultdict(
            list
        )

    def note_argument(
        self, parameter: checked.Formal, routine: checked.Routine | checked.Formal
    ) -> None:
        self._passed[parameter].append(routine)

    def note_call(self, parameter: checked.Formal, name: Token, call: checked.Call) -> None:
        self._calls[parameter].append((name, call))

    def tell_misfits(self, findings: TreeFindings) -> None:
        for parameter, calls in self._calls.items():
            routines = list(self._routines_for(parameter))
            for name, call in calls:
                misfits = (
                    r for r in routines if not _all_alike(r.signature.parameters, call.parameters)
                )
                if misfit := next(misfits, None):
                    message = f"these arguments do not fit {misfit.name}, which is passed as {name}"
                    findings.warning(message, name, f"give {name} a parameter list")

    def _routines_for(self, parameter: checked.Formal) -> Iterator[checked.Routine]:
        pending, seen = [parameter], set()
        while pending:
            for routine in self._passed.get(pending.pop(), ()):
                if routine not in seen:
                    seen.add(routine)
                    if isinstance(routine, checked.Formal):
                        pending.append(routine)
                    else:
                        yield routine
