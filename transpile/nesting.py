"""Recovers `if` and `else` from forward jumps. Loops and other jumps stay as they are."""

from collections import Counter
from dataclasses import dataclass, field

from ir import nodes
from ir.builder import negation
from ir.nodes import Expr, Label
from transpile.regions import Line

_DEEPEST_NESTING = 10


@dataclass
class Conditional:
    condition: Expr
    serial: int
    then: list["Line | Conditional"]
    otherwise: list["Line | Conditional"] = field(default_factory=list)
    depth: int = 1


Body = list[Line | Conditional]


@dataclass
class Block:
    """What follows a label that control can reach only by a jump, up to the next such label."""

    label: Label | None
    """None before the first label, where there are only comments."""
    serial: int
    body: Body = field(default_factory=list)


def nest(region: list[Line], references: Counter[Label]) -> list[Block]:
    blocks = [Block(None, region[0].serial)]
    for line in region:
        block = blocks[-1]
        if isinstance(line.instruction, nodes.Place):
            label = line.instruction.label
            if references[label] > _absorb_jumps(block.body, label, references[label]):
                blocks.append(Block(label, line.serial))
        elif isinstance(line.instruction, nodes.Statement) or (
            block.label and not ends_in_jump(block.body)
        ):
            block.body.append(line)
    return blocks


def ends_in_jump(body: Body) -> bool:
    """Whether control cannot run off the end."""
    index = _last_code(body)
    if index is None:
        return False
    last = body[index]
    if isinstance(last, Conditional):
        return ends_in_jump(last.then) and ends_in_jump(last.otherwise)
    return isinstance(last.instruction, nodes.Jump | nodes.JumpTo | nodes.Halt)


def _last_code(body: Body) -> int | None:
    for index in reversed(range(len(body))):
        item = body[index]
        if isinstance(item, Conditional) or not isinstance(item.instruction, nodes.Statement):
            return index
    return None


def _absorb_jumps(body: Body, label: Label, references: int) -> int:
    """Turn jumps to the label that ends `body` into nesting. Returns how many went."""
    absorbed = int(_drop_final_jump(body, label))
    depth = 0
    for index in reversed(range(len(body))):
        if depth >= _DEEPEST_NESTING or absorbed == references:
            break
        item = body[index]
        if isinstance(item, Conditional):
            if not item.otherwise and _drop_final_jump(item.then, label):
                item.otherwise, item.depth = body[index + 1 :], max(item.depth, depth + 1)
                del body[index + 1 :]
                absorbed += 1
            depth = max(depth, item.depth)
        elif isinstance(item.instruction, nodes.JumpIf) and item.instruction.label is label:
            depth += 1
            condition = negation(item.instruction.condition)
            body[index:] = [Conditional(condition, item.serial, body[index + 1 :], depth=depth)]
            absorbed += 1
    return absorbed


def _drop_final_jump(body: Body, label: Label) -> bool:
    index = _last_code(body)
    if index is None:
        return False
    last = body[index]
    if isinstance(last, Line) and last.instruction == nodes.Jump(label):
        del body[index]
        return True
    return False
