"""Finds the definition of each external routine. OMSI's linker knew only their names."""

from collections.abc import Iterable, Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.syntax import TreeFindings
from languages.pascal.types import Ordinal, Pointer, Real, Type

Named = tuple[Token, checked.Routine]


def link(
    externals: Iterable[Named],
    exports: Sequence[Named],
    letters: int | None,
    findings: TreeFindings,
    *,
    is_whole: bool,
) -> None:
    """Give each its `definition` or its `refusal`. Only a whole program can lack one."""
    whole: dict[str, checked.Routine] = {}
    short: dict[str, checked.Routine] = {}
    for name, routine in exports:
        first = short.setdefault(name.upper()[:letters], routine)
        if whole.setdefault(name.upper(), routine) is not routine:
            findings.warning(f"{name} is defined in two modules, and the first is used", name)
        elif first is not routine:
            message = f"OMSI's linker would take {name} for {first.name}: only six letters count"
            findings.warning(message, name)
    told = set()
    for name, routine in externals:
        definition = whole.get(name.upper()) or short.get(name.upper()[:letters])
        if definition and _fit(routine.signature, definition.signature):
            routine.definition = definition
            continue
        if definition:
            problem = f"the heading of {name} does not fit its definition"
        else:
            problem = f"{name} is external, and no file of the deck defines it"
        routine.refusal = problem
        if (is_whole or definition) and problem not in told:
            told.add(problem)
            findings.warning(f"{problem}; calling it is a fault", name)


def _fit(declared: checked.Signature, defined: checked.Signature) -> bool:
    """Whether the same words pass between the two, whatever their types are called."""
    if len(declared.parameters) != len(defined.parameters):
        return False
    shapes = [list(map(_shape, each.parameters)) for each in (declared, defined)]
    return shapes[0] == shapes[1] and _words(declared.result) == _words(defined.result)


def _shape(parameter: checked.Variable | checked.Formal) -> object:
    if isinstance(parameter, checked.Formal):
        return "routine"
    return "address" if parameter.by_reference else _words(parameter.type)


def _words(type: Type | None) -> object:
    if isinstance(type, Ordinal | Pointer):
        return "word"
    return "real" if isinstance(type, Real) else type and (type.__class__, type.size)
