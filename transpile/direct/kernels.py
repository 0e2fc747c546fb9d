"""Runs the turns of a loop in vectors, for as long as that must give what the loop itself would.

The kernel stands before the loop, and goes on into it whatever happens: at once if a check fails,
at the first vector with a flag, and otherwise for the last turn. So every fault, message and way
out of the loop is still the loop's own. Nothing of a vector is stored until all of it is good.
"""

from typing import NamedTuple

from ir import nodes
from ir.nodes import Compute, Const, Expr, Fetch, Kernel, Put, Stream
from ir.semantics import walk
from runtime.lanes.lane import Kind, Lane
from runtime.lanes.recipes import recipe_for
from transpile.direct.assembly import STORAGE
from transpile.direct.lanes import LaneWriter, given
from transpile.direct.sums import TERM, Sum, without_sum
from transpile.direct.values import Values, known_address

_KINDS: dict[int, Kind] = {1: "i8", 2: "i16", 4: "i32", 8: "i64"}
_FEWEST_TURNS = 3
_MOST_STREAMS = 24
"""The checks grow as their square."""
_VECTOR_BYTES = 64


class _Run(NamedTuple):
    """A stream's bytes, over the turns that the kernel is to make."""

    address: Lane
    stride: Lane
    """Like the address, it counts the cell's units."""
    low: Lane
    high: Lane


def write_kernel(kernel: Kernel, values: Values, loop: str) -> None:
    """`loop` is the block at which each turn begins. Writes nothing if vectors would not do."""
    writer = _KernelWriter(kernel, values, loop)
    if writer.is_possible():
        values.refusal = loop
        writer.write()
        values.refusal = None


