"""A program as pieces that are compiled one by one, and the doors by which control enters them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from ir import nodes
from ir.nodes import Label, Program
from transpile.regions import Line, loops_crossing, plan_regions

# In instructions, of which a statement has about three.
_LARGEST_COPY = 250
_MOST_COPIED = 600


@dataclass(eq=False)
class Piece:
    """A routine, or a part of a long one."""

    lines: list[Line]
    doors: list[Label] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.lines[0].routine.lower()

    @cached_property
    def loops(self) -> list[int]:
        """For each line, how many loops it is in."""
        return loops_crossing(self.lines)

    def jumps(self) -> Iterator[tuple[int, Label]]:
        for index, (instruction, _, _) in enumerate(self.lines):
            if isinstance(instruction, nodes.Jump | nodes.JumpIf):
                yield index, instruction.label


class Layout:
    def __init__(self, program: Program) -> None:
        plan = plan_regions(program, part_routines=True)
        self.program = program
        self.counted = plan.counted
        self.pieces = [Piece(lines) for lines in plan.regions]
        self.homes: dict[Label, Piece] = {}
        self.serials: dict[Label, int] = {}
        for piece in self.pieces:
            for instruction, serial, _ in piece.lines:
                if isinstance(instruction, nodes.Place):
                    self.homes[instruction.label], self.serials[instruction.label] = piece, serial
        doors = {program.start, *self.counted}
        for piece in self.pieces:
            doors.update(label for _, label in piece.jumps() if self.homes[label] is not piece)
        self.numbers = {label: number for number, label in program.entries.items()}
        """Of the doors. Those with no entry number are negative, out of a computed jump's reach."""
        for label, piece in self.homes.items():
            if label in doors:
                piece.doors.append(label)
                self.numbers.setdefault(label, -1 - len(self.numbers))

    def with_copies(self, piece: Piece) -> list[Piece]:
        """The piece, then the small routines that its loops call, so that calls are plain jumps.

        A copy needs no care: all state is in storage, so control may pass to the original anywhere.
        """
        members, room = [piece], _MOST_COPIED
        for member in members:
            is_small = len(member.lines) <= _LARGEST_COPY
            for index, label in sorted(member.jumps(), key=lambda jump: -member.loops[jump[0]]):
                callee = self.homes[label]
                is_worth_it = member.loops[index] or (is_small and not any(member.loops))
                fits = len(callee.lines) <= min(room, _LARGEST_COPY)
                if is_worth_it and fits and callee not in members:
                    members.append(callee)
                    room -= len(callee.lines)
        return members

    def return_points(self, members: list[Piece]) -> dict[Piece, list[Label]]:
        """For each member, the labels that follow the members' calls of it, the hottest first."""
        calls = []
        for member in members:
            for index, label in member.jumps():
                after = member.lines[min(index + 1, len(member.lines) - 1)].instruction
                if isinstance(after, nodes.Place) and self.numbers.get(after.label, 0) > 0:
                    calls.append((member.loops[index], self.homes[label], after.label))
        points: dict[Piece, list[Label]] = {member: [] for member in members}
        for _, callee, label in sorted(calls, key=lambda call: -call[0]):
            if callee in points:
                points[callee].append(label)
        return points
