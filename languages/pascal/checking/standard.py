"""The names that every program starts with."""

from collections.abc import Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import transfers
from languages.pascal.checking.denoters import target_of
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.further import further_names
from languages.pascal.checking.operators import floated
from languages.pascal.checking.scopes import (
    Context,
    Declaration,
    ExitWord,
    Meaning,
    StandardFunction,
    StandardProcedure,
    TypeName,
)
from languages.pascal.checking.transfers import Actions, require_count
from languages.pascal.syntax import Node
from languages.pascal.types import (
    BOOLEAN,
    CHAR,
    TEXT,
    Array,
    Pointer,
    Real,
    Type,
    has_files,
    interchangeable,
    is_number,
    string_type,
)

_ALFA_LENGTH = 10


def standard_names(context: Context) -> dict[str, Declaration]:
    types: list[Type] = [context.integer, BOOLEAN, CHAR, TEXT, context.real]
    meanings: dict[str, Meaning] = {
        **{type.name: TypeName(type) for type in types},
        **{name: context.standard_files[name] for name in ("input", "output")},
        "alfa": TypeName(string_type(_ALFA_LENGTH, context.integer)),
        "alfaleng": context.number(_ALFA_LENGTH),
        "maxint": checked.Constant(context.integer, context.integer.high, name="maxint"),
        "false": checked.Constant(BOOLEAN, 0, "false"),
        "true": checked.Constant(BOOLEAN, 1, "true"),
        "exit": ExitWord(),
    }
    functions = {
        "abs sqr": _same_kind,
        "sqrt ln log exp exp10 sin cos arctan": _of_real,
        "trunc round": _to_integer,
        "float chr odd": _of_integer,
        "ord succ pred": _of_ordinal,
        "eof eoln": transfers.file_test,
        "time": _time,
    }
    procedures = {
        "read readln": transfers.read,
        "write writeln": transfers.write,
        "reset rewrite": transfers.open_file,
        "get put break close": transfers.file_step,
        "page": transfers.page,
        "new": _new,
        "dispose": _dispose,
        "pack unpack": _pack,
    }
    dialect = context.target.dialect
    if dialect.has_seek:
        procedures["seek"] = transfers.seek
    if dialect.has_common_extensions:
        meanings |= further_names(context)
    for names, function in functions.items():
        meanings |= dict.fromkeys(names.split(), StandardFunction(function))
    for names, procedure in procedures.items():
        meanings |= dict.fromkeys(names.split(), StandardProcedure(procedure))
    return {name.upper(): Declaration(None, meaning) for name, meaning in meanings.items()}


def _number(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    require_count(checker, name, nodes, 1)
    value = checker.value(nodes[0])
    if not is_number(value.type):
        raise checker.error(f"{name} takes a number, not {value.type.name}", nodes[0])
    return value


def _same_kind(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    value = _number(checker, name, nodes)
    if isinstance(value.type, Real):
        return checked.Operation(value.type, (value,), name.lower())
    is_checked = name.lower() == "sqr" and checker.context.target.implementation.square
    return checked.Operation(
        checker.context.integer, (value,), "square" if is_checked else name.lower()
    )


def _of_real(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    value = floated(checker.context, _number(checker, name, nodes))
    return checked.Operation(value.type, (value,), name.lower())


def _to_integer(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    value = _number(checker, name, nodes)
    if not isinstance(value.type, Real):
        raise checker.error(f"{name} takes a real, not an integer", nodes[0], f"leave out {name}")
    return checked.Operation(checker.context.integer, (value,), name.lower())


def _of_integer(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    require_count(checker, name, nodes, 1)
    value = checker.typed(nodes[0], checker.context.integer, f"the argument of {name}")
    if name.lower() == "float":
        return floated(checker.context, value)
    return checked.Operation(CHAR if name.lower() == "chr" else BOOLEAN, (value,), name.lower())


def _of_ordinal(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    require_count(checker, name, nodes, 1)
    value, type = checker.ordinal(nodes[0], f"the argument of {name}")
    return checked.Operation(
        checker.context.integer if name.lower() == "ord" else type.host, (value,), name.lower()
    )


def _time(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    require_count(checker, name, nodes, 0)
    return checker.context.service("hours", type=checker.context.real)


def _referent_type(
    checker: Expressions, name: Token, pointer: checked.Expression, nodes: Sequence[Node]
) -> Type:
    """Tags after the pointer are checked and then ignored: a record gets its longest variant."""
    if not isinstance(pointer.type, Pointer) or pointer.type.is_nil:
        raise checker.error(f"{name} takes a pointer, not {pointer.type.name}", nodes[0])
    for node in nodes[1:]:
        if not isinstance(checker.ordinal(node, "a tag")[0], checked.Constant):
            raise checker.error("a tag must be a constant", node)
    return target_of(pointer.type)


def _new(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes[:1], 1)
    pointer = checker.target(nodes[0])
    _referent_type(checker, name, pointer, nodes)
    return [checked.Assign(pointer, checked.New(pointer.type))]


def _dispose(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes[:1], 1)
    pointer = checker.value(nodes[0])
    type = _referent_type(checker, name, pointer, nodes)
    if not has_files(type):
        return [checked.Dispose(pointer)]
    kept = checker.context.hidden("disposed", pointer.type)
    release = checker.context.service("release_files", checked.Referent(type, kept), type.size)
    return [checked.Assign(kept, pointer), release, checked.Dispose(kept)]


def _pack(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 3)
    packing = name.lower() == "pack"
    loose_node, start_node, packed_node = nodes if packing else (*nodes[1:], nodes[0])
    loose, actions = checker.kept(checker.access(loose_node), "unpacked")
    packed, binding = checker.kept(checker.access(packed_node), "packed")
    actions += binding
    start = checker.element(loose, start_node)
    if not isinstance(packed.type, Array) or not interchangeable(packed.type.element, start.type):
        message = f"{name} needs an array of {start.type.name} here, not {packed.type.name}"
        raise checker.error(message, packed_node)
    if has_files(packed.type):
        raise checker.error("files cannot be packed", packed_node)
    context, index = checker.context, packed.type.index
    first, counter = (context.hidden(each, context.integer) for each in ("first", "moved"))
    elements = (
        checked.Element(start.type, array, checked.Operation(context.integer, (low, counter), "+"))
        for array, low in ((packed, context.number(index.low)), (loose, first))
    )
    each = checked.Assign(*list(elements)[:: 1 if packing else -1])
    ordinal = checked.Operation(context.integer, (start.subscript,), "ord")
    return [*actions, checked.Assign(first, ordinal), checked.Move(counter, index.count, each)]
