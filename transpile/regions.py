"""Cuts a program into regions, each of which becomes one Python function.

Regions are bounded in size, so that compile time grows linearly and only hot parts need compiling.
They never call each other: each returns the label at which the program goes on.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ir import nodes
from ir.nodes import Instruction, Label, Program
from ir.semantics import counted_labels

# In IR nodes: some 500 statements, and two or three seconds of compiling.
LARGEST_REGION = 8000


class Line(NamedTuple):
    instruction: Instruction
    serial: int
    """Of the first card of its statement."""
    routine: str


class Plan(NamedTuple):
    regions: list[list[Line]]
    """Each begins by placing a label, and control never runs off its end."""
    counted: set[Label]
    references: Counter[Label]
    """Jumps to each label. Being the start, or having an entry number, counts as one more."""


def plan_regions(program: Program, *, part_routines: bool) -> Plan:
    """`part_routines` reads better; otherwise a call within a region is a plain jump."""
    groups = [list(_lines(routine)) for routine in program.routines]
    if not part_routines:
        groups = [[line for group in groups for line in group]]
    regions = [region for group in groups for region in _cut(group)]
    references = Counter([program.start, *program.entries.values()])
    for region in regions:
        references.update(
            line.instruction.label
            for line in region
            if isinstance(line.instruction, nodes.Jump | nodes.JumpIf)
        )
    return Plan(regions, counted_labels(program), references)


def _lines(routine: nodes.Routine) -> Iterator[Line]:
    """A routine's instructions, with each statement moved below the labels at its head."""
    held: list[Line] = []
    serial = 0
    for instruction in routine.body:
        if not isinstance(instruction, nodes.Place):
            yield from held
            held.clear()
        if isinstance(instruction, nodes.Statement):
            serial = instruction.cards[0].serial
            held.append(Line(instruction, serial, routine.name))
        elif not isinstance(instruction, nodes.Forget):
            yield Line(instruction, serial, routine.name)


def _cut(lines: list[Line]) -> Iterator[list[Line]]:
    sizes = list(accumulate(_size(line.instruction) for line in lines))
    loops = loops_crossing(lines)
    head: list[Line] = []
    begin = 0
    while begin < len(lines):
        end = _best_cut(lines, begin, sizes, loops)
        region = head + lines[begin:end]
        head = []
        if end < len(lines):
            onward = Label(f"card_{lines[end].serial}")
            region.append(lines[end]._replace(instruction=nodes.Jump(onward)))
            head = [lines[end]._replace(instruction=nodes.Place(onward))]
        yield region
        begin = end


def _size(instruction: Instruction) -> int:
    """A guess at its nodes, since to count them would take longer than all the other planning."""
    return 10 * len(instruction.cards) if isinstance(instruction, nodes.Statement) else 3


def _best_cut(lines: list[Line], begin: int, sizes: list[int], loops: list[int]) -> int:
    """The statement boundary, in the latter half of the largest region, inside fewest loops."""
    if sizes[-1] - sizes[begin] <= LARGEST_REGION:
        return len(lines)
    best = None
    for index in range(begin + 1, len(lines)):
        size = sizes[index] - sizes[begin]
        if size > LARGEST_REGION and best is not None:
            break
        if (
            size > LARGEST_REGION // 2
            and isinstance(lines[index].instruction, nodes.Statement | nodes.Place)
            and not isinstance(lines[index - 1].instruction, nodes.Place)
            and (best is None or loops[index] <= loops[best])
        ):
            best = index
    return len(lines) if best is None else best


def loops_crossing(lines: list[Line]) -> list[int]:
    """For each line, how many backward jumps pass from it or below to above it."""
    placed: dict[Label, int] = {}
    changes = [0] * (len(lines) + 1)
    for index, line in enumerate(lines):
        match line.instruction:
            case nodes.Place(label):
                placed[label] = index
            case nodes.Jump(label) | nodes.JumpIf(_, label) if label in placed:
                changes[placed[label] + 1] += 1
                changes[index + 1] -= 1
    return list(accumulate(changes))
