"""Python's names for the author's, and the author's text made safe to stand in a module."""

import keyword
import re
from collections.abc import Iterable

from runtime.numbers import Function

FUNCTION_NAMES = {
    **{function: str(function) for function in Function},
    Function.POWER: "ipow",
    Function.ROUND: "nearest",
    Function.TRUNC: "aint",
}
_OURS = """
    abs address array block bool characters complex dim dispose do double flat frame idiv int int8
    int16 int32 integer len math max members min missing new njit no_such_label np ord pop program
    push range real shaped shaped3 static stop str sys system word
"""
RESERVED = frozenset([*keyword.kwlist, *_OURS.split(), *FUNCTION_NAMES.values(), "self"])


def identifier(name: str) -> str:
    """In lower case, with nothing but letters, digits and underscores."""
    text = re.sub(r"[^a-z0-9_]+", "_", name.lower().rstrip(".")).strip("_") or "unnamed"
    return f"n{text}" if text[0].isdigit() else text


class Scope:
    def __init__(self, taken: Iterable[str]) -> None:
        self.taken = set(taken)

    def fresh(self, wanted: str, avoiding: Iterable[str] = ()) -> str:
        """A word of Python's or of ours gains `_`, and a second bearer of a name a number."""
        shunned = self.taken.union(avoiding)
        numbered = (f"{wanted}_{number}" for number in range(2, len(shunned) + 3))
        marked = [f"{wanted}_"] * (wanted in RESERVED or wanted == "at")
        name = next(each for each in (wanted, *marked, *numbered) if each not in shunned)
        self.taken.add(name)
        return name


def printable(text: str) -> str:
    return "".join(each if each.isprintable() else " " for each in text).rstrip()


def quoted(text: str) -> str:
    plain = text.isprintable() and not {'"', "\\"} & set(text)
    return f'"{text}"' if plain else repr(text)


def dedented(lines: Iterable[str]) -> list[str]:
    """Comment cards without their common margin, or the empty ones at either end."""
    texts = [printable(line.expandtabs()) for line in lines]
    margin = min((len(t) - len(t.lstrip()) for t in texts if t), default=0)
    return "\n".join(text[margin:] for text in texts).strip("\n").splitlines()


def docstring(lines: Iterable[str]) -> list[str]:
    texts = [each.replace("\\", "\\\\").replace('"', '\\"') for each in dedented(lines)]
    if len(texts) < 2:
        return [f'"""{each.strip()}"""' for each in texts]
    return [f'"""{texts[0].strip()}', *texts[1:], '"""']
