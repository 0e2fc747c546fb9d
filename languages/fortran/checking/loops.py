"""What a DO statement and an implied DO have in common."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker


def begin_loop(
    checker: ExpressionChecker, name: str, counter: syntax.Name, nodes: Sequence[syntax.Expression]
) -> checked.Loop:
    """Add the actions that start a loop. A variable limit or step is read again at each turn."""
    variable = checker.target(counter)
    if not variable.type.is_integer:
        raise checker.mistyped(counter, variable, "an integer")
    variable.symbol.counts = True
    first, last, step = [*map(checker.integer, nodes), integer(1)][:3]
    if first == variable:
        message = f"this DO starts {counter.text} at {counter.text}"
        checker.findings.warning(
            message, checker.statement.position(nodes[0]), "is a glyph misread?"
        )
    if isinstance(step, checked.Constant) and step.words[0] < 1:
        mend = "count upward, and work out the falling value inside the loop"
        raise checker.statement.error("the step of a DO is at least 1", nodes[2], mend)
    last, step = (
        _steady(checker, each, variable, f"{name}_{role}")
        for each, role in ((last, "last"), (step, "step"))
    )
    loop = checked.Loop(name, variable, last, step)
    checker.actions += [checked.Assignment(variable, first), checked.BeginLoop(loop)]
    return loop


def _steady(
    checker: ExpressionChecker, limit: checked.Expression, counter: checked.Variable, name: str
) -> checked.Expression:
    plain = isinstance(limit, checked.Variable) and not limit.subscripts and limit != counter
    return limit if plain or isinstance(limit, checked.Constant) else checker.kept(limit, name)
