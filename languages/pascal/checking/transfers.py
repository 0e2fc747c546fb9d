"""The standard procedures and functions for files, as calls of the run-time system."""

from collections.abc import Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.constants import integer
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.scopes import parts
from languages.pascal.scanner import LINE_END
from languages.pascal.syntax import Node
from languages.pascal.types import (
    BOOLEAN,
    CHAR,
    INTEGER,
    TEXT,
    File,
    Real,
    Type,
    is_ordinal,
    is_string,
)
from runtime.pdp11.words import CHARACTER_FILE, TEXT_FILE

Actions = list[checked.Action]


def service(
    name: str, *operands: checked.Expression | int, type: Type = INTEGER
) -> checked.Service:
    """A variable that is not a scalar is passed as its address."""
    passed = (integer(each) if isinstance(each, int) else each for each in operands)
    return checked.Service(type, tuple(passed), name)


def require_count(
    checker: Expressions, name: Token, nodes: Sequence[Node], least: int, most: int | None = None
) -> None:
    most = least if most is None else most
    if not least <= len(nodes) <= most:
        wanted = f"{least} to {most} arguments" if least < most else f"{most} argument"
        plural = "s" * (least == most != 1)
        raise checker.error(f"{name} takes {wanted}{plural}, not {len(nodes)}", name)


def _standard_file(checker: Expressions, name: str) -> checked.Access:
    return checked.Whole(TEXT, checker.context.standard_files[name])


def _file(checker: Expressions, node: Node, *, text: bool = False) -> tuple[checked.Access, File]:
    file = checker.access(node)
    if not isinstance(file.type, File) or (text and not file.type.is_text):
        raise checker.error(f"a {'text ' * text}file is needed here, not {file.type.name}", node)
    return file, file.type


def _record_size(type: File) -> int:
    if type.is_text:
        return TEXT_FILE if type is TEXT else CHARACTER_FILE
    return max(type.component.size, 1)


