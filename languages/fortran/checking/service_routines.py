"""CALLs of the subroutines in IBM's library."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checked import Request
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker
from languages.fortran.checking.library import SUBROUTINES
from languages.fortran.dialects import FortranDialect
from languages.fortran.syntax import Name
from languages.fortran.types import Type

# How many integers each takes, and whether it gives one back in a last argument.
_SIGNATURES = {
    "SLITE": (1, False),
    "SLITET": (1, True),
    "SSWTCH": (1, True),
    "OVERFL": (0, True),
    "DVCHK": (0, True),
}
_TESTS = {
    "SENSELIGHT": "slitet",
    "SENSESWITCH": "sswtch",
    "DIVIDECHECK": "dvchk",
    "ACCUMULATOROVERFLOW": "accumulator_overflow",
    "QUOTIENTOVERFLOW": "quotient_overflow",
}


def is_service_routine(name: str, dialect: FortranDialect) -> bool:
    if name in ("ERRSET", "SSWTCH"):
        return dialect.has_7090_library == (name == "SSWTCH")
    return name in SUBROUTINES


def indicator_is_on(test: str, dialect: FortranDialect) -> checked.Expression:
    """For FORTRAN II's machine tests. FORTRAN IV has one indicator for both overflows."""
    name = test.rstrip("0123456789")
    service = _TESTS[name]
    if "overflow" in service and not hasattr(dialect.machine.system, service):
        service = "overfl"
    operands = tuple(integer(int(digit)) for digit in test[len(name) :])
    answer = checked.Answer(Type.INTEGER_4, Request(service, operands))
    return checked.Chain(Type.LOGICAL_4, (answer, integer(1)), (".EQ.",))


def call_service_routine(
    checker: ExpressionChecker, name: Name, nodes: Sequence[syntax.Expression]
) -> None:
    if name.text == "ERRSET":
        _errset(checker, name, nodes)
    elif name.text in ("DUMP", "PDUMP"):
        _dump(checker, name, nodes)
    elif name.text == "EXIT":
        checker.actions.append(checked.Stop())
    else:
        takes, gives = _SIGNATURES[name.text]
        if len(nodes) != takes + gives:
            raise checker.statement.error(f"{name.text} takes {takes + gives} arguments", name)
        operands = tuple(map(checker.integer, nodes[:takes]))
        result = checker.target(_variable(checker, nodes[-1])) if gives else None
        if result and not result.type.is_integer:
            raise checker.mistyped(nodes[-1], result, "an integer")
        request = Request(name.text.lower(), operands)
        answer = checked.Answer(Type.INTEGER_4, request)
        checker.actions.append(checked.Assignment(result, answer) if result else request)


def _errset(checker: ExpressionChecker, name: Name, nodes: Sequence[syntax.Expression]) -> None:
    if not 2 <= len(nodes) <= 6:
        raise checker.statement.error("ERRSET takes from 2 to 6 arguments", name)
    exit_routine = nodes[4] if len(nodes) > 4 else None
    if isinstance(exit_routine, Name) and checker.symbol(exit_routine).is_external:
        raise checker.statement.error("ERRSET's user exits are not provided", exit_routine)
    padded = [*map(checker.integer, nodes), *[integer(0)] * 4]
    checker.actions.append(Request("errset", (*padded[:3], padded[5])))


def _dump(checker: ExpressionChecker, name: Name, nodes: Sequence[syntax.Expression]) -> None:
    if len(nodes) % 3:
        message = f"{name.text} takes its arguments in threes: two variables and a format number"
        raise checker.statement.error(message, name)
    for at in range(0, len(nodes), 3):
        ends = [
            checker.variable(_variable(checker, each), whole=True) for each in nodes[at : at + 2]
        ]
        operands = (*map(checked.Address, ends), checker.integer(nodes[at + 2]))
        checker.actions.append(Request("pdump", operands))
    if name.text == "DUMP":
        checker.actions.append(checked.Stop())


def _variable(checker: ExpressionChecker, node: syntax.Expression) -> Name | syntax.Reference:
    if not isinstance(node, Name | syntax.Reference):
        raise checker.statement.error("a variable is needed here", node)
    return node
