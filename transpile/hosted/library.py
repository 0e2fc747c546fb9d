"""The functions that a plain program's text calls by name."""

from collections.abc import Callable
from typing import Any

from runtime.faults import Finished
from runtime.heap import TALLY, granules_for
from runtime.job import stray_transfer
from runtime.memory import Cell
from runtime.numbers import Function, Operation
from transpile.hosted.complex_numbers import Pair
from transpile.hosted.numbers import Real, Scalar, Word
from transpile.hosted.places import Elements, Place, Shape, address_of, whole_number
from transpile.hosted.sets import Members
from transpile.hosted.storage import Int, Known, Storage

_TOP = Cell("stack_top", 8, signed=True)


def word_of(value: Any, integer: Scalar) -> Int:
    """What a service or an operation is given for a value: its word, or its address."""
    if isinstance(value, Elements | Place):
        return address_of(value)
    return value.word if isinstance(value, Word) else integer.to_word(value)


def text_words(storage: Storage, text: str, cell: Cell) -> tuple[int, ...]:
    """Filled with blanks to a whole cell."""
    machine = storage.machine
    padded = text + " " * (-len(text) % machine.characters_in(cell))
    return machine.words_of(machine.encode(padded), cell)


class MachineFunction(Known):
    """A function of the machine's library, for whichever type its first argument has."""

    def __init__(self, integer: Scalar, function: Function) -> None:
        super().__init__(integer.storage)
        self._integer, self._function = integer, function

    def __call__(self, *arguments: Any) -> Any:
        if isinstance(first := arguments[0], Pair):
            return first.kind.function(self._function, first)
        kind = next((each.kind for each in arguments if isinstance(each, Word)), None)
        if not isinstance(kind, Real):
            operation = self.storage.machine.integers.functions[self._function]
            if not self.storage.machine.integers.signed:
                return self.storage.steps.apply(operation, *arguments)
            words = map(self._integer.to_word, arguments)
            return self._integer.from_word(self.storage.steps.apply(operation, *words))
        result = kind.function(self._function, *arguments)
        return result.word if self._function is Function.ROUND else result


class MachineOperation(Known):
    """An operation on words for which Python has no operator. It gives an integer."""

    def __init__(self, integer: Scalar, find: Callable[[], Operation]) -> None:
        super().__init__(integer.storage)
        self._integer, self._find = integer, find

    def __call__(self, *arguments: Any) -> Any:
        words = (word_of(each, self._integer) for each in arguments)
        return self._integer.from_word(self.storage.steps.apply(self._find(), *words))


class Library(Known):
    def __init__(self, integer: Scalar, stack: range) -> None:
        """The stack's first cell holds the address of its top."""
        super().__init__(integer.storage)
        self._integer = integer
        self._stack = stack
        self._top = _TOP._replace(unit=self.storage.unit)
        self.service: Callable[..., Int]

    # Numbers.

    def idiv(self, a: Any, b: Any) -> Any:
        if isinstance(a, Word):
            return a / b
        return self.storage.steps.apply(self.storage.machine.integers.divide, a, b)

    def dim(self, a: Any, b: Any) -> Any:
        """The excess of a over b. They are subtracted only if there is one."""
        if not isinstance(a, Word):
            return self._integer(self.storage.steps.choose(a > b, a - b, 0))
        return self._either(a > b, a, a.kind(0)) - self._either(a > b, b, a.kind(0))

    def larger(self, a: Any, b: Any) -> Any:
        return self._either(b > a, b, a)

    def smaller(self, a: Any, b: Any) -> Any:
        return self._either(b < a, b, a)

    def magnitude(self, a: Any) -> Any:
        return abs(a) if isinstance(a, Word | Pair) else self.storage.steps.choose(a < 0, -a, a)

    def whole(self, value: Any) -> Int:
        return whole_number(value) + 0

    def word(self, value: Any) -> Int:
        return word_of(value, self._integer)

    def address(self, place: Elements | Place) -> Any:
        return self._integer.from_word(address_of(place))

    def characters(self, text: str) -> Any:
        return self._integer.from_word(text_words(self.storage, text, self._integer.cell)[0])

    def members(self, *members: Any) -> Members:
        return Members.of(self.storage, *members)

    def _either(self, condition: Int, then: Any, otherwise: Any) -> Any:
        kind = next((each.kind for each in (then, otherwise) if isinstance(each, Word)), None)
        choose = self.storage.steps.choose
        if kind is None:
            return choose(condition, then, otherwise)
        return Word(kind, choose(condition, kind.to_word(then), kind.to_word(otherwise)))

    # Arrays.

    def flat(self, array: Elements) -> Elements:
        vector = array.view(array.element)
        vector.count = array.count
        return vector

    def shaped(self, array: Elements, *extents: Any) -> Elements:
        """The same storage with these extents, and one more that is open."""
        shaped = self.flat(array)
        for extent in extents:
            shaped.strides = (*shaped.strides, shaped.strides[-1] * whole_number(extent))
        return shaped

    def block(self, array: Elements, first: Any, last: Any) -> tuple[Elements, Elements]:
        return array.at[first], array.at[last]

    def assign(self, target: Elements | Place, value: Any) -> None:
        target[:] = value

    # The stack and the heap.

    def push(self, frame: Shape) -> Any:
        return frame.load(self.reserve(frame.size))

    def pop(self, frame: Place) -> None:
        self.release(address_of(frame))

    def reserve(self, size: int) -> Int:
        """The first of so many addresses on the stack."""
        steps, base = self.storage.steps, self._stack.start + 2 * _TOP.size
        used = steps.load(self._top, self._stack.start)
        top = used + (size + 7 & -8)
        steps.fail_if(base + top > self._stack.stop - 2 * _TOP.size, "the stack is full")
        steps.store(self._top, self._stack.start, top)
        return base + used

    def release(self, address: Int) -> None:
        used = address - self._stack.start - 2 * _TOP.size
        self.storage.steps.store(self._top, self._stack.start, used)

    def new(self, shape: Shape) -> Int:
        return self.storage.steps.host(self.allocate, [granules_for(shape.size)], 0)

    def dispose(self, pointer: Int) -> None:
        self.storage.steps.host(self.free, [pointer])

    def allocate(self, length: int) -> int:
        """Keeps the account that `runtime.heap` explains, and so gives the pointers of `run`."""
        plan, tally = self.storage.heap, self.storage.memory.view(TALLY)
        assert plan
        head = plan.freed + length * TALLY.size
        if pointer := tally[head]:
            tally[head] = -tally[self._block(pointer)]
        else:
            fits = tally[plan.top] + length * plan.step <= tally[plan.limit]
            pointer = tally[plan.top] if fits else self.service("find_room", length)
            tally[head], tally[plan.top] = 0, pointer + length * plan.step
        tally[self._block(pointer)] = length
        return pointer

    def free(self, pointer: int) -> None:
        plan, tally = self.storage.heap, self.storage.memory.view(TALLY)
        assert plan
        if pointer in range(plan.first, plan.end, plan.step) and tally[self._block(pointer)] > 0:
            head = plan.freed + tally[self._block(pointer)] * TALLY.size
            tally[self._block(pointer)], tally[head] = -tally[head], pointer

    def _block(self, pointer: int) -> int:
        plan = self.storage.heap
        assert plan
        return plan.blocks + (pointer - plan.first) // plan.step * TALLY.size

    # Ending.

    def stop(self) -> None:
        self.storage.steps.host(self.finish, [])

    def finish(self) -> None:
        raise Finished

    def no_such_label(self) -> None:
        self.storage.steps.fail_if(True, stray_transfer().message)
