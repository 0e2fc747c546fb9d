"""How the routine being lowered reaches frames, and keeps values while it calls another."""

from collections.abc import Sequence

from ir.builder import Builder, binary
from ir.nodes import Const, Entry, Expr, Load, Symbol
from languages.pascal import checked
from languages.pascal.storage import FRAME, STATIC_LINK, Frame, Slot, Storage
from runtime.cards import Card
from runtime.pdp11.words import LINK, QUAD

_STATIC_LINK = Symbol("static_link", STATIC_LINK)
CURRENT_FRAME = Load(LINK, FRAME)


class Activation:
    def __init__(self, frame: Frame, storage: Storage, builder: Builder) -> None:
        self.frame = frame
        self.storage = storage
        self.builder = builder
        self.largest_extent = frame.size
        """The most that the routine puts on the stack, with the arguments of its calls."""
        self.slots_used: dict[Slot, None] = {}
        self._held = 0
        self._fixed_cells: list[Symbol] = []

    def statement(self, cards: Sequence[Card], *, resumed: bool = False) -> None:
        self.builder.statement(cards, resumed=resumed)
        self._held = 0

    @property
    def extent(self) -> int:
        """How much of the stack is in use above `frame` at this point."""
        return self.frame.size + QUAD.size * self._held if self.frame.stacked else 0

    def hold(self, value: Expr) -> Expr:
        """Evaluate now. The result outlives calls and labels, until the next statement."""
        if isinstance(value, Const | Symbol | Entry):
            return value
        name, scope = f"held_{self._held + 1}", self.frame.routine.name
        if self.frame.stacked:
            address = binary("+", CURRENT_FRAME, Symbol(name, self.extent, scope))
        else:
            if self._held == len(self._fixed_cells):
                self._fixed_cells.append(Symbol(name, self.storage.allocate(QUAD.size), scope))
            address = self._fixed_cells[self._held]
        self._held += 1
        self.largest_extent = max(self.largest_extent, self.extent)
        self.builder.store(QUAD, address, value)
        return Load(QUAD, address)

    def base(self, wanted: Frame) -> Expr:
        """The address of the stacked frame, this routine's or an enclosing one's, now in force."""
        frame: Frame | None = self.frame
        address: Expr = CURRENT_FRAME
        while frame and frame is not wanted:
            address = self.builder.shallow(Load(LINK, static_link(frame, address)))
            frame = frame.outer
        return address

    def within(self, frame: Frame, symbol: Symbol) -> Expr:
        return binary("+", self.base(frame), symbol) if frame.stacked else symbol

    def slot(self, slot: Slot) -> Expr:
        symbol = self.storage.symbol(slot)
        if slot.owner is None:
            return symbol
        self.slots_used[slot] = None
        return self.within(self.storage.frames[slot.owner], symbol)

    def variable(self, variable: checked.Variable) -> Expr:
        address = self.slot(variable)
        return Load(LINK, address) if variable.by_reference else address


def static_link(frame: Frame, base: Expr) -> Expr:
    """Where a frame keeps its static link. `base` is the frame's address if it is stacked."""
    return binary("+", base, _STATIC_LINK) if frame.stacked else frame.symbol("link", STATIC_LINK)
