"""What a DO statement and an implied DO have in common."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker


def begin_loop(
    checker: ExpressionChecker, counter: syntax.Name, nodes: Sequence[syntax.Expression]
) -> checked.Loop:
    """Add the action that starts a loop."""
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
    loop = checked.Loop(variable, first, last, step)
    checker.actions.append(checked.BeginLoop(loop))
    return loop
