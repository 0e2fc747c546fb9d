"""Breaks a long statement into lines, at its loosest operators first."""

import re
from collections.abc import Iterator

WIDTH = 100
INDENT = "    "

_HEAD = re.compile(r"(?:if|elif|while|return) |[^=\"']*? = ")
_STRING = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'""")
_LOOSEST_FIRST = (", ", " or ", " and ", " (?:[<>]=?|[=!]=|in) ", r" [|&^] ", " [-+] ", " [*/] ")


def wrapped(text: str, indent: str) -> list[str]:
    if len(indent) + len(text) <= WIDTH:
        return [indent + text]
    head = match[0] if (match := _HEAD.match(text)) else ""
    tail = ":" if text.endswith(":") else ""
    rest = text[len(head) : len(text) - len(tail)]
    is_one_term = _brackets(rest) and not any(_pieces(rest, each)[1:] for each in _LOOSEST_FIRST)
    if not head or (is_one_term and len(indent) + len(head) < WIDTH - 20):
        return _opened(rest, indent, head, tail)
    if len(indent) + len(head) >= WIDTH - 20 and head.endswith(" = "):
        targets = _filled(head.removesuffix(" = "), indent + INDENT)
        return [indent + "(", *targets, *_after(rest, indent)]
    return [f"{indent}{head}(", *_filled(rest, indent + INDENT), f"{indent}){tail}"]


def _after(value: str, indent: str) -> list[str]:
    """The value of an assignment whose targets took lines of their own."""
    if len(indent) + len(value) + 4 <= WIDTH:
        return [f"{indent}) = {value}"]
    return _opened(value, indent, ") = ", "")


def _depths(text: str) -> Iterator[int]:
    """For each character, how many brackets are round it. A string counts as one more."""
    depth, masked = 0, _STRING.sub(lambda found: "(" + "x" * (len(found[0]) - 2) + ")", text)
    for character in masked:
        depth -= character in ")]"
        yield depth
        depth += character in "(["


def _pieces(text: str, separator: str) -> list[str]:
    """A comma ends its piece, and an operator begins the next."""
    depths = [*_depths(text)]
    cuts = [
        m.start() + (m[0] == ", ") for m in re.finditer(separator, text) if not depths[m.start()]
    ]
    return [text[a:b].strip() for a, b in zip([0, *cuts], [*cuts, len(text)], strict=True)]


def _brackets(text: str) -> tuple[int, int] | None:
    """The widest outermost pair."""
    edges = [at for at, depth in enumerate(_depths(text)) if not depth and text[at] in "()[]"]
    pairs = [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b > a + 1]
    return max(pairs, key=lambda pair: pair[1] - pair[0], default=None)


def _opened(text: str, indent: str, head: str = "", tail: str = "") -> list[str]:
    pair = _brackets(text)
    if pair is None:
        return [indent + head + text + tail]
    opening, closing = pair
    inside = _filled(text[opening + 1 : closing], indent + INDENT)
    return [indent + head + text[: opening + 1], *inside, indent + text[closing:] + tail]


def _filled(text: str, indent: str) -> list[str]:
    """For text that is inside brackets already."""
    if len(indent) + len(text) <= WIDTH:
        return [indent + text]
    if (string := re.fullmatch(r'"([^"\\]*)"(,?)', text)) and (
        room := WIDTH - len(indent) - 3
    ) > 20:
        parts = [f'{indent}"{string[1][at : at + room]}"' for at in range(0, len(string[1]), room)]
        return [*parts[:-1], parts[-1] + string[2]]
    pieces = next((p for each in _LOOSEST_FIRST if len(p := _pieces(text, each)) > 1), None)
    if pieces is None:
        return _opened(text, indent)
    lines: list[str] = []
    is_open = False
    for piece in pieces:
        if is_open and len(lines[-1]) + 1 + len(piece) <= WIDTH:
            lines[-1] += " " + piece
        else:
            own = _filled(piece, indent)
            lines, is_open = lines + own, len(own) == 1
    return lines