class _KernelWriter:
    def __init__(self, kernel: Kernel, values: Values, loop: str) -> None:
        kernel, self._sum = without_sum(kernel)
        self._kernel, self._values, self._out, self._loop = kernel, values, values.out, loop
        self._first_put: dict[Stream, int] = {}
        self._last_fetch: dict[Stream, int] = {}
        """Of the streams that are read from storage, and not from an earlier step of the turn."""
        for index, step in enumerate(kernel.steps):
            if isinstance(step, Put):
                self._first_put.setdefault(step.stream, index)
            elif isinstance(step, Fetch) and step.stream not in self._first_put:
                self._last_fetch[step.stream] = index
        self._streams = list(dict.fromkeys([*self._first_put, *self._last_fetch]))
        self._count = _VECTOR_BYTES // max(4, *(stream.cell.size for stream in self._streams))
        self._scalars, self._vectors = LaneWriter(self._out), LaneWriter(self._out, self._count)
        self._direction = next(filter(None, map(self._direction_of, self._streams)), 1)
        """Lanes are in the order of the host's addresses, which may reverse the turns."""

    def is_possible(self) -> bool:
        computed = [step.value for step in self._kernel.steps if isinstance(step, Compute)]
        operations = [
            node.operation
            for root in computed
            for node in (root, *walk(root))
            if isinstance(node, nodes.Apply)
        ]
        read = {*self._last_fetch, *self._kernel.watched}
        carried = any(not stream.moves and stream in read for stream in self._first_put)
        # To gather and scatter is no quicker than the loop, unless there is arithmetic to save.
        pays = operations or all(self._is_dense(each) for each in self._streams if each.moves)
        is_small = len(self._streams) <= _MOST_STREAMS
        return bool(pays) and is_small and not carried and all(map(recipe_for, operations))

    def write(self) -> None:
        out, kernel, scalars = self._out, self._kernel, self._scalars
        fuel = given("i64", out.let("load i64, ptr %fuel"))
        turns = scalars.settled((self._word(kernel.distance) / kernel.step).at_most(fuel))
        out.leave_if(scalars.name(turns < _FEWEST_TURNS), self._loop, rarely=False)
        streams = dict.fromkeys([*self._streams, *kernel.watched, kernel.counter])
        runs = {stream: self._run(stream, turns) for stream in streams}
        checks = [*self._within_limits(runs, turns), *self._independent(runs)]
        out.leave_if(scalars.name(scalars.any_of(~check for check in checks)), self._loop)
        cell, address, _ = kernel.counter
        first = self._word(nodes.Load(cell, address))
        done = self._turn_by_vectors(runs, turns, first)
        out.do(f"store i64 {scalars.name(fuel - done)}, ptr %fuel")
        self._values.store(cell, address, scalars.name(first + done * kernel.step))

    # Whether the turns may be made together.

    def _word(self, expression: Expr) -> Lane:
        return given("i64", self._values.word(expression))

    def _run(self, stream: Stream, turns: Lane) -> _Run:
        cell, address, stride = stream.cell, self._word(stream.address), self._word(stream.stride)
        last = address + stride * (turns - 1) if stream.moves else address
        low, high = address.at_most(last) * cell.unit, address.at_least(last) * cell.unit
        return _Run(address, stride, low, high + cell.size)

    def _within_limits(self, runs: dict[Stream, _Run], turns: Lane) -> list[Lane]:
        out, checks = self._out, list[Lane]()
        for expression, slope, lowest, highest in self._kernel.limits:
            now = self._word(expression)
            for value in (now, now + turns * slope) if slope else (now,):
                checks += value >= lowest, value <= highest
        size = given("i64", out.held("size", out.storage_size))
        for stream in self._streams:
            run = runs[stream]
            # The first two keep what follows from overflowing.
            checks += run.address >= 0, run.address <= size, run.low >= 0, run.high <= size
            if stream.moves:
                span = run.stride.at_least(-run.stride) * stream.cell.unit
                checks += span <= size, span >= stream.cell.size
        return checks

    def _independent(self, runs: dict[Stream, _Run]) -> list[Lane]:
        """Addresses decide, so EQUIVALENCE, COMMON and dummy arrays are all alike here."""
        checks, others = [], dict(runs)
        for stored in (*self._first_put, self._kernel.counter):
            ours = others.pop(stored)
            for stream, theirs in others.items():
                if not _surely_apart(stored, stream):
                    check = (ours.high <= theirs.low) | (theirs.high <= ours.low)
                    if stored.moves and stream.moves and stored.cell == stream.cell:
                        check |= self._in_step(stored, stream, ours, theirs)
                    checks.append(check)
        return checks

    def _in_step(self, stored: Stream, other: Stream, ours: _Run, theirs: _Run) -> Lane:
        """Whether two streams have one stride, and no turn needs what its own vector stores."""
        width, ahead = stored.cell.size // stored.cell.unit, theirs.address - ours.address
        span = ours.stride.at_least(-ours.stride).at_least(1)
        distance = ahead.at_least(-ahead)
        remainder = distance - distance / span * span
        safe = (remainder >= width) & (remainder <= span - width)
        if other not in self._first_put:
            onward = (ours.stride < 0).choose(-ahead, ahead)
            nearest = 0 if self._last_fetch[other] < self._first_put[stored] else 1
            safe |= remainder.equals(0) & ((onward >= nearest) | (distance >= span * self._count))
        return ours.stride.equals(theirs.stride) & safe

    # The turns.

    def _turn_by_vectors(self, runs: dict[Stream, _Run], turns: Lane, first: Lane) -> Lane:
        """`first` is the counter's value. Gives the number of turns that were made."""
        out, scalars, vectors = self._out, self._scalars, self._vectors
        top, again, end, before = out.name(), out.name(), out.name(), out.block
        following = out.name()
        out.begin(top)
        done = given("i64", out.let(f"phi i64 [0, {before}], [{following}, {again}]"))
        count = scalars.settled((turns - done).at_most(self._count))
        mask = self._turn_numbers("i32") < vectors.spread("i32", scalars.name(count.to("i32")))
        mask = vectors.settled(mask)
        places = {
            stream: out.pointer(stream.cell, scalars.name(run.address + run.stride * done))
            for stream, run in runs.items()
            if stream in self._streams
        }
        results, flags = self._compute(places, runs, mask)
        flagged = vectors.typed(vectors.any_of(flags) & mask)
        flagged = out.let(f"call i1 @llvm.vector.reduce.or({flagged})")
        abandoned = out.block
        out.leave_if(flagged, end)
        for stream, lane in results.items():
            if self._sum:
                self._add_up(self._sum, lane, first + done * self._kernel.step, count)
            else:
                self._put(stream, lane, places[stream], runs[stream], mask, count)
        out.begin(again)
        out.do(f"{following} = add i64 {scalars.name(done)}, {scalars.name(count)}")
        out.end(f"br i1 {scalars.name(given('i64', following) < turns)}, label {top}, label {end}")
        out.begin(end)
        arrivals = f"[{scalars.name(done)}, {abandoned}], [{following}, {again}]"
        return given("i64", out.let(f"phi i64 {arrivals}"))

    def _compute(
        self, places: dict[Stream, str], runs: dict[Stream, _Run], mask: Lane
    ) -> tuple[dict[Stream, Lane], list[Lane]]:
        temps: dict[nodes.Temp, Lane] = {}
        results, flags = {}, []

        def lane_of(node: Expr) -> Lane:
            if isinstance(node, nodes.Temp):
                return temps[node]
            assert isinstance(node, nodes.Apply)
            recipe = recipe_for(node.operation)
            assert recipe
            word, flag = recipe(*map(lane_of, node.arguments))
            if flag is not None:
                flags.append(self._vectors.settled(flag))
            return self._vectors.settled(word)

        for step in self._kernel.steps:
            match step:
                case Fetch(temp, stream) if temp not in temps:
                    temps[temp] = self._fetch(stream, places[stream], runs[stream], mask)
                case Compute(temp, Const(word), size):
                    sign = 1 << 8 * size - 1
                    temps[temp] = Lane(
                        _KINDS[size], "constant", value=(word + sign) % (2 * sign) - sign
                    )
                case Compute(temp, value, _):
                    temps[temp] = lane_of(value)
                case Put(stream, temp):
                    results[stream] = temps[temp]
        return results, flags

    def _fetch(self, stream: Stream, place: str, run: _Run, mask: Lane) -> Lane:
        out, vectors, kind = self._out, self._vectors, _KINDS[stream.cell.size]
        if not stream.moves:
            word = out.let(f"load {kind}, ptr {place}, align 1, {STORAGE}")
            return vectors.spread(kind, self._values.reordered(stream.cell, word))
        vector, how = vectors.type_of(kind), "load" if self._is_dense(stream) else "gather"
        passed = f"{self._lanes_at(stream, place, run)}, {vectors.typed(mask)}"
        words = out.let(f"call {vector} @llvm.masked.{how}({passed}, {vector} zeroinitializer)")
        return given(kind, self._values.reordered(stream.cell, words, self._count))

    def _put(
        self, stream: Stream, lane: Lane, place: str, run: _Run, mask: Lane, count: Lane
    ) -> None:
        out, scalars, vectors = self._out, self._scalars, self._vectors
        words = self._values.reordered(stream.cell, vectors.name(lane), self._count)
        words = f"{vectors.type_of(lane.kind)} {words}"
        if not stream.moves:
            last = count - 1 if self._direction > 0 else -count + self._count
            word = out.let(f"extractelement {words}, {scalars.typed(last)}")
            out.do(f"store {lane.kind} {word}, ptr {place}, align 1, {STORAGE}")
            return
        target = self._lanes_at(stream, place, run)
        if not self._is_dense(stream):
            out.do(f"call void @llvm.masked.scatter({words}, {target}, {vectors.typed(mask)})")
            return
        # Some processors are slow to store through a mask, so only a last, short vector has one.
        short, stored = out.name(), out.name()
        out.leave_if(scalars.name(count < self._count), short, rarely=False)
        out.do(f"store {words}, {target.replace(' align 1', '')}, align 1, {STORAGE}")
        out.end(f"br label {stored}")
        out.begin(short)
        out.do(f"call void @llvm.masked.store({words}, {target}, {vectors.typed(mask)})")
        out.begin(stored)

    def _add_up(self, sum_: Sum, terms: Lane, first: Lane, count: Lane) -> None:
        """By the operation itself. If that signals, storage and card are as in the loop."""
        out, values, scalars, cell = self._out, self._values, self._scalars, sum_.total.cell
        kept, top, end, following = out.name(), out.name(), out.name(), out.name()
        out.prologue.append(f"{kept} = alloca {self._vectors.type_of(terms.kind)}")
        out.do(f"store {self._vectors.typed(terms)}, ptr {kept}")
        before, first = out.block, scalars.settled(first)
        out.begin(top)
        turn = given("i64", out.let(f"phi i64 [0, {before}], [{following}, {top}.again]"))
        lane = turn if self._direction > 0 else -turn + (self._count - 1)
        place = out.let(f"getelementptr {terms.kind}, ptr {kept}, {scalars.typed(lane)}")
        term = given(terms.kind, out.let(f"load {terms.kind}, ptr {place}"))
        values.temps[TERM.number] = scalars.name(term if cell.size == 8 else term.to("i64"))
        counter = self._kernel.counter
        values.store(counter.cell, counter.address, scalars.name(first + turn * self._kernel.step))
        values.card_stored = None
        values.store(cell, sum_.total.address, values.word(sum_.following))
        out.begin(f"{top}.again")
        out.do(f"{following} = add i64 {scalars.name(turn)}, 1")
        out.end(f"br i1 {scalars.name(given('i64', following) < count)}, label {top}, label {end}")
        out.begin(end)

    def _lanes_at(self, stream: Stream, place: str, run: _Run) -> str:
        """A pointer to the lanes if they lie side by side, and otherwise a vector of pointers."""
        out, vectors, cell = self._out, self._vectors, stream.cell
        if self._is_dense(stream):
            back = min(self._direction, 0) * (self._count - 1) * cell.size
            return f"ptr align 1 {out.let(f'getelementptr i8, ptr {place}, i64 {back}')}"
        stride = run.stride * (-cell.unit if out.mirrored else cell.unit)
        offsets = vectors.spread("i64", self._scalars.name(stride)) * self._turn_numbers("i64")
        pointers = out.let(f"getelementptr i8, ptr {place}, {vectors.typed(offsets)}")
        return f"{vectors.type_of('ptr')} align 1 {pointers}"

    def _turn_numbers(self, kind: Kind) -> Lane:
        numbers = range(self._count)[:: self._direction]
        return given(kind, f"<{', '.join(f'{kind} {number}' for number in numbers)}>")

    def _direction_of(self, stream: Stream) -> int:
        """1 or -1 if the stream goes up or down the host's memory cell by cell, otherwise 0."""
        cell, stride = stream.cell, stream.stride
        if not (isinstance(stride, Const) and abs(stride.value) * cell.unit == cell.size):
            return 0
        return 1 if (stride.value < 0) == self._out.mirrored else -1

    def _is_dense(self, stream: Stream) -> bool:
        return self._direction_of(stream) == self._direction


def _surely_apart(a: Stream, b: Stream) -> bool:
    first, second = known_address(a.address), known_address(b.address)
    if a.moves or b.moves or not (first and second):
        return False
    gap = second[1] * b.cell.unit - first[1] * a.cell.unit
    return gap >= a.cell.size or -gap >= b.cell.size
