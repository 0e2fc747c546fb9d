"""Checks that a raised program keeps the rules. The tests apply it to all that front ends make."""

from collections import Counter
from collections.abc import Iterator

from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operator, Routine, Statement
from ir.raised.walking import labels_of, walk
from runtime.numbers import Function

_ENDINGS = (nodes.Return, nodes.Stop, nodes.Jump, nodes.JumpTo, nodes.SignJump)
_ORDINALS = (types.Integer, types.Character, types.Enumeration, types.Boolean)
_MIXING = (Operator.IN, Function.POWER)


def verify(program: nodes.Program) -> list[str]:
    """A description of each broken rule."""
    found = {routine: list(walk(routine.body)) for routine in program.routines}
    marks = Counter(n.label for each in found.values() for n in each if isinstance(n, nodes.Mark))
    problems = [f"label {label.name} is marked twice" for label in marks if marks[label] > 1]
    for routine, under in found.items():
        texts = list(_routine(routine, under))
        for node in under:
            texts += [f"label {n.name} is not marked" for n in labels_of(node) if n not in marks]
            texts += _node(node, routine, program)
        problems += [f"{routine.name}: {text}" for text in texts]
    return problems


def _routine(routine: Routine, under: list[Expression | Statement]) -> Iterator[str]:
    entered = [node.entry for node in under if isinstance(node, nodes.Enter)]
    if Counter(entered) != Counter(routine.entries):
        yield "each entry must be entered in one place"
    statements = [each for each in routine.body if not isinstance(each, nodes.Define)]
    if routine.entries and not (statements and isinstance(statements[-1], _ENDINGS)):
        yield "control runs off the end"
    for entry in routine.entries:
        if any(each.passing is None for each in entry.parameters):
            yield f"a parameter of {entry.name} does not say how it is passed"


def _node(node: Expression | Statement, routine: Routine, program: nodes.Program) -> Iterator[str]:
    match node:
        case nodes.Variable() if node.owner and not _is_within(routine, node.owner):
            yield f"{node.name} is a variable of {node.owner.name}"
        case nodes.Mark() if node.label.owner is not routine:
            yield f"label {node.label.name} belongs to {node.label.owner.name}"
        case nodes.Element(array=array) if not (
            isinstance(array.type, types.Array)
            and len(array.type.dimensions) == len(node.subscripts)
        ):
            yield "an element needs one subscript for each dimension"
        case nodes.Assign(target=target, value=value) if not _agree(target.type, value.type):
            yield f"{value.type.name} is assigned to {target.type.name}"
        case nodes.Operation(operands=(a, b), operator=operator) if not (
            operator in _MIXING or _agree(a.type, b.type) or _meet(a.type, b.type)
        ):
            yield f"{a.type.name} meets {b.type.name} in {operator.value}"
        case nodes.Branch(condition=test) | nodes.While(condition=test) | nodes.Repeat(until=test):
            if not isinstance(test.type, types.Boolean):
                yield f"a condition is {test.type.name}"
        case nodes.Service(name=name) if not hasattr(program.machine.system, name):
            yield f"{program.machine.system.__name__} has no service {name}"


def _is_within(routine: Routine | None, outer: Routine) -> bool:
    while routine and routine is not outer:
        routine = routine.parent
    return routine is outer


def _agree(a: types.Type, b: types.Type) -> bool:
    if isinstance(a, types.Real | types.Complex):
        return a is b
    return type(a) is type(b) or (isinstance(a, _ORDINALS) and isinstance(b, _ORDINALS))


def _meet(a: types.Type, b: types.Type) -> bool:
    """A real and a complex number of the same precision."""
    return any(isinstance(x, types.Complex) and x.part is y for x, y in ((a, b), (b, a)))
