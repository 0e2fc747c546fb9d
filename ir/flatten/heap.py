"""Takes blocks from the heap and gives them back, in line. `runtime.heap` explains the account."""

from ir import nodes as flat
from ir.builder import binary, service
from ir.flatten.code import Code
from ir.nodes import Choose, Const, Expr, Load, Symbol
from runtime.heap import GRANULE, TALLY, Plan, granules_for


def referent(plan: Plan, pointer: Expr) -> Expr:
    offset = binary("*", pointer, plan.scale)
    return binary("+", Symbol("heap", plan.address), offset) if plan.address else offset


def allocate(code: Code, plan: Plan, size: int) -> Expr:
    """The pointer to a block: the one of its length that was last freed, or one from the gap."""
    length, top = granules_for(size), Symbol("heap_top", plan.top)
    span, head = length * plan.step, _head(plan, Const(length))
    freed, start = code.let(Load(TALLY, head)), code.let(Load(TALLY, top))
    fits = binary("<=", binary("+", start, span), Load(TALLY, Symbol("heap_limit", plan.limit)))
    pointer = code.let(Choose(freed, freed, Choose(fits, start, service("find_room", length))))
    cell = code.let(_cell(plan, binary("-", pointer, plan.first)))
    code.store(TALLY, head, Choose(freed, binary("-", 0, Load(TALLY, cell)), Const(0)))
    code.store(TALLY, top, Choose(freed, start, binary("+", pointer, span)))
    code.store(TALLY, cell, length)
    code.emit(flat.Forget(referent(plan, pointer), length * GRANULE))
    return pointer


def free(code: Code, plan: Plan, pointer: Expr) -> None:
    """A pointer that is nil or stale, or does not lead to a block, is let pass."""
    pointer = code.let(pointer)
    offset = code.let(binary("-", pointer, plan.first))
    inside = binary("&", binary(">=", offset, 0), binary("<", pointer, plan.end))
    if plan.step > 1:
        inside = binary("&", inside, binary("==", binary("&", offset, plan.step - 1), 0))
    cell = code.let(_cell(plan, offset))
    length = code.let(Choose(inside, Load(TALLY, cell), Const(0)))
    with code.only_if(binary(">", length, 0)):
        head = code.let(_head(plan, length))
        code.store(TALLY, cell, binary("-", 0, Load(TALLY, head)))
        code.store(TALLY, head, pointer)


def _head(plan: Plan, length: Expr) -> Expr:
    return binary("+", Symbol("heap_freed", plan.freed), binary("*", length, TALLY.size))


def _cell(plan: Plan, offset: Expr) -> Expr:
    granule = binary(">>", offset, plan.step.bit_length() - 1)
    return binary("+", Symbol("heap_blocks", plan.blocks), binary("*", granule, TALLY.size))