def file_test(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    """`eof` and `eoln`."""
    require_count(checker, name, nodes, 0, 1)
    test = name.lower()
    file = _file(checker, nodes[0], text=test == "eoln")[0] if nodes else None
    return service(test, file or _standard_file(checker, "input"), type=BOOLEAN)


def page(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 0, 1)
    file = _file(checker, nodes[0], text=True)[0] if nodes else _standard_file(checker, "output")
    return [service("page", file)]


def file_step(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """`get`, `put`, `break` and `close`."""
    if name.lower() == "break" and not nodes:
        return [service("flush_file", _standard_file(checker, "output"))]
    require_count(checker, name, nodes, 1)
    file, type = _file(checker, nodes[0])
    if name.lower() == "put":
        return [_put(file, type)]
    get = "read_char" if type.is_text else "get_record"
    return [service({"get": get, "break": "flush_file", "close": "close_file"}[name.lower()], file)]


def _put(file: checked.Access, type: File) -> checked.Service:
    return service("put", file, max(type.component.size, 1))


def open_file(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """`reset` and `rewrite`, with OMSI's name, default extension and length in blocks."""
    require_count(checker, name, nodes, 1, 4)
    access, type = _file(checker, nodes[0])
    file, actions = checker.kept(access, "file")
    if len(nodes) > 1:
        extension = _name_operands(checker, nodes[2]) if len(nodes) > 2 else (0, 0)
        actions.append(service("name_file", file, *_name_operands(checker, nodes[1]), *extension))
    if len(nodes) < 4:
        return [*actions, service(name.lower(), file, _record_size(type))]
    blocks = checker.target(nodes[3])
    checker.converted(blocks, INTEGER, "the length of the file", nodes[3])
    wanted = [blocks] if name.lower() == "rewrite" else []
    attempt = service(f"try_{name.lower()}", file, _record_size(type), *wanted)
    return [*actions, checked.Assign(blocks, attempt)]


def _name_operands(checker: Expressions, node: Node) -> tuple[checked.Expression, int]:
    name = checker.value(node)
    if isinstance(name, checked.Constant) and name.type is CHAR:
        return checked.Address(INTEGER, checked.String(CHAR, chr(name.word))), 1
    if not is_string(name.type):
        raise checker.error(f"a file's name must be a string, not {name.type.name}", node)
    return name, name.type.size


def _leading_file(
    checker: Expressions, name: Token, nodes: Sequence[Node], default: str
) -> tuple[checked.Access, File, Actions, Sequence[Node]]:
    """The file of a `read` or `write`, its type, what fixes it, and the other arguments."""
    file: checked.Access = _standard_file(checker, default)
    if nodes and checker.is_variable(nodes[0]):
        first = checker.access(nodes[0])
        if isinstance(first.type, File):
            file, nodes = first, nodes[1:]
    assert isinstance(file.type, File)
    ends_line = name.lower().endswith("ln")
    if ends_line and not file.type.is_text:
        raise checker.error(f"{name} needs a text file, not {file.type.name}", name)
    if not ends_line and not nodes:
        raise checker.error(f"{name} has nothing to {name.lower()}", name)
    fixed, actions = checker.kept(file, "file")
    return fixed, file.type, actions, nodes


def read(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    file, type, actions, nodes = _leading_file(checker, name, nodes, "input")
    for node in nodes:
        target = checker.target(node)
        if type.is_text:
            actions.append(_read_text(checker, file, target, node))
        else:
            buffer = checked.Referent(type.component, file)
            value = checker.converted(buffer, target.type, "the file's component", node)
            actions += [checked.Assign(target, value), service("get_record", file)]
    return [*actions, service("readln", file)] if name.lower() == "readln" else actions


def _read_text(
    checker: Expressions, file: checked.Access, target: checked.Access, node: Node
) -> checked.Action:
    type = target.type
    if is_string(type):
        return service("read_string", file, target, type.size)
    for host in (CHAR, INTEGER):
        if is_ordinal(type, host):
            return checked.Assign(target, service(f"read_{host.name}", file, type=host))
    if isinstance(type, Real):
        return checked.Assign(target, service("read_real", file, type=type))
    raise checker.error(f"{type.name} cannot be read from a text file", node)


def write(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    file, type, actions, nodes = _leading_file(checker, name, nodes, "output")
    for node in nodes:
        if type.is_text:
            actions.append(_write_text(checker, file, node))
        else:
            value = checker.typed(node, type.component, "what is written")
            actions += [
                checked.Assign(checked.Referent(type.component, file), value),
                _put(file, type),
            ]
    return [*actions, service("writeln", file)] if name.lower() == "writeln" else actions


def _write_text(checker: Expressions, file: checked.Access, node: Node) -> checked.Service:
    item, width_node, places_node = parts(node) if node.data == "formatted" else (node, None, None)
    value = checker.written(item)
    type = value.type
    width = 0 if width_node is None else checker.typed(width_node, INTEGER, "a field width")
    if isinstance(type, Real):
        places = -1 if places_node is None else checker.typed(places_node, INTEGER, "the places")
        return service("write_real", file, value, width, places)
    if places_node is not None:
        raise checker.error("only a real is written with decimal places", places_node)
    if isinstance(value, checked.String):
        text = value.text.replace(LINE_END, "\n")
        return service("write_text", file, checked.Text(INTEGER, text), width)
    if isinstance(value, checked.Constant) and value.type is CHAR and not value.text.isascii():
        return service("write_text", file, checked.Text(INTEGER, value.text[1:-1]), width)
    if is_string(type):
        return service("write_string", file, value, type.size, width)
    for host in (CHAR, INTEGER, BOOLEAN):
        if is_ordinal(type, host):
            return service(f"write_{host.name}", file, value, width)
    raise checker.error(f"{type.name} cannot be written to a text file", item)
