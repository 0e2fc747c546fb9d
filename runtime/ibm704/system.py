"""The executive, Michigan's or CTSS, and its input-output library, as services."""

from collections import deque
from collections.abc import Callable
from functools import partial, wraps
from itertools import islice, takewhile
from typing import Concatenate, NamedTuple, ParamSpec

from runtime import conditions
from runtime.cards import Card
from runtime.devices import Devices
from runtime.faults import Fault, Finished
from runtime.ibm704.characters import decode
from runtime.ibm704.conditions import CHANGED_CONSTANT, LIST_EMPTY, LIST_FULL, NO_DIMENSION_VECTOR
from runtime.ibm704.console import Console, EndOfData, Typewriter
from runtime.ibm704.conventions import Conventions
from runtime.ibm704.data_cards import DataReader
from runtime.ibm704.formats import LINE_WIDTH
from runtime.ibm704.names import Name, addresses
from runtime.ibm704.plot import TALLEST_IMAGE, Axis, Plot
from runtime.ibm704.reals import CONVERTERS
from runtime.ibm704.results import Results
from runtime.ibm704.slip import Slip
from runtime.ibm704.stored_formats import StoredFormats, characters_at
from runtime.ibm704.tapes import CAPACITY, EndOfFile, Tape, TapeRack
from runtime.ibm704.transfers import (
    CARD_WIDTH,
    BinaryInput,
    BinaryOutput,
    FormattedInput,
    FormattedOutput,
    Transfer,
    out_of_step,
)
from runtime.ibm704.words import ALL_BITS, MAGNITUDE, WORD, signed
from runtime.memory import Memory
from runtime.system import Settings, System
from runtime.tape import EndOfTape

OUTPUT_TAPE, INPUT_TAPE = 6, 7
INPUT_ERROR, OUTPUT_ERROR = 1, 101
"""The manual's numbers for a bad format. It gives no others, so they are used for all."""
DEEPEST_TRANSFER = 16
"""A function called from a list may have input and output of its own, to this depth."""

_NOTES = {
    conditions.DIVIDE_CHECK: "division by zero; the run goes on, as it did on the machine",
    CHANGED_CONSTANT: (
        "a constant here has another value, as it had on the machine: it was an argument, "
        "and the function stored into its dummy"
    ),
}
_COMPLAINTS = {
    conditions.OVERFLOW: "floating point overflow",
    conditions.NEGATIVE_ROOT: "square root of a negative number, {}",
    conditions.LOGARITHM_DOMAIN: "logarithm of {}, which is not positive",
    conditions.EXPONENTIAL_RANGE: "the exponential of {} is too large for the machine",
    conditions.NEGATIVE_BASE: "a negative number, {}, is raised to a power that is not whole",
    conditions.ARC_DOMAIN: "arc sine or arc cosine of {}, which is not from -1 to 1",
    LIST_EMPTY: "RESTORE finds the list empty",
    NO_DIMENSION_VECTOR: "the array given for this dummy has no dimension vector",
}

_Arguments = ParamSpec("_Arguments")


class _Catcher(NamedTuple):
    """A label, and the addresses that are to have the tape's and the error's number. 0 is none."""

    label: int = 0
    tape: int = 0
    number: int = 0


def _catchable(
    service: Callable[Concatenate["Executive", _Arguments], None],
) -> Callable[Concatenate["Executive", _Arguments], int]:
    """Makes a service give 0, or else the label that the program set for what went wrong."""

    @wraps(service)
    def guarded(system: "Executive", /, *words: _Arguments.args, **none: _Arguments.kwargs) -> int:
        try:
            service(system, *words, **none)
        except Fault as fault:
            return system.catch(fault)
        return 0

    return guarded


