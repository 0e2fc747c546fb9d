"""What a DO statement and an implied DO have in common."""

from collections.abc import Sequence
from typing import NamedTuple

from languages.fortran import checked, syntax
from languages.fortran.checked import Chain, Expression, Variable
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker, converted
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Symbol
from languages.fortran.types import Type


class OpenLoop(NamedTuple):
    counter: Symbol
    ending: list[checked.Action]


def begin_loop(
    checker: ExpressionChecker, counter: syntax.Name, nodes: Sequence[syntax.Expression]
) -> OpenLoop:
    """Add the actions that start a loop."""
    variable, is_later = checker.target(counter), checker.program.dialect.has_later_loops
    if not (variable.type.is_integer or (is_later and variable.type.is_real)):
        raise checker.mistyped(counter, variable, "an integer")
    variable.symbol.counts = True
    type_ = variable.type.in_register
    limits = (
        converted(checker.number(n), type_) if is_later else checker.integer(n) for n in nodes
    )
    first, last, step = [*limits, converted(integer(1), type_)][:3]
    signed = checker.program.dialect.machine.integers.signed or int
    if first == variable:
        message = f"this DO starts {counter.text} at {counter.text}"
        checker.findings.warning(
            message, checker.statement.position(nodes[0]), "is a glyph misread?"
        )
    if isinstance(step, checked.Constant) and signed(step.words[0]) == 0:
        raise checker.statement.error("the step of a DO cannot be zero", nodes[2])
    if isinstance(step, checked.Constant) and signed(step.words[0]) < 0:
        checker.uses(Extension.FALLING_DO, nodes[2])
    if is_later and (type_.is_real or not isinstance(step, checked.Constant)):
        return _counted(checker, variable, first, last, step)
    checker.actions.append(checked.Loop(variable, first, last, step))
    return OpenLoop(variable.symbol, [checked.EndBlock()])


def _counted(
    checker: ExpressionChecker,
    variable: Variable,
    first: Expression,
    last: Expression,
    step: Expression,
) -> OpenLoop:
    """The step's sign is not known, or the variable is real: the turns are counted beforehand."""
    name, type_ = variable.symbol.name, variable.type.in_register
    first, step = checker.kept(first, f"{name}_first"), checker.kept(step, f"{name}_step")
    quotient = Chain(type_, (last, first, step, step), ("-", "+", "/"))
    turns = checker.kept(converted(quotient, Type.INTEGER_4), f"{name}_turns")
    turn = checker.unit.temporary(f"{name}_turn", Type.INTEGER_4)
    checker.actions.append(checked.Assignment(variable, first))
    checker.actions.append(checked.Loop(turn, integer(1), turns, integer(1)))
    advance = checked.Assignment(variable, Chain(type_, (variable, step), ("+",)))
    return OpenLoop(variable.symbol, [advance, checked.EndBlock()])
