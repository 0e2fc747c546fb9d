"""Writes a region as a Python function. The same text runs under CPython and under numba."""

from collections.abc import Callable, Iterator
from functools import cache

from ir import nodes
from ir.nodes import Expr, Instruction, Label
from ir.semantics import walk
from runtime.cards import Card
from runtime.primitives import signal
from transpile.expressions import INDENT, ExpressionWriter
from transpile.names import Names, comment
from transpile.nesting import Block, Body, Conditional, ends_in_jump
from transpile.regions import Line


def card_comment(card: Card) -> str:
    return comment(f"{card.number:>4}  {card.text}")


@cache
def can_signal(function: Callable[..., object]) -> bool:
    mentioned = (function.__globals__.get(name) for name in function.__code__.co_names)
    callees = (each for each in mentioned if hasattr(each, "__code__") and each is not function)
    return function is signal or any(map(can_signal, callees))


def _needs_card(node: Expr | Instruction) -> bool:
    """Whether it can fault or print, so that the job must know which card it comes from."""
    match node:
        case nodes.Apply(operation):
            return can_signal(operation)
        case nodes.Load(_, address) | nodes.Store(_, address):
            return not isinstance(address, nodes.Symbol)
    return isinstance(node, nodes.Service | nodes.Copy | nodes.JumpTo | nodes.Halt)


class RegionWriter:
    def __init__(self, name: str, blocks: list[Block], names: Names, counted: set[Label]) -> None:
        self._name = name
        self._blocks = blocks
        self._names = names
        self._counted = counted
        self._expressions = ExpressionWriter(names)
        self._order = {block.label: index for index, block in enumerate(blocks)}
        self._card_set: int | None = None
        self._cards_shown: tuple[Card, ...] = ()

    def text(self) -> str:
        parameters = ", ".join(["pc", "job", "system", *self._names.cells.values()])
        lines = [f"def {self._name}({parameters}):", f"{INDENT}while True:"]
        for index, block in enumerate(self._blocks):
            lines += self._block(block, index)
        lines.append(f"{INDENT * 2}return pc")
        return "\n".join(lines) + "\n"

    def _block(self, block: Block, index: int) -> Iterator[str]:
        self._card_set, self._cards_shown = None, ()
        if block.label is None:
            yield from self._body(block.body, INDENT * 2)
            return
        indent, name = INDENT * 3, self._names.label(block.label)
        yield f"{INDENT * 2}if pc == {name}:"
        if block.label in self._counted:
            yield f"{indent}job.step({name}, {block.serial})"
        lines = list(self._body(block.body, indent))
        if not ends_in_jump(block.body):
            following = self._blocks[index + 1].label
            assert following
            lines.append(f"{indent}pc = {self._names.label(following)}")
        elif lines[-1] == f"{indent}continue" and self._ends_going_forward(block, index):
            lines.pop()
        yield from lines

    def _ends_going_forward(self, block: Block, index: int) -> bool:
        match block.body[-1]:
            case Line(nodes.Jump(label)):
                return self._order[label] > index
        return False

    def _body(self, body: Body, indent: str) -> Iterator[str]:
        for item in body:
            if isinstance(item, Conditional):
                yield from self._conditional(item, indent)
            else:
                yield from self._set_card(item.instruction, item.serial, indent)
                yield from self._instruction(item.instruction, indent)

    def _conditional(self, item: Conditional, indent: str) -> Iterator[str]:
        yield from self._set_card(item.condition, item.serial, indent)
        yield self._expressions.test(item.condition, indent)
        before = self._card_set
        yield from self._branch(item.then, indent + INDENT)
        after_then, self._card_set = self._card_set, before
        if item.otherwise:
            yield f"{indent}else:"
            yield from self._branch(item.otherwise, indent + INDENT)
        if self._card_set != after_then:
            self._card_set = None

    def _branch(self, body: Body, indent: str) -> list[str]:
        lines = list(self._body(body, indent))
        empty = all(line.lstrip().startswith("#") for line in lines)
        return [*lines, f"{indent}pass"] if empty else lines

    def _set_card(self, node: Expr | Instruction, serial: int, indent: str) -> Iterator[str]:
        if self._card_set != serial and (_needs_card(node) or any(map(_needs_card, walk(node)))):
            self._card_set = serial
            yield f"{indent}job.at({serial})"

    def _instruction(self, instruction: Instruction, indent: str) -> Iterator[str]:
        flat, folded = self._expressions.flat, self._expressions.folded
        match instruction:
            case nodes.Statement(cards):
                if cards != self._cards_shown:
                    yield from (indent + card_comment(card) for card in cards)
                self._cards_shown = cards
            case nodes.Store(cell, address, value):
                yield folded(f"{self._names.cells[cell]}[{flat(address)}] = ", value, "", indent)
            case nodes.Let(temp, value):
                yield folded(f"{flat(temp)} = ", value, "", indent)
            case nodes.Evaluate(value):
                yield folded("", value, "", indent)
            case nodes.Copy(target, source, size):
                yield f"{indent}job.copy({flat(target)}, {flat(source)}, {size})"
            case nodes.Jump(label):
                yield from self._jump(label, indent)
            case nodes.JumpIf(condition, label):
                yield self._expressions.test(condition, indent)
                yield from self._jump(label, indent + INDENT)
            case nodes.JumpTo(entry):
                yield folded("pc = job.entry(", entry, ")", indent)
                yield f"{indent}continue"
            case nodes.Halt():
                yield f"{indent}return job.halt()"

    def _jump(self, label: Label, indent: str) -> list[str]:
        name = self._names.label(label)
        if label in self._order:
            return [f"{indent}pc = {name}", f"{indent}continue"]
        return [f"{indent}return {name}"]
