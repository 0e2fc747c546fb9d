"""What the nodes of a routine's graph do. Each step becomes one statement of Python, or none."""

from collections.abc import Sequence
from dataclasses import field

from ir.raised import nodes
from ir.raised.nodes import Expression, Origin, Place, Variable
from ir.raised.types import Character, Scalar, node
from transpile.plain.graph import Node


@node
class Step:
    """As it is, it writes nothing, but keeps a test that has an effect from being dropped."""

    at: Origin


@node
class Comment(Step):
    lines: Sequence[str]


@node
class Store(Step):
    target: Place
    value: Expression
    binds: bool = False
    """The target is a name for the place, and no copy of it."""


@node
class Invoke(Step):
    """A call whose results are taken apart. None stands for one that is not wanted."""

    call: nodes.Call
    result: Place | None
    returned: Sequence[Place | None]
    exit: Variable | None


@node
class Evaluate(Step):
    value: Expression


@node
class Free(Step):
    pointer: Expression


@node
class Request(Step):
    """A statement of input or output, or a part of one."""

    transfer: nodes.Transfer
    begin: nodes.Service | None
    items: list[nodes.Item]
    end: nodes.Service | None = None
    exits: Sequence[Node] = ()
    kept: set[Variable] = field(default_factory=set)
    """The variables whose old values matter if an exit is taken."""


@node
class Leave(Step):
    value: Expression | None = None
    exit: Expression | None = None


@node
class Halt(Step):
    pass


@node
class NoSuchLabel(Step):
    pass


@node
class Counter:
    """The test of a `for`."""

    loop: nodes.For
    steady: bool
    """Its limits could be worked out again when it has ended."""
    is_read_after: bool = False


@node
class CountStep(Step):
    counter: Counter


@node
class BeginCount(CountStep):
    pass


@node
class Turn(CountStep):
    pass


@node
class EndCount(CountStep):
    """Gives the variable the value that the machine's loop left."""


@node
class Condition:
    at: Origin
    value: Expression


@node
class Failed:
    """The test that the last request took an exit; None is any."""

    request: Request
    status: int | None


def stored_by(item: nodes.Item, reading: bool) -> Place | None:
    """The scalar that Python assigns. What else is read is stored by the system, in place."""
    subject = item.subject
    if not (reading and isinstance(subject, Place)):
        return None
    exposed = isinstance(subject, Variable) and subject.is_exposed
    by_address = any(
        isinstance(each, nodes.Address) and each.place is subject for each in item.request.operands
    )
    # A character that is passed by its address stands for the text that begins with it.
    stays = by_address and (exposed or isinstance(subject.type, Character))
    return subject if isinstance(subject.type, Scalar) and not stays else None
