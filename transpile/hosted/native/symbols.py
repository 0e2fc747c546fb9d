"""Symbols that stand for integers, and the `Steps` that write LLVM's instructions for them."""

from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from runtime.faults import Fault
from runtime.memory import Cell
from runtime.numbers import Operation
from transpile.hosted.forms import put_together, take_apart
from transpile.hosted.storage import OUTSIDE, STRAY, Int, Storage

BYTE, WORD = ir.IntType(8), ir.IntType(64)
HOST, SITE, LINE, COUNTDOWN, STACK_LIMIT, FIRST_WORD = range(6)
REGISTERS = 4096
"""Those from `FIRST_WORD` on carry the integers of a call of the host, there and back."""


def _binary(write: Callable[..., Any], truth: bool | None = False) -> tuple[Any, Any]:
    """An operator and its reflection. A `truth` of None means that it keeps truth values so."""

    def forward(a: "Symbol | int", b: Any) -> Any:
        if not isinstance(a, Symbol | int) or not isinstance(b, Symbol | int):
            return NotImplemented
        builder = (a if isinstance(a, Symbol) else b).builder  # type: ignore[union-attr]
        is_truth = _is_truth(a) and _is_truth(b) if truth is None else truth
        if builder is None:
            return Symbol(None, None, is_truth)
        value = write(builder, word(a), word(b))
        return Symbol(builder, builder.zext(value, WORD) if truth else value, is_truth)

    return forward, lambda b, a: forward(a, b)


def _relation(name: str) -> Any:
    return _binary(lambda builder, a, b: builder.icmp_signed(name, a, b), truth=True)[0]


class Symbol:
    """While only types are sought there is no builder, and no value."""

    def __init__(self, builder: Any, value: Any, is_truth: bool = False) -> None:
        self.builder, self.value, self.is_truth = builder, value, is_truth

    __add__, __radd__ = _binary(ir.IRBuilder.add)
    __sub__, __rsub__ = _binary(ir.IRBuilder.sub)
    __mul__, __rmul__ = _binary(ir.IRBuilder.mul)
    __and__, __rand__ = _binary(ir.IRBuilder.and_, None)
    __or__, __ror__ = _binary(ir.IRBuilder.or_, None)
    __xor__, __rxor__ = _binary(ir.IRBuilder.xor, None)
    __rshift__, __rrshift__ = _binary(ir.IRBuilder.ashr)
    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(_relation, "< <= > >= == !=".split())  # noqa: SIM905

    def __neg__(self) -> Any:
        return 0 - self

    def __invert__(self) -> Any:
        return self ^ -1

    def __bool__(self) -> bool:
        raise TypeError("a symbol's value is not known while compiling")


def _is_truth(value: Int) -> bool:
    return value.is_truth if isinstance(value, Symbol) else isinstance(value, bool)


def word(value: Int) -> Any:
    return value.value if isinstance(value, Symbol) else WORD(int(value))


class Typing:
    """The steps as they are taken to learn the form of a result."""

    def __init__(self, storage: Storage) -> None:
        self.storage = storage

    def _unknown(self, *_: Any) -> Symbol:
        return Symbol(None, None)

    apply = choose = load = _unknown

    def _nothing(self, *_: Any) -> None:
        """It has no result."""

    fail_if = guard = store = copy = at = turn = enter = start = _nothing

    def host(self, method: Callable[..., Any], arguments: Sequence[Any], like: Any = None) -> Any:
        return put_together(self.storage, take_apart(like)[0], iter(self._unknown, None))


