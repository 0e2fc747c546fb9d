"""IR expressions, loads and stores as LLVM text. Every computed address is checked here."""

from collections.abc import Callable, Hashable, Sequence

from ir import nodes
from ir.nodes import Expr
from runtime import ieee
from runtime.job import CARD
from runtime.memory import Cell
from runtime.numbers import Integers
from transpile.direct.assembly import REGISTERS, STORAGE, Assembly, Method
from transpile.emitter import can_signal
from transpile.native.request import symbol_of

_ARITHMETIC = {
    "+": "add", "-": "sub", "*": "mul", "&": "and", "|": "or", "^": "xor", "<<": "shl", ">>": "ashr"
}  # fmt: skip
_RELATIONS = {"==": "eq", "!=": "ne", "<": "slt", "<=": "sle", ">": "sgt", ">=": "sge"}
_ON_HOST: dict[Callable[..., int], tuple[str, str]] = {
    ieee.fadd: ("fadd", "float"), ieee.dadd: ("fadd", "double"),
    ieee.fsub: ("fsub", "float"), ieee.dsub: ("fsub", "double"),
    ieee.fmul: ("fmul", "float"), ieee.dmul: ("fmul", "double"),
    ieee.fdiv: ("fdiv", "float"), ieee.ddiv: ("fdiv", "double"),
}  # fmt: skip
_REALS = {"float": ("i32", ieee.fdiv(0, 0)), "double": ("i64", ieee.ddiv(0, 0))}
"""The kind of the word, and the one NaN that operations give."""

_Card = tuple[Hashable, int, int]
"""What owns a run of cards, the serial number of its first, and how far on this one is."""


