"""One run of one program: its storage, its system, where it is, and how long it may go on."""

from array import array
from collections.abc import Callable
from typing import NamedTuple

from runtime.cards import Card
from runtime.devices import Devices
from runtime.faults import Fault, Finished
from runtime.memory import Memory, Preset, outside_storage
from runtime.primitives import condition_handler
from runtime.system import Settings, System

# Indexes into Job.registers, which compiled code reads and writes in place.
CARD, FUEL = 0, 1
# Counted in steps and not in seconds, so that every engine writes the same bytes.
STEPS_BETWEEN_FLUSHES = 1 << 16


class Image(NamedTuple):
    """What is loaded before the first instruction, whichever engine runs it."""

    system: type[System]
    settings: Settings
    storage_size: int
    presets: tuple[Preset, ...]
    cards: tuple[Card, ...]
    """The whole deck, in the order of the cards' serial numbers."""


def stray_transfer() -> Fault:
    return Fault("transfer through a label, function name or return point that was never set")


class Job:
    def __init__(
        self,
        image: Image,
        devices: Devices,
        *,
        max_steps: int | None = None,
        memory: Memory | None = None,
    ) -> None:
        self.image = image
        self.memory = memory or Memory(image.storage_size)
        self.memory.load(image.presets)
        self.system = image.system(self.memory, devices, image.settings)
        self.registers = array("q", [0, 0])
        self.steps_between_polls = 1000
        self.on_poll: Callable[[int], None] | None = None
        """Lets an engine look up from its work; it is given the label about to be executed."""
        self._max_steps = max_steps
        self._steps_granted = 0
        self._fatal: tuple[BaseException, int, bytes] | None = None
        """What a condition raised, with the card and the storage at that moment."""

    @property
    def card(self) -> Card | None:
        """The first card of the statement being executed."""
        serial = self.registers[CARD]
        return self.image.cards[serial - 1] if serial else None

    def service(self, name: str) -> Callable[..., int]:
        """A method of the system. It gets a truth value as 0 or 1, as from compiled code."""
        method: Callable[..., int] = getattr(self.system, name)
        return lambda *arguments: method(*map(int, arguments))

    def at(self, serial: int) -> None:
        self.registers[CARD] = serial

    def step(self, label: int, serial: int) -> None:
        """Count one step: a turn of a loop, a call or a return."""
        self.registers[FUEL] -= 1
        if self.registers[FUEL] < 0:
            self.refuel(label, serial)

    def refuel(self, label: int, serial: int) -> None:
        self.registers[CARD] = serial
        self.registers[FUEL] = 0
        if self.on_poll:
            self.on_poll(label)
        since = self._steps_granted % STEPS_BETWEEN_FLUSHES
        if not since:
            for outlet in self.system.devices.outlets:
                outlet.flush_while_running()
        grant = min(self.steps_between_polls, STEPS_BETWEEN_FLUSHES - since)
        if self._max_steps is not None:
            grant = min(grant, self._max_steps - self._steps_granted)
            if grant <= 0:
                raise Fault(f"stopped at the limit of {self._max_steps} steps (--max-steps)")
        self._steps_granted += grant
        self.registers[FUEL] = grant - 1

    def poll_soon(self) -> None:
        """Hand back steps that were granted while polls were further apart than they are now."""
        surplus = max(self.registers[FUEL] - self.steps_between_polls, 0)
        self.registers[FUEL] -= surplus
        self._steps_granted -= surplus

    @staticmethod
    def entry(number: int) -> int:
        """Where a computed jump leads. Labels without an entry are negative, and out of reach."""
        return max(number, 0)

    def refuse_address(self) -> None:
        raise outside_storage()

    def halt(self) -> None:
        raise Finished

    def run(self, engine: Callable[["Job"], None]) -> None:
        """Let an engine run the program to its end. Raises `Fault` if it fails."""
        token = condition_handler.set(self._condition)
        try:
            engine(self)
        except BaseException as ending:
            if self._fatal and self._fatal[0] is ending:
                _, self.registers[CARD], self.memory.storage[:] = self._fatal
            if not isinstance(ending, Finished):
                raise
        finally:
            self._fatal = None
            try:
                self.system.close()
            finally:
                condition_handler.reset(token)
                self.system.devices.flush()

    def _condition(self, code: int, operand: int) -> None:
        try:
            self.system.condition(code, operand)
        except BaseException as ending:
            # Compiled code runs on, unseen, from a fatal condition to its next call of the host.
            self._fatal = ending, self.registers[CARD], bytes(self.memory.storage)
            raise