class Executive(System, Slip):
    """The settings are `arithmetic`, `conventions`, `comments`, `names` and `compilations`.

    Each compilation has its `top` address, and its `variables` and `format_variables` as indexes
    into the names. Arguments that are addresses or indexes are plain integers; the rest are words.
    """

    radix = 8

    def __init__(self, memory: Memory, devices: Devices, settings: Settings) -> None:
        super().__init__(memory, devices, settings)
        self._storage = memory.view(WORD)
        self._conventions = conventions = Conventions(**settings["conventions"])
        self._converter = CONVERTERS[settings["arithmetic"]]._replace(conventions=conventions)
        self._console = (Typewriter if conventions.is_typewriter else Console)(devices)
        self._names = [Name(*each) for each in settings["names"]]
        format_variables = [
            (each["top"], [self._names[index] for index in each["format_variables"]])
            for each in settings["compilations"]
        ]
        self._formats = StoredFormats(memory, self._converter, format_variables)
        self._tapes = TapeRack(devices, on_disk=conventions.tapes_are_files)
        self._plot = Plot(self._storage)
        self._transfers: deque[Transfer] = deque(maxlen=DEEPEST_TRANSFER)
        self._catchers = dict.fromkeys((EndOfFile, EndOfTape, Fault), _Catcher())
        self._tape, self._writing = INPUT_TAPE, False
        self._noted: set[str] = set()

    def condition(self, code: int, operand: int) -> None:
        if code in _NOTES:
            self._note_once(_NOTES[code])
        elif code == LIST_FULL:
            full = f"SAVE finds the list at its limit of {operand} words"
            raise Fault(full if operand else "SAVE comes before any SET LIST TO")
        elif code != conditions.UNDERFLOW:
            raise Fault(_COMPLAINTS[code].format(self.show("real", operand)))

    def show(self, kind: str, word: int) -> str:
        if kind == "real":
            return self._converter.show(word)
        if kind == "logical":
            return "1B" if word & MAGNITUDE else "0B"
        return str(signed(word)) if kind == "integer" else f"{word & ALL_BITS:012o}K"

    def close(self) -> None:
        self._tapes.close()

    def catch(self, fault: Fault) -> int:
        """The label at which the program wants to go on after a fault of input or output."""
        catcher = next(each for kind, each in self._catchers.items() if isinstance(fault, kind))
        if catcher.label:
            self._transfers.clear()
            if catcher.tape:
                self._storage[catcher.tape] = self._tape
            if catcher.number:
                self._storage[catcher.number] = OUTPUT_ERROR if self._writing else INPUT_ERROR
            return catcher.label
        if isinstance(fault, EndOfData):
            self._console.end_data()
            raise Finished
        raise fault

    def at_end_of_file(self, label: int, tape: int = 0) -> None:
        self._catchers[EndOfFile] = _Catcher(label, tape)

    def at_end_of_tape(self, label: int, tape: int = 0) -> None:
        self._catchers[EndOfTape] = _Catcher(label, tape)

    def at_error(self, label: int, number: int = 0, tape: int = 0) -> None:
        self._catchers[Fault] = _Catcher(label, tape, number)

    def pause(self, number: int) -> None:
        self.devices.operator(f"PAUSE NO. {number:o}")

    def exit(self) -> None:
        raise Finished

    def error_exit(self) -> None:
        raise Fault("the program called ERROR.")

    def missing_routine(self, name: int) -> None:
        routine = decode(name).rstrip()
        raise Fault(f"{routine}. is called, but is neither in the deck nor in the library")

    def end_of_function(self) -> None:
        self.devices.operator(
            "reaching END OF FUNCTION ends the job; FUNCTION RETURN would go back to the caller"
        )

    def uncaught_error_return(self) -> None:
        raise Fault("ERROR RETURN, but the call gave no label to return to")

    # Statements with a list: one service to begin, one for each item, and `end_list`.

    @_catchable
    def print_format(self, format_: int) -> None:
        self._begin_printing(format_, self._console.print)

    @_catchable
    def print_on_line_format(self, format_: int) -> None:
        self._begin_printing(format_, self._console.print_on_line)

    @_catchable
    def punch_format(self, format_: int) -> None:
        self._begin_output(format_, self._console.punch, CARD_WIDTH)

    @_catchable
    def read_format(self, format_: int) -> None:
        self._begin_input(format_, self._console.read, self._console.width)

    @_catchable
    def look_at_format(self, format_: int) -> None:
        self._begin_input(format_, self._console.peek, self._console.width)

    @_catchable
    def write_bcd_tape(self, tape: int, format_: int) -> None:
        if self._is_standard(tape, OUTPUT_TAPE):
            self._begin_printing(format_, self._console.print)
        else:
            self._begin_output(
                format_, self._select(tape, writing=True).write_text, LINE_WIDTH, tape
            )

    @_catchable
    def read_bcd_tape(self, tape: int, format_: int) -> None:
        if self._is_standard(tape, INPUT_TAPE):
            self._begin_input(format_, self._console.read, self._console.width)
        else:
            self._begin_input(
                format_, self._select(tape, writing=False).read_text, LINE_WIDTH, tape
            )

    @_catchable
    def write_binary_tape(self, tape: int) -> None:
        self._transfers.append(BinaryOutput(self._select(tape, writing=True).write_words, CAPACITY))

    @_catchable
    def read_binary_tape(self, tape: int) -> None:
        self._transfers.append(BinaryInput(self._select(tape, writing=False).read_words))

    @_catchable
    def put(self, word: int) -> None:
        self._current().put(word)

    @_catchable
    def put_block(self, first: int, last: int) -> None:
        put = self._current().put
        for address in addresses(first, last):
            put(self._storage[address])

    @_catchable
    def get(self, address: int) -> None:
        self._storage[address] = self._current().get()

    @_catchable
    def get_block(self, first: int, last: int) -> None:
        get = self._current().get
        for address in addresses(first, last):
            self._storage[address] = get()

    @_catchable
    def end_list(self) -> None:
        self._current().finish()
        self._transfers.pop()

    # Simplified input and output.

    def print_comment(self, index: int) -> None:
        self._console.print(self.settings["comments"][index])

    def prntp(self, address: int, *_: int) -> None:
        """Types the text of a vector, up to a word of all ones."""
        words = (self._storage[address - n] & ALL_BITS for n in range(LINE_WIDTH // 6))
        self._console.print_on_line("".join(map(decode, takewhile(ALL_BITS.__ne__, words))))

    @_catchable
    def read_data(self, compilation: int) -> None:
        self._read_data(compilation, self._console.read)

    @_catchable
    def read_and_print_data(self, compilation: int) -> None:
        self._read_data(compilation, self._console.read_and_print)

    def print_results(self, style: int) -> None:
        self._transfers.append(Results(style, self._storage, self._converter, self._console.print))

    def result_value(self, mode: int, word: int) -> None:
        self._results().value(mode, word)

    def result_variable(self, name: int, address: int) -> None:
        self._results().variable(self._names[name], address)

    def result_block(self, name: int, first: int, last: int) -> None:
        self._results().block(self._names[name], first, last)

    # Moving tapes.

    def rewind_tape(self, tape: int) -> None:
        self._tapes[signed(tape)].rewind()

    def end_of_file_tape(self, tape: int) -> None:
        self._tapes[signed(tape)].end_file()

    def backspace_record(self, tape: int) -> int:
        return int(self._tapes[signed(tape)].backspace_record())

    def backspace_file(self, tape: int) -> int:
        return int(self._tapes[signed(tape)].backspace_file())

    # The plotting routines. Like any function, they are given their arguments' addresses.

    def plot1(self, scales: int, *grid: int) -> None:
        y_bands, lines, x_bands, columns = (signed(self._storage[each]) for each in grid)
        y, x = Axis(y_bands, lines), Axis(x_bands, columns)
        if self._storage[scales] & MAGNITUDE:
            given = [signed(self._storage[scales - index]) for index in range(1, 5)]
            y = y._replace(power=given[0], decimals=given[1])
            x = x._replace(power=given[2], decimals=given[3])
        self._plot.rule(y, x)

    def plot2(self, image: int, *limits: int) -> None:
        self._plot.clear(image, *map(self._real_at, limits))

    def plot3(self, character: int, x: int, y: int, count: int) -> None:
        mark = decode(self._storage[character])[0]
        for index in range(signed(self._storage[count])):
            self._plot.mark(mark, self._real_at(x - index), self._real_at(y - index))

    def plot4(self, length: int, label: int) -> None:
        count = min(self._storage[length] & MAGNITUDE, TALLEST_IMAGE)
        for record in self._plot.records(islice(characters_at(self._storage, label), count)):
            self._console.print(record)

    def _note_once(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            self.devices.operator(text)

    def _real_at(self, address: int) -> float:
        return self._converter.value(self._storage[address])

    def _is_standard(self, tape: int, number: int) -> bool:
        is_file = number in self.devices.units or self._conventions.tapes_are_files
        return tape == number and not is_file

    def _select(self, tape: int, *, writing: bool) -> Tape:
        self._tape, self._writing = tape, writing
        return self._tapes[signed(tape)]

    def _begin_printing(self, format_: int, write: Callable[[str], None]) -> None:
        self._begin_output(format_, write, LINE_WIDTH, mind_number=self._console.mind_number)

    def _begin_output(
        self,
        format_: int,
        write: Callable[[str], None],
        width: int,
        tape: int = OUTPUT_TAPE,
        mind_number: Callable[[str], None] | None = None,
    ) -> None:
        self._tape, self._writing = tape, True
        terms = self._formats.terms(format_)
        self._transfers.append(FormattedOutput(terms, self._converter, write, width, mind_number))

    def _begin_input(
        self, format_: int, read: Callable[[], Card], width: int, tape: int = INPUT_TAPE
    ) -> None:
        self._tape, self._writing = tape, False
        terms, patch = self._formats.terms(format_), partial(self._formats.patch, format_)
        self._transfers.append(
            FormattedInput(terms, self._converter, read, width, patch, self.devices.doubt)
        )

    def _current(self) -> Transfer:
        if not self._transfers:
            raise out_of_step()
        return self._transfers[-1]

    def _results(self) -> Results:
        results = self._current()
        if not isinstance(results, Results):
            raise out_of_step()
        return results

    def _read_data(self, compilation: int, read: Callable[[], Card]) -> None:
        self._tape, self._writing = INPUT_TAPE, False
        indexes = self.settings["compilations"][compilation]["variables"]
        names = {self._names[index].text: self._names[index] for index in indexes}
        DataReader(self._storage, names, self._converter, read).read()
