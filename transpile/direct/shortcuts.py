"""Makes one call of Python for a whole statement of output, where the system has a way to."""

from collections.abc import Sequence
from itertools import takewhile

from ir import nodes
from ir.semantics import walk
from runtime.shortcuts import DONE, HasShortcuts
from runtime.system import System
from transpile.direct.assembly import Method
from transpile.direct.values import Values
from transpile.emitter import can_signal
from transpile.regions import Line

_MOST_SERVICES = 60


def write_shortcut(
    lines: Sequence[Line], at: int, system: System, values: Values
) -> tuple[int, str]:
    """Try the run of services that begins here in one call, and go on to them if that declines.

    Gives the length of the run, and the block that must follow it; none if there is no shortcut.
    """
    following = map(_service_of, lines[at : at + _MOST_SERVICES])
    calls = [call for call in takewhile(bool, following) if call]
    name = isinstance(system, HasShortcuts) and system.shortcut([call.name for call in calls])
    if not name or not all(_is_harmless(node) for call in calls for node in walk(call)):
        return len(calls), ""
    out = values.out
    values.refusal, done = out.name(), out.name()
    words = [values.word(argument) for call in calls for argument in call.arguments]
    answer = values.call_host(Method(name), words)
    out.end(
        f"br i1 {out.let(f'icmp eq i64 {answer}, {DONE}')}, label {done}, label {values.refusal}"
    )
    out.begin(values.refusal)
    values.refusal = values.card_stored = None
    return len(calls), done


def _service_of(line: Line) -> nodes.Service | None:
    match line.instruction:
        case nodes.Evaluate(nodes.Service() as call):
            return call
    return None


def _is_harmless(node: nodes.Expr) -> bool:
    """Whether it may be evaluated early, and twice. A stray address just declines the shortcut."""
    if isinstance(node, nodes.Apply):
        return not can_signal(node.operation)
    return not isinstance(node, nodes.Service)
