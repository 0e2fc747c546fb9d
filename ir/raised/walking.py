"""What lies under each node of the raised IR. Nothing here recurses."""

from collections.abc import Iterator, Sequence

from ir.raised import nodes, types
from ir.raised.nodes import Body, Expression, Label, Statement, Variable


def operands_of(node: Expression | Statement) -> Sequence[Expression]:
    """The expressions directly under a node, from left to right."""
    match node:
        case nodes.Operation() | nodes.Service() | nodes.Primitive() | nodes.Members():
            return node.operands
        case nodes.Element():
            return node.array, *node.subscripts
        case nodes.Selection(record=only) | nodes.Address(place=only):
            return (only,)
        case nodes.Referent(source=value) | nodes.Count(array=value) | nodes.After(value=value):
            return (value,)
        case nodes.Call(callee=nodes.Entry()):
            return node.arguments
        case nodes.Call(callee=Expression() as callee):
            return callee, *node.arguments
    return _operands_of_statement(node) if isinstance(node, Statement) else ()


def _operands_of_statement(node: Statement) -> Sequence[Expression]:
    match node:
        case nodes.Assign():
            return node.target, node.value
        case nodes.Bind():
            return node.variable, node.place
        case nodes.Branch() | nodes.While():
            return (node.condition,)
        case nodes.Case() | nodes.IndexedJump():
            return (node.selector,)
        case (
            nodes.Perform(action=only)
            | nodes.Dispose(pointer=only)
            | nodes.Repeat(until=only)
            | nodes.SignJump(value=only)
            | nodes.JumpTo(target=only)
        ):
            return (only,)
        case nodes.For():
            return node.variable, node.first, node.last, node.step
        case nodes.ForEach():
            return node.variable, *node.values
        case nodes.Item():
            stored = node.request.type is not types.NOTHING
            return (node.subject, node.request) if stored else (node.request,)
        case nodes.Transfer():
            return [each for each in (node.begin, node.end) if each]
        case nodes.Return():
            return [each for each in (node.value, node.exit) if each]
    return ()


def bodies_of(node: Statement) -> Sequence[Body]:
    """The statements directly under one. Those of a `Define` belong to its own routine."""
    match node:
        case nodes.If():
            return node.branches, node.otherwise
        case nodes.Case():
            return *(body for _, body in node.arms), node.otherwise
        case nodes.Branch() | nodes.While() | nodes.Repeat() | nodes.For() | nodes.ForEach():
            return (node.body,)
        case nodes.Transfer():
            return (node.items,)
    return ()


def labels_of(node: Expression | Statement) -> Sequence[Label]:
    """Those to which the node itself can send control, or whose value it is."""
    match node:
        case nodes.Jump() | nodes.LabelValue():
            return (node.label,)
        case nodes.SignJump() | nodes.IndexedJump():
            return node.labels
        case nodes.Call():
            return node.exits
        case nodes.Transfer():
            return [label for _, label in node.exits]
    return ()


def walk(roots: Sequence[Expression | Statement]) -> Iterator[Expression | Statement]:
    """These nodes and all under them, each before its own. A variable comes once for each use."""
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, Statement):
            for body in reversed(bodies_of(node)):
                pending += reversed(body)
        pending += reversed(operands_of(node))
        if isinstance(node, nodes.After):
            pending += reversed(node.body)


def variable_of(node: Expression) -> Variable | None:
    """The variable of which a place is the whole or a part."""
    while isinstance(node, nodes.Element | nodes.Selection):
        node = node.array if isinstance(node, nodes.Element) else node.record
    return node if isinstance(node, Variable) else None


def name_of(node: Expression) -> str:
    """What a message calls a place; nothing if the program did not name it."""
    suffix = ""
    while True:
        if isinstance(node, Variable):
            return "" if node.is_hidden else node.name + suffix
        if isinstance(node, nodes.Selection):
            return node.field.name + suffix
        if isinstance(node, nodes.Element):
            node = node.array
        elif isinstance(node, nodes.Referent) and not isinstance(node.source.type, types.File):
            node, suffix = node.source, suffix + "^"
        else:
            return ""
