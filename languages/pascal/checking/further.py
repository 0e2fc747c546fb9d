"""The names that compilers for large machines commonly added to the standard's."""

from collections.abc import Sequence

from lark import Token

from languages.pascal import checked
from languages.pascal.checking import transfers
from languages.pascal.checking.expressions import Expressions
from languages.pascal.checking.scopes import Context, Meaning, StandardFunction, StandardProcedure
from languages.pascal.checking.transfers import Actions, require_count
from languages.pascal.syntax import Node
from languages.pascal.types import CHAR, Pointer, is_integer, is_string


def further_names(context: Context) -> dict[str, Meaning]:
    procedures = {
        "halt": halt,
        "mark": _mark,
        "release": _release,
        "flush": transfers.file_step,
        "message": transfers.message,
        "linelimit": _line_limit,
        "argv": _argument,
    }
    names: dict[str, Meaning] = {name: StandardProcedure(each) for name, each in procedures.items()}
    codes = {"tab": 9, "bell": 7, "minchar": 0, "maxchar": 255}
    names |= {name: checked.Constant(CHAR, code, name=name) for name, code in codes.items()}
    names["minint"] = checked.Constant(context.integer, context.integer.low, name="minint")
    return {**names, "argc": context.number(1), "clock": StandardFunction(_clock)}


def _clock(checker: Expressions, name: Token, nodes: Sequence[Node]) -> checked.Expression:
    require_count(checker, name, nodes, 0)
    return checker.context.service("clock")


def halt(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 0, 1)
    context = checker.context
    statuses = [checker.typed(each, context.integer, "a status") for each in nodes]
    return [*(context.service("report_status", each) for each in statuses), checked.Halt()]


def _mark(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 1)
    mark = checker.target(nodes[0])
    _require_mark(checker, name, mark, nodes[0])
    request = checker.context.service("mark", type=mark.type)
    return [checked.Assign(mark, checked.HeapService(mark.type, request))]


def _release(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    require_count(checker, name, nodes, 1)
    mark = checker.value(nodes[0])
    _require_mark(checker, name, mark, nodes[0])
    return [checked.HeapService(mark.type, checker.context.service("release", mark))]


def _require_mark(checker: Expressions, name: Token, mark: checked.Expression, node: Node) -> None:
    if not (isinstance(mark.type, Pointer) or is_integer(mark.type)):
        raise checker.error(f"{name} takes a pointer, not {mark.type.name}", node)


def _line_limit(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """There is no limit to raise."""
    require_count(checker, name, nodes, 2)
    transfers.file_of(checker, nodes[0], text=True)
    checker.typed(nodes[1], checker.context.integer, "the limit")
    return []


def _argument(checker: Expressions, name: Token, nodes: Sequence[Node]) -> Actions:
    """Berkeley's `argv`. A run has no command line, so each argument is blank."""
    require_count(checker, name, nodes, 2)
    checker.typed(nodes[0], checker.context.integer, "the argument's number")
    text = checker.target(nodes[1])
    if not is_string(text.type):
        raise checker.error(f"{name} fills a string, not {text.type.name}", nodes[1])
    return [checked.Assign(text, checked.String(text.type, " " * text.type.size))]
