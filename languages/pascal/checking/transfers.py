"""The standard procedures and functions for files, as calls of the run-time system."""

from collections.abc import Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.scopes import parts
from languages.pascal.scanner import LINE_END
from languages.pascal.syntax import Node
from languages.pascal.types import (
    BOOLEAN,
    CHAR,
    TEXT,
    File,
    Ordinal,
    Real,
    Type,
    is_string,
    string_type,
)
from runtime.paslib.words import CHARACTER_FILE, TEXT_FILE

Actions = list[checked.Action]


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


def file_of(checker: Expressions, node: Node, *, text: bool = False) -> tuple[checked.Access, File]:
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
    file = file_of(checker, nodes[0], text=test == "eoln")[0] if nodes else None
    return checker.context.service(test, file or _standard_file(checker, "input"), type=BOOLEAN)


def page(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 0, 1)
    file = file_of(checker, nodes[0], text=True)[0] if nodes else _standard_file(checker, "output")
    return [checker.context.service("page", file)]


def file_step(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """`get`, `put`, `close`, and `break` or `flush`."""
    if name.lower() in ("break", "flush") and not nodes:
        return [checker.context.service("flush_file", _standard_file(checker, "output"))]
    require_count(checker, name, nodes, 1)
    file, type = file_of(checker, nodes[0])
    if name.lower() == "put":
        return [_put(checker, file, type)]
    get = "read_char" if type.is_text else "get_record"
    return [
        checker.context.service(
            {"get": get, "close": "close_file"}.get(name.lower(), "flush_file"), file
        )
    ]


def _put(checker: Expressions, file: checked.Access, type: File) -> checked.Service:
    if type.is_text:
        return checker.context.service("put_char", file)
    return checker.context.service("put_record", file, _record_size(type))


def seek(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 2)
    file, type = file_of(checker, nodes[0])
    if type.is_text:
        raise checker.error(f"{name} needs a file of records, not a text file", nodes[0])
    number = checker.typed(nodes[1], checker.context.integer, "a record's number")
    return [checker.context.service("seek", file, number)]


def open_file(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """`reset` and `rewrite`, with OMSI's name, default extension and length in blocks."""
    require_count(checker, name, nodes, 1, 4)
    access, type = file_of(checker, nodes[0])
    file, actions = checker.kept(access, "file")
    if len(nodes) > 1:
        extension = _name_operands(checker, nodes[2]) if len(nodes) > 2 else (0, 0)
        actions.append(
            checker.context.service(
                "name_file", file, *_name_operands(checker, nodes[1]), *extension
            )
        )
    if len(nodes) < 4:
        return [*actions, checker.context.service(name.lower(), file, _record_size(type))]
    blocks = checker.target(nodes[3])
    checker.converted(blocks, checker.context.integer, "the length of the file", nodes[3])
    wanted = [blocks] if name.lower() == "rewrite" else []
    attempt = checker.context.service(f"try_{name.lower()}", file, _record_size(type), *wanted)
    return [*actions, checked.Assign(blocks, attempt)]


def _name_operands(checker: Expressions, node: Node) -> tuple[checked.Expression, int]:
    name = checker.value(node)
    if isinstance(name, checked.Constant) and name.type is CHAR:
        return checked.String(string_type(1, checker.context.integer), chr(name.word)), 1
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
    if type.is_text:
        items = tuple(_read_text(checker, file, checker.target(node), node) for node in nodes)
        end = checker.context.service("readln", file) if name.lower() == "readln" else None
        return [*actions, checked.Transfer(True, items, end)]
    for node in nodes:
        target, buffer = checker.target(node), checked.Referent(type.component, file)
        value = checker.converted(buffer, target.type, "the file's component", node)
        actions += [checked.Assign(target, value), checker.context.service("get_record", file)]
    return actions


def _read_text(
    checker: Expressions, file: checked.Access, target: checked.Access, node: Node
) -> checked.Item:
    context, type = checker.context, target.type
    if is_string(type):
        return checked.Item(target, context.service("read_string", file, target, type.size))
    host = type.host if isinstance(type, Ordinal) else type
    if host not in (CHAR, context.integer, context.real):
        raise checker.error(f"{type.name} cannot be read from a text file", node)
    return checked.Item(target, context.service(f"read_{host.name}", file, type=host), True)


def write(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    file, type, actions, nodes = _leading_file(checker, name, nodes, "output")
    if type.is_text:
        items = tuple(_write_text(checker, file, node) for node in nodes)
        end = checker.context.service("writeln", file) if name.lower() == "writeln" else None
        return [*actions, checked.Transfer(False, items, end)]
    for node in nodes:
        value = checker.typed(node, type.component, "what is written")
        buffer = checked.Referent(type.component, file)
        actions += [checked.Assign(buffer, value), _put(checker, file, type)]
    return actions


def message(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """Berkeley's: a line for the operator, apart from the output."""
    file = _standard_file(checker, "messages")
    items = tuple(_write_text(checker, file, node) for node in nodes)
    return [checked.Transfer(False, items, checker.context.service("writeln", file))]


def _write_text(checker: Expressions, file: checked.Access, node: Node) -> checked.Item:
    item, width_node, places_node = parts(node) if node.data == "formatted" else (node, None, None)
    context, value = checker.context, checker.written(item)
    name, operands, usual_width = _field(checker, value, item)
    width = width_node and checker.typed(width_node, context.integer, "a field width")
    request = context.service(name, file, *operands, width or usual_width)
    if places_node is None:
        return checked.Item(value, request)
    if not isinstance(value.type, Real):
        raise checker.error("only a real is written with decimal places", places_node)
    places = checker.typed(places_node, context.integer, "the places")
    return checked.Item(value, context.service("write_fixed", *request.operands, places))


def _field(
    checker: Expressions, value: checked.Expression, node: Node
) -> tuple[str, Sequence[checked.Expression | int], int]:
    """The service that writes a value, its operands, and the width if none is given."""
    context, type = checker.context, value.type
    implementation = context.target.implementation
    if isinstance(value, checked.String):
        text = value.text.replace(LINE_END, "\n")
        return "write_text", [context.phrase(text)], len(text)
    if isinstance(value, checked.Constant) and type is CHAR and not value.text.isascii():
        return "write_text", [context.phrase(value.text[1:-1])], 1
    if is_string(type):
        return "write_string", [value, type.size], type.size
    widths: dict[Type, int] = {
        CHAR: 1,
        BOOLEAN: implementation.boolean_width,
        context.integer: implementation.integer_width,
        context.real: implementation.real_width,
    }
    host = type.host if isinstance(type, Ordinal) else type
    if host not in widths:
        raise checker.error(f"{type.name} cannot be written to a text file", node)
    return f"write_{host.name}", [value], widths[host]
