"""Each statement at its three stages: on its cards, in the IR, and in Python."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from ir.nodes import Program, Statement
from ir.printer import format_instruction
from ir.raised import nodes
from runtime.cards import Card
from transpile.emitter import card_comment
from transpile.plain.module import Origin, port
from transpile.plain.refusals import NotPlainError
from transpile.translation import Translation

# What the transpiler writes ahead of a statement's comment, to give it a way in.
_WAY_IN = re.compile(r"\s*(def |if pc == |while True:|job\.step\()")


@dataclass
class Stages:
    """A statement can lie in several pieces, as a loop's test and increment do."""

    cards: tuple[Card, ...]
    ir: list[str] = field(default_factory=list)
    python: list[str] = field(default_factory=list)


def stages_of(program: Program, raised: nodes.Program | None = None) -> list[Stages]:
    """In the order of the deck. Statements that begin on one card are taken together.

    The Python is plain, if `raised` is given and plain Python can say it.
    """
    found: dict[int, Stages] = {}
    by_comments: dict[tuple[str, ...], Stages] = {}
    for routine in program.routines:
        stages = None
        for heading, group in groupby(routine.body, lambda each: isinstance(each, Statement)):
            instructions = list(group)
            for statement in instructions:
                if isinstance(statement, Statement):
                    cards = statement.cards
                    stages = found.setdefault(cards[0].serial, Stages(cards))
                    stages.cards = max(stages.cards, cards, key=len)
                    by_comments[tuple(map(card_comment, cards))] = stages
            if stages and not heading:
                stages.ir.append(textwrap.dedent("\n".join(map(format_instruction, instructions))))
    plain = _plain_pieces(raised, found) if raised else []
    for stages, lines in plain or _machine_pieces(program, by_comments):
        stages.python.append(textwrap.dedent("\n".join(lines)))
    return [found[serial] for serial in sorted(found) if found[serial].ir]


def _plain_pieces(
    raised: nodes.Program, found: Mapping[int, Stages]
) -> list[tuple[Stages, list[str]]]:
    try:
        ported = port(raised, Origin("", ""))
    except NotPlainError:
        return []
    runs = groupby(zip(ported.cards, ported.text.split("\n"), strict=False), lambda pair: pair[0])
    return [(found[card], [line for _, line in run]) for card, run in runs if card in found]


def _machine_pieces(
    program: Program, by_comments: Mapping[tuple[str, ...], Stages]
) -> Iterator[tuple[Stages, list[str]]]:
    translation = Translation(program, part_routines=True)
    for region in translation.names.regions:
        yield from _pieces(translation.text(region), by_comments)


def _pieces(
    text: str, by_comments: Mapping[tuple[str, ...], Stages]
) -> Iterator[tuple[Stages, list[str]]]:
    owner: Stages | None = None
    lines: list[str] = []
    for is_comment, group in groupby(text.splitlines(), lambda line: line.lstrip()[:1] == "#"):
        if not is_comment:
            lines += group
            continue
        cut = len(lines)
        while cut and _WAY_IN.match(lines[cut - 1]):
            cut -= 1
        if owner and cut:
            yield owner, lines[:cut]
        # The code belongs to the last statement of the run; those before it made none.
        comments = tuple(line.strip() for line in group)
        endings = (comments[start:] for start in range(len(comments)))
        owner = next((by_comments[each] for each in endings if each in by_comments), owner)
        lines = lines[cut:]
    if owner and lines:
        yield owner, lines
