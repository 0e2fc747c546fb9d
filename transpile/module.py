"""Writes the Python module that `fanfold transpile` gives to the user."""

import pprint
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from ir.nodes import Program
from runtime.cards import Card
from transpile.expressions import INDENT, LINE_WIDTH
from transpile.fingerprint import runtime_fingerprint
from transpile.names import Names, comment
from transpile.translation import Translation

_PREFACE = '''\
"""A period program, transpiled by fanfold. Run it as a script; --help lists the options.

Each statement stands under its card. A variable's name is its address in the machine's storage,
and a number is its machine word. `pc` is the label to go on from. `job.at` notes the card, for
messages, and `job.step` counts towards --max-steps. Input and output go through `system`.

The functions are plain Python, which numba compiles in nopython mode once they are hot.
"""

import sys

if __name__ == "__main__":
    # This folder goes last, so that a bisect.py or a random.py in it does not hide Python's own.
    sys.path.append(sys.path.pop(0))

from fanfold.transpiled import Module
'''


def module_text(
    program: Program, data: Sequence[Card], language: str, dialect: str, arithmetic: str
) -> str:
    translation = Translation(program, part_routines=True)
    names = translation.names
    runtime = runtime_fingerprint()
    opening = f"program = Module({language!r}, {arithmetic!r}, {dialect=}, {runtime=})"
    sections = [_PREFACE + "\n" + opening, "\n".join(_definitions(names))]
    for region in names.regions:
        labels = ", ".join(map(names.label, translation.labels(region)))
        decorator = "\n".join(_call("@program.region(", labels))
        sections.append(f"\n{decorator}\n{translation.text(region)}")
    sections.append("\n".join(_loading(program, data, names)))
    sections.append('if __name__ == "__main__":\n    program.main()')
    return "\n\n".join(sections).replace("\n\n\n\n", "\n\n\n") + "\n"


def _definitions(names: Names) -> Iterator[str]:
    yield "# The shapes in which storage is read and written"
    for (_, size, signed, order, unit), name in names.cells.items():
        yield f"program.cell({name!r}, {size=}, {signed=}, {order=}, {unit=})"
    yield "\n# The machine's operations"
    for operation, name in sorted(names.operations.items(), key=lambda item: item[1]):
        yield f"{name} = program.operation({operation.__module__!r}, {operation.__name__!r})"
    for scope, symbols in groupby(names.symbols.items(), lambda item: item[0].scope):
        yield "\n" + comment(f"Addresses and offsets in {scope}" if scope else "Addresses")
        yield from (f"{name} = {names.word(symbol.value)}" for symbol, name in symbols)
    yield "\n# Constants"
    for constant, name in names.constants.items():
        yield f"{name} = {names.word(constant.value)}  {comment(constant.text)}"
    yield "\n# Labels"
    yield from (f"{name} = {names.number(label)}" for label, name in names.labels.items())


def _loading(program: Program, data: Sequence[Card], names: Names) -> Iterator[str]:
    image = program.image
    yield "# What storage holds at the start"
    for cell, address, values, repeat in image.presets:
        listed = f"{names.cells[cell]!r}, {address}, [{', '.join(map(names.word, values))}]"
        yield from _call("program.preset(", listed + (f", {repeat=}" if repeat != 1 else ""))
    yield "\n# The deck"
    for file, cards in groupby(image.cards, lambda card: card.file):
        yield f"program.cards({file!r}, ["
        yield from (f"{INDENT}({card.number}, {card.text!r})," for card in cards)
        yield "])"
    yield "\nprogram.load("
    yield f"{INDENT}system=({image.system.__module__!r}, {image.system.__name__!r}),"
    yield f"{INDENT}storage_size={image.storage_size},"
    yield f"{INDENT}start={names.label(program.start)},"
    for keyword, value in ("settings", dict(image.settings)), ("data", [tuple(c) for c in data]):
        text = pprint.pformat(value, width=LINE_WIDTH - 16, compact=True, sort_dicts=False)
        yield f"{INDENT}{keyword}=" + text.replace("\n", "\n" + " " * (len(keyword) + 5)) + ","
    yield ")"


def _call(opening: str, arguments: str) -> list[str]:
    """For arguments that hold no string with a blank in it."""
    if len(opening) + len(arguments) < LINE_WIDTH:
        return [f"{opening}{arguments})"]
    lines = textwrap.wrap(arguments, LINE_WIDTH - len(INDENT), break_on_hyphens=False)
    return [opening, *(INDENT + line for line in lines), ")"]