class Writing:
    """`prefix` begins the names by which the program's storage, holes and registers are linked."""

    def __init__(
        self,
        storage: Storage,
        prefix: str,
        context: Any,
        builder: Any,
        call: Callable[[Any, Any, Operation, Sequence[Any]], Any],
    ) -> None:
        self.storage, self._prefix = storage, prefix
        self._context, self._builder, self._call = context, builder, call

    def apply(self, operation: Operation, *words: Int) -> Symbol:
        return self._symbol(
            self._call(self._context, self._builder, operation, [*map(word, words)])
        )

    def choose(self, condition: Int, then: Int, otherwise: Int) -> Int:
        if not isinstance(condition, Symbol):
            return then if condition else otherwise
        return self._symbol(
            self._builder.select(self._holds(condition), word(then), word(otherwise))
        )

    def fail_if(self, condition: Int, message: str) -> None:
        builder = self._builder
        blocks = vars(builder.function).setdefault("faults", {})
        if message not in blocks:
            blocks[message] = builder.append_basic_block("fault")
            with builder.goto_block(blocks[message]):
                self._context.call_conv.return_user_exc(builder, Fault, (message,))
        usual = builder.append_basic_block()
        builder.cbranch(self._holds(condition), blocks[message], usual).set_weights([1, 2000])
        builder.position_at_end(usual)

    def guard(self, address: Int) -> None:
        self._within(address, 1)
        hole = self._builder.load(self._pointer("holes", word(address), BYTE))
        hole.set_metadata("invariant.load", self._builder.module.add_metadata([]))
        self.fail_if(self._symbol(self._builder.zext(hole, WORD)), STRAY)

    def load(self, cell: Cell, address: Int) -> Symbol:
        builder, kind = self._builder, ir.IntType(8 * cell.size)
        value = self._turned(cell, builder.load(self._cell(address, kind), align=1))
        return self._symbol((builder.sext if cell.signed else builder.zext)(value, WORD))

    def store(self, cell: Cell, address: Int, value: Int) -> None:
        builder, kind = self._builder, ir.IntType(8 * cell.size)
        stored = self._turned(cell, builder.trunc(word(value), kind))
        builder.store(stored, self._cell(address, kind), align=1)

    def copy(self, target: Int, source: Int, size: Int) -> None:
        for address in (target, source):
            self._within(address, 0)
            self._within(address + size, 0)
        ends = (self._cell(address, BYTE) for address in (target, source))
        cgutils.raw_memmove(self._builder, *ends, word(size), self.storage.unit)

    def host(self, method: Callable[..., Any], arguments: Sequence[Any], like: Any = None) -> Any:
        form, words = take_apart((method, *arguments))
        result, results = take_apart(like)
        call_host(self._context, self._builder, self._prefix, repr(form), [*map(word, words)])
        numbers = range(FIRST_WORD, FIRST_WORD + len(results))
        return put_together(self.storage, result, map(self._register, numbers))

    def at(self, line: Int) -> None:
        self._set(LINE, line)

    def turn(self, look_up: Callable[[], None]) -> None:
        left = self._register(COUNTDOWN) - 1
        self._set(COUNTDOWN, left)
        with self._builder.if_then(self._holds(left < 0), likely=False):
            self.host(look_up, [])

    def start(self, room: Int) -> None:
        self._set(STACK_LIMIT, self._stack_pointer() - room)

    def enter(self, message: str) -> None:
        self.fail_if(self._stack_pointer() < self._register(STACK_LIMIT), message)

    def _stack_pointer(self) -> Symbol:
        return self._symbol(self._builder.ptrtoint(cgutils.alloca_once(self._builder, BYTE), WORD))

    def _within(self, address: Int, size: int) -> None:
        # The last bytes are spare, so that a cell which begins inside storage ends there.
        last = len(self.storage.holes) - 8 - size
        outside = self._builder.icmp_unsigned(">", word(address), WORD(last))
        self.fail_if(self._symbol(self._builder.zext(outside, WORD)), OUTSIDE)

    def _turned(self, cell: Cell, value: Any) -> Any:
        """From the machine's order of bytes to the host's, or back."""
        builder = self._builder
        if cell.order == "pdp":
            half = value.type(16)
            return builder.or_(builder.shl(value, half), builder.lshr(value, half))
        return builder.bswap(value) if cell.order == "big" and cell.size > 1 else value

    def _cell(self, address: Int, kind: Any) -> Any:
        return self._pointer("storage", word(address * self.storage.unit), kind)

    def _pointer(self, name: str, offset: Any, kind: Any) -> Any:
        return _pointer(self._builder, f"{self._prefix}.{name}", offset, kind)

    def _register(self, number: int) -> Symbol:
        return self._symbol(self._builder.load(_register(self._builder, self._prefix, number)))

    def _set(self, number: int, value: Int) -> None:
        self._builder.store(word(value), _register(self._builder, self._prefix, number))

    def _symbol(self, value: Any) -> Symbol:
        return Symbol(self._builder, value)

    def _holds(self, condition: Int) -> Any:
        return self._builder.icmp_signed("!=", word(condition), WORD(0))


def _pointer(builder: Any, name: str, offset: Any, kind: Any) -> Any:
    """Into an array that is linked by name, so that the code can be cached."""
    if name not in builder.module.globals:
        ir.GlobalVariable(builder.module, ir.ArrayType(BYTE, 0), name).linkage = "external"
    address = builder.gep(builder.module.globals[name], [WORD(0), offset])
    return builder.bitcast(address, kind.as_pointer())


def _register(builder: Any, prefix: str, number: int) -> Any:
    return _pointer(builder, f"{prefix}.registers", WORD(8 * number), WORD)


def call_host(context: Any, builder: Any, prefix: str, site: str, words: Sequence[Any]) -> None:
    """`site` is the form of the method and its arguments. If it raises, so does the caller."""
    if len(words) > REGISTERS - FIRST_WORD:
        raise TypeError("a statement has too many items")
    text = builder.ptrtoint(context.insert_const_string(builder.module, site), WORD)
    for number, value in ((SITE, text), *enumerate(words, FIRST_WORD)):
        builder.store(value, _register(builder, prefix, number))
    python = context.get_python_api(builder)
    host = builder.inttoptr(builder.load(_register(builder, prefix, HOST)), python.pyobj)
    answer = python.call_function_objargs(host, [])
    with builder.if_then(cgutils.is_null(builder, answer), likely=False):
        context.call_conv.return_exc(builder)
    python.decref(answer)
