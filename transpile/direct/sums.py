"""Finds the running sum in a kernel. Its terms are made in vectors, and added in their order."""

from typing import NamedTuple

from ir.nodes import Apply, Compute, Expr, Fetch, Kernel, Load, Put, Stream, Temp
from ir.semantics import walk

TERM = Temp(-1)


class Sum(NamedTuple):
    total: Stream
    following: Apply
    """The total after one more turn, from the one in storage and `TERM`."""


def without_sum(kernel: Kernel) -> tuple[Kernel, Sum | None]:
    """If its one statement is like `S = S + term`, a kernel that gives S just the term."""
    *early, last, put = kernel.steps
    if not isinstance(put, Put) or put.stream.moves or put.stream in kernel.watched:
        return kernel, None
    fetches = [step for step in early if isinstance(step, Fetch) and step.stream == put.stream]
    if len(fetches) != 1 or any(isinstance(step, Put) for step in early):
        return kernel, None
    before: Expr = fetches[0].temp
    match last:
        case Compute(temp, Apply(operation, (a, b)), size) if temp == put.temp and before in (a, b):
            total, term = Load(put.stream.cell, put.stream.address), b if a == before else a
            if before not in (term, *walk(term)):
                early.remove(fetches[0])
                following = Apply(operation, (total, TERM) if a == before else (TERM, total))
                steps = (*early, Compute(temp, term, size), put)
                return kernel._replace(steps=steps), Sum(put.stream, following)
    return kernel, None
