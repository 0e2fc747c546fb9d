"""The raised IR as text, for people."""

from collections.abc import Iterator, Sequence

from ir.raised import nodes, types
from ir.raised.nodes import Expression, Operation, Statement
from ir.raised.walking import bodies_of, labels_of, operands_of

_INFIX = {"+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">=", "in", "and", "or", "&", "|", "^"}


def format_program(program: nodes.Program) -> str:
    return "".join(f"{line}\n" for routine in program.routines for line in _routine(routine))


def _routine(routine: nodes.Routine) -> Iterator[str]:
    yield f"routine {routine.name}" + (f" in {routine.parent.name}" if routine.parent else "")
    yield from (f"  # {comment.strip()}" for comment in routine.comments)
    for variable in routine.variables:
        notes = [variable.passing.value] if variable.passing else []
        if variable.area and variable.area.name is not None:
            notes.append(f"in /{variable.area.name}/")
        yield ", ".join([f"  {variable.name}: {format_type(variable.type)}", *notes])
    yield from _body(routine.body, "  ")


def format_type(type_: types.Type) -> str:
    if not isinstance(type_, types.Array):
        return type_.name
    bounds = (
        f"{each.lower}..{each.upper if isinstance(each.upper, int) else _one(each.upper)}"
        for each in type_.dimensions
    )
    return f"[{', '.join(bounds)}] {format_type(type_.element)}"


def _body(body: nodes.Body, indent: str) -> Iterator[str]:
    at = None
    for statement in body:
        if statement.at is not at:
            at = statement.at
            yield from (f"{indent}# {comment.strip()}" for comment in at.comments)
        headings = _headings(statement)
        for heading, inner in zip(headings, [*bodies_of(statement), ()], strict=False):
            if heading and (inner or heading != "else"):
                yield indent + heading
            yield from _body(inner, indent + "  " * bool(heading))


def _headings(node: Statement) -> Sequence[str]:
    """A line to go before each of its bodies, and perhaps one after the last."""
    words = [*map(_one, operands_of(node))]
    match node:
        case nodes.Mark():
            return [f"{node.label.name}:"]
        case nodes.Assign():
            return [" = ".join(words)]
        case nodes.Perform() | nodes.Item():
            return [" = ".join(words)]
        case nodes.If():
            return ["", "else"]
        case nodes.Branch():
            return [f"if {words[0]}"]
        case nodes.Case():
            return [*(f"case {words[0]} in {[*each]}" for each, _ in node.arms), "else"]
        case nodes.Repeat():
            return ["repeat", f"until {words[0]}"]
        case nodes.For():
            return ["for {} = {} to {} by {}".format(*words)]
        case nodes.Enter():
            return [f"enter {node.entry.name}({_all(node.entry.parameters)})"]
        case nodes.Define():
            return [f"define {node.routine.name}"]
    name = "pass" if type(node) is Statement else type(node).__name__.lower()
    return [f"{name} {', '.join([*words, *(each.name for each in labels_of(node))])}".rstrip()]


def _all(expressions: Sequence[Expression]) -> str:
    return ", ".join(map(_one, expressions))


def _one(node: Expression) -> str:
    match node:
        case nodes.Variable():
            return node.name
        case nodes.Constant():
            return repr(node.text) if isinstance(node, nodes.Phrase) else _spelling(node)
        case nodes.Text():
            return repr(node.text)
        case nodes.Element():
            return f"{_one(node.array)}[{_all(node.subscripts)}]"
        case nodes.Selection():
            return f"{_one(node.record)}.{node.field.name}"
        case nodes.Referent():
            return f"{_one(node.source)}^"
        case Operation() if node.operator.value in _INFIX:
            return _infix(node)
    labels = [each.name for each in labels_of(node)]
    return f"{_name(node)}({', '.join([*map(_one, operands_of(node)), *labels])})"


def _spelling(constant: nodes.Constant) -> str:
    return constant.name or constant.text or str(constant.word)


def _infix(node: Expression) -> str:
    steps = []
    while isinstance(node, Operation) and node.operator.value in _INFIX:
        steps.append(f" {node.operator.value} {_one(node.operands[1])})")
        node = node.operands[0]
    return "(" * len(steps) + _one(node) + "".join(reversed(steps))


def _name(node: Expression) -> str:
    match node:
        case Operation():
            return (
                node.type.name if node.operator is nodes.Operator.CONVERT else node.operator.value
            )
        case (
            nodes.Call(callee=nodes.Entry(name=name))
            | nodes.RoutineValue(entry=nodes.Entry(name=name))
        ):
            return name
        case nodes.Service():
            return f"system.{node.name}"
        case nodes.Primitive():
            return node.operation.__name__
    return type(node).__name__.lower()