class Values:
    """With `lean`, the text is longer and the work on the usual path is less."""

    def __init__(self, out: Assembly, integers: Integers | None, *, lean: bool) -> None:
        self.out = out
        self.temps: dict[int, str] = {}
        self.operations: dict[Callable[..., int], None] = {}
        self.card: _Card = (None, 0, 0)
        self.card_stored: _Card | None = None
        self.most_arguments = 1
        self.refusal: str | None = None
        """Where an address outside storage leads, if not to a fault."""
        self._integers = integers
        self._lean = lean
        self._refusals: dict[_Card | None, str] = {}

    def word(self, node: Expr) -> str:
        out = self.out
        match node:
            case nodes.Load():
                return self._load(node.cell, node.address)
            case nodes.Const():
                return str(int(node.value))
            case nodes.Binary():
                return self._binary(node)
            case nodes.Apply():
                return self._apply(node)
            case nodes.Within():
                return self.word(node.address)
            case nodes.Temp():
                return self.temps[node.number]
            case nodes.Symbol():
                return out.linked(node, node.value)
            case nodes.Entry():
                return out.linked(node.label, node.value)
            case nodes.Service():
                return self.call_host(Method(node.name), [*map(self.word, node.arguments)])
            case nodes.Choose():
                return self._choose(node)

    def test(self, node: Expr) -> str:
        """Whether it is not zero, as one bit."""
        if isinstance(node, nodes.Binary) and node.operator in _RELATIONS:
            left, right = self.word(node.left), self.word(node.right)
            return self.out.let(f"icmp {_RELATIONS[node.operator]} i64 {left}, {right}")
        return self.out.let(f"icmp ne i64 {self.word(node)}, 0")

    def store(self, cell: Cell, address: Expr, word: str) -> None:
        out, kind = self.out, f"i{8 * cell.size}"
        value = word if cell.size == 8 else out.let(f"trunc i64 {word} to {kind}")
        value = self.reordered(cell, value)
        out.do(f"store {kind} {value}, ptr {self.locate(cell, address)}, align 1, {STORAGE}")

    def copy(self, copy: nodes.Copy) -> None:
        out, run = self.out, Cell("run", copy.size, False)
        offsets = self.word(copy.target), self.word(copy.source)
        target, source = (self._checked(run, offset) for offset in offsets)
        out.declarations["memmove"] = "declare ptr @memmove(ptr, ptr, i64)"
        out.let(f"call ptr @memmove(ptr {target}, ptr {source}, i64 {copy.size})")

    def locate(self, cell: Cell, address: Expr) -> str:
        known = known_address(address)
        if known and 0 <= known[1] <= self.out.last_address(cell):
            return self.out.fixed(known[0], cell, known[1])
        return self._checked(cell, self.word(address))

    def reordered(self, cell: Cell, value: str, lanes: int = 0) -> str:
        """Between a cell's byte order and the host's, which is little-endian."""
        out, kind = self.out, f"<{lanes} x i{8 * cell.size}>" if lanes else f"i{8 * cell.size}"
        if (cell.order == "big") != out.mirrored and cell.size > 1:
            value = out.let(f"call {kind} @llvm.bswap({kind} {value})")
        if cell.order == "pdp":
            half, word = "splat (i32 16)" if lanes else "16", f"{kind} {value}"
            return out.let(f"call {kind} @llvm.fshl({word}, {word}, {kind} {half})")
        return value

    def note_card(self) -> None:
        """Before anything that can fault or print, the job must know which card it comes from."""
        if self.card_stored != self.card:
            out, (owner, first, distance) = self.out, self.card
            serial = out.let(f"add i64 {out.held(owner, first)}, {distance}")
            register = out.let(f"getelementptr i64, ptr %registers, i64 {CARD}")
            out.do(f"store i64 {serial}, ptr {register}, {REGISTERS}")
            self.card_stored = self.card

    def call_host(self, method: Method, words: Sequence[str]) -> str:
        """If the method raises, the function returns with the exception pending."""
        self.note_card()
        return self._serve(method, words)

    def finish(self) -> None:
        """Write the blocks that addresses outside storage lead to."""
        out = self.out
        for card, block in self._refusals.items():
            out.begin(block)
            if card:
                self.card, self.card_stored = card, None
                self.note_card()
            out.end("br label %outside")
        out.begin("%outside")
        self._serve(Method("refuse_address", of_job=True), [])
        out.end("br label %failed")

    def _serve(self, method: Method, words: Sequence[str]) -> str:
        out = self.out
        self.most_arguments = max(self.most_arguments, len(words))
        for index, word in enumerate(words):
            place = out.let(f"getelementptr i64, ptr %words, i64 {index}")
            out.do(f"store i64 {word}, ptr {place}")
        passed = f"ptr {out.linked(method, method)}, ptr %words, i64 {len(words)}"
        out.leave_if(out.let(f"call zeroext i1 @fanfold_serve({passed})"), "%failed")
        return out.let("load i64, ptr %words")

    def _binary(self, node: nodes.Binary) -> str:
        out = self.out
        if node.operator in _RELATIONS:
            return out.let(f"zext i1 {self.test(node)} to i64")
        left, second = self.word(node.left), node.right
        # A symbol on the right is a mask, or an offset in a frame or a record. No edit moves it.
        right = second.value if isinstance(second, nodes.Symbol) else self.word(second)
        return out.let(f"{_ARITHMETIC[node.operator]} i64 {left}, {right}")

    def _apply(self, node: nodes.Apply) -> str:
        out, operation = self.out, node.operation
        if operation in _ON_HOST:
            return self._host_word(node, _ON_HOST[operation][1])
        if self._integers and operation is self._integers.wrap:
            kind = f"i{self._integers.layout.width}"
            low_bits = out.let(f"trunc i64 {self.word(node.arguments[0])} to {kind}")
            return out.let(f"sext {kind} {low_bits} to i64")
        passed = ", ".join([f"i64 {self.word(argument)}" for argument in node.arguments])
        symbol = symbol_of(operation)
        if operation not in self.operations:
            self.operations[operation] = None
            # A condition's handler looks at storage, so that all stores must have been made.
            effects = "read, inaccessiblemem: readwrite" if can_signal(operation) else "none"
            kinds = ", ".join(["i64"] * len(node.arguments))
            out.declarations[symbol] = (
                f'declare i64 @"{symbol}"({kinds}) nounwind memory({effects})'
            )
        if can_signal(operation):
            self.note_card()
        return out.let(f'call i64 @"{symbol}"({passed})')

    def _host_word(self, node: nodes.Apply, real: str) -> str:
        """A NaN stays one through a chain of operations, so only the last needs the usual bits."""
        out, (bits, nan) = self.out, _REALS[real]
        value = self._host_real(node, real)
        word = out.let(f"bitcast {real} {value} to {bits}")
        is_nan = out.let(f"fcmp uno {real} {value}, 0.0")
        word = out.let(f"select i1 {is_nan}, {bits} {nan}, {bits} {word}")
        return word if bits == "i64" else out.let(f"zext i32 {word} to i64")

    def _host_real(self, node: Expr, real: str) -> str:
        out, (bits, _) = self.out, _REALS[real]
        if isinstance(node, nodes.Apply) and _ON_HOST.get(node.operation, ("", ""))[1] == real:
            a, b = (self._host_real(each, real) for each in node.arguments)
            return out.let(f"{_ON_HOST[node.operation][0]} {real} {a}, {b}")
        word = self.word(node)
        word = word if bits == "i64" else out.let(f"trunc i64 {word} to i32")
        return out.let(f"bitcast {bits} {word} to {real}")

    def _choose(self, node: nodes.Choose) -> str:
        out = self.out
        then, otherwise, join = out.name(), out.name(), out.name()
        out.end(f"br i1 {self.test(node.condition)}, label {then}, label {otherwise}")
        before, arrivals = self.card_stored, []
        for block, arm in (then, node.then), (otherwise, node.otherwise):
            out.begin(block)
            arrivals.append(f"[{self.word(arm)}, {out.block}]")
            out.end(f"br label {join}")
            # An arm can only have stored this statement's card.
            self.card_stored = before if before == self.card else None
        out.begin(join)
        return out.let(f"phi i64 {', '.join(arrivals)}")

    def _load(self, cell: Cell, address: Expr) -> str:
        out, kind = self.out, f"i{8 * cell.size}"
        stored = out.let(f"load {kind}, ptr {self.locate(cell, address)}, align 1, {STORAGE}")
        value = self.reordered(cell, stored)
        if cell.size == 8:
            return value
        return out.let(f"{'sext' if cell.signed else 'zext'} {kind} {value} to i64")

    def _checked(self, cell: Cell, address: str) -> str:
        out = self.out
        if not self._lean:
            self.note_card()
        count = out.held(("count", cell.size, cell.unit), max(out.last_address(cell) + 1, 0))
        card = self.card if self._lean else None
        if card not in self._refusals:
            self._refusals[card] = out.name()
        out.leave_if(
            out.let(f"icmp uge i64 {address}, {count}"), self.refusal or self._refusals[card]
        )
        return out.pointer(cell, address)


def known_address(address: Expr) -> tuple[str, int] | None:
    """An address that is the same on every run, and a name for those that it moves with."""
    match address:
        case nodes.Symbol():
            return address.scope and address.scope + "*" * address.is_apart, address.value
        case nodes.Const():
            return "", address.value
        case nodes.Within():
            return known_address(address.address)
        case nodes.Binary("+" | "-" as sign, left, nodes.Const() | nodes.Symbol() as right):
            if known := known_address(left):
                return known[0], known[1] + (right.value if sign == "+" else -right.value)
    return None
