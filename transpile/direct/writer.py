"""Writes a piece of the program as one LLVM function, from a door to the next label outside it."""

from collections.abc import Callable
from typing import NamedTuple

from ir import nodes
from ir.nodes import Instruction, Label
from runtime.job import FUEL, Job
from transpile.direct.assembly import REGISTERS, WORK, Assembly, Link, Method
from transpile.direct.kernels import write_kernel
from transpile.direct.layout import Layout, Piece
from transpile.direct.shortcuts import write_shortcut
from transpile.direct.values import Values

FUNCTION = "piece"
_HEADING = (
    f"define i64 @{FUNCTION}(i64 %door, ptr %registers, ptr %storage, ptr %job, ptr %system,"
    " ptr %links) nounwind"
)
_MOST_RETURN_POINTS = 8
"""That a return tries in line, before it leaves the search to the dispatcher."""


class Written(NamedTuple):
    text: str
    links: list[Link]
    operations: list[Callable[..., int]]


def write(layout: Layout, piece: Piece, job: Job, *, hot: bool) -> Written:
    """Code that is not `hot` counts its work, so that the engine can tell when it is."""
    return _Writer(layout, piece, job, hot).written()


class _Writer:
    def __init__(self, layout: Layout, piece: Piece, job: Job, hot: bool) -> None:
        self._layout = layout
        self._system = job.system
        self._hot = hot
        self._members = layout.with_copies(piece) if hot else [piece]
        self._return_points = layout.return_points(self._members)
        self._out = Assembly(len(job.memory.storage), job.memory.mirrored)
        symbols = layout.program.symbols
        self._values = Values(self._out, symbols.machine.integers if symbols else None, lean=hot)
        self._blocks: dict[Label, str] = {}
        self._exits: dict[Label, str] = {}

    def written(self) -> Written:
        out, doors = self._out, self._members[0].doors
        cases = " ".join(f"i64 {n}, label {self._way_in(door)}" for n, door in enumerate(doors))
        out.end(f"switch i64 %door, label %nowhere [{cases}]")
        for member in self._members:
            self._member(member)
        self._endings()
        out.declarations["serve"] = "declare zeroext i1 @fanfold_serve(ptr, ptr, i64) nounwind"
        out.prologue += (
            f"%words = alloca [{self._values.most_arguments} x i64]",
            "%onward = alloca i64",
            "%fuel = alloca i64",
            f"%tank = getelementptr i64, ptr %registers, i64 {FUEL}",
            f"%granted = load i64, ptr %tank, {REGISTERS}",
            "store i64 %granted, ptr %fuel",
        )
        return Written(out.text(_HEADING), out.links, list(self._values.operations))

    def _member(self, member: Piece) -> None:
        out, values, first = self._out, self._values, member.lines[0].serial
        weights = {} if self._hot else _weights(member)
        run_ends, after_run = 0, ""
        for index, (instruction, serial, _) in enumerate(member.lines):
            if isinstance(instruction, nodes.Place):
                if kernel := self._kernel(instruction.label):
                    values.card = member, first, kernel.card.serial - first
                    out.begin(self._way_in(instruction.label))
                    write_kernel(kernel, values, self._block(instruction.label))
                self._place(instruction.label, weights.get(instruction.label, 0))
            elif out.block and not isinstance(instruction, nodes.Statement):
                values.card = member, first, serial - first
                if isinstance(instruction, nodes.Evaluate) and index >= run_ends:
                    length, after_run = write_shortcut(member.lines, index, self._system, values)
                    run_ends = index + length
                self._instruction(instruction, member)
                if after_run and index + 1 == run_ends:
                    out.begin(after_run)
                    values.card_stored = None

    def _place(self, label: Label, weight: int) -> None:
        out = self._out
        out.begin(self._block(label))
        self._values.card_stored = None
        if label in self._layout.counted:
            # With no fuel left the function returns, and is called again at this label.
            fuel = out.let(f"sub i64 {out.let('load i64, ptr %fuel')}, 1")
            out.do(f"store i64 {fuel}, ptr %fuel")
            out.leave_if(out.let(f"icmp slt i64 {fuel}, 0"), self._exit(label))
        if weight:
            counter = out.let(f"getelementptr i64, ptr %links, i64 {WORK}")
            work = out.let(f"add i64 {out.let(f'load i64, ptr {counter}')}, {weight}")
            out.do(f"store i64 {work}, ptr {counter}")

    def _instruction(self, instruction: Instruction, member: Piece) -> None:
        out, values = self._out, self._values
        match instruction:
            case nodes.Store():
                values.store(instruction.cell, instruction.address, values.word(instruction.value))
            case nodes.JumpIf():
                condition = values.test(instruction.condition)
                out.leave_if(condition, self._target(instruction.label), rarely=False)
            case nodes.Jump():
                out.end(f"br label {self._target(instruction.label)}")
            case nodes.Let():
                values.temps[instruction.temp.number] = values.word(instruction.value)
            case nodes.Evaluate():
                values.word(instruction.value)
            case nodes.Copy():
                values.copy(instruction)
            case nodes.JumpTo():
                self._jump_to(values.word(instruction.entry), member)
            case nodes.Halt():
                values.call_host(Method("halt", of_job=True), [])
                out.end("br label %failed")

    def _jump_to(self, entry: str, member: Piece) -> None:
        out = self._out
        for label in self._return_points[member][:_MOST_RETURN_POINTS]:
            same = out.let(f"icmp eq i64 {entry}, {out.linked(label, self._layout.numbers[label])}")
            out.leave_if(same, self._block(label), rarely=False)
        self._values.note_card()
        positive = out.let(f"icmp sgt i64 {entry}, 0")
        self._leave_for(out.let(f"select i1 {positive}, i64 {entry}, i64 0"))

    def _endings(self) -> None:
        out = self._out
        for label, block in self._exits.items():
            out.begin(block)
            self._leave_for(out.linked(label, self._layout.numbers[label]))
        self._values.finish()
        out.begin("%failed")
        self._leave_for("0")
        out.begin("%leave")
        out.do(f"store i64 {out.let('load i64, ptr %fuel')}, ptr %tank, {REGISTERS}")
        out.end(f"ret i64 {out.let('load i64, ptr %onward')}")
        out.begin("%nowhere")
        out.end("unreachable")

    def _leave_for(self, number: str) -> None:
        self._out.do(f"store i64 {number}, ptr %onward")
        self._out.end("br label %leave")

    def _target(self, label: Label) -> str:
        is_here = self._layout.homes[label] in self._members
        return self._block(label) if is_here else self._exit(label)

    def _kernel(self, label: Label) -> nodes.Kernel | None:
        kernel = self._layout.program.kernels.get(label) if self._hot else None
        return kernel if kernel and self._layout.counted.isdisjoint(kernel.labels) else None

    def _way_in(self, label: Label) -> str:
        """A loop that has come back for more fuel tries its kernel again."""
        return f"{self._block(label)}.kernel" if self._kernel(label) else self._block(label)

    def _block(self, label: Label) -> str:
        if label not in self._blocks:
            self._blocks[label] = self._out.name()
        return self._blocks[label]

    def _exit(self, label: Label) -> str:
        if label not in self._exits:
            self._exits[label] = self._out.name()
        return self._exits[label]


def _weights(piece: Piece) -> dict[Label, int]:
    """The instructions from each door to the next."""
    weights, door = dict.fromkeys(piece.doors, 0), None
    for instruction, _, _ in piece.lines:
        if isinstance(instruction, nodes.Place) and instruction.label in weights:
            door = instruction.label
        if door:
            weights[door] += 1
    return weights
