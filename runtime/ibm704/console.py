"""Where a job's lines go and come from: a printer and a card reader, or a typewriter."""

from runtime.cards import Card
from runtime.data_doubts import DataDoubt
from runtime.devices import Devices, Motion
from runtime.ibm704.characters import first_uncodable, fold
from runtime.ibm704.formats import LINE_WIDTH
from runtime.ibm704.tapes import EndOfFile
from runtime.ibm704.transfers import CARD_WIDTH, card_columns

END_OF_DATA = "**** ALL INPUT DATA HAVE BEEN PROCESSED."
TYPED_COLUMNS = 84

_MOTIONS = {
    "": Motion(1),
    " ": Motion(1),
    "0": Motion(2),
    "-": Motion(3),
    "+": Motion(0),
    "9": Motion(1),
    **{str(parts): Motion(parts_of_page=parts) for parts in (1, 2, 4, 6, 8)},
}
_CURLY_QUOTES = str.maketrans("\u2018\u2019\u201c\u201d", "''\"\"")


class EndOfData(EndOfFile):
    pass


class Console:
    """A batch job's: cards in, and lines out whose first character moves the paper."""

    def __init__(self, devices: Devices) -> None:
        self._devices = devices
        self._has_told_of_control = devices.printer.keeps_control

    @property
    def width(self) -> int:
        """The columns that a format may read."""
        return LINE_WIDTH if self._devices.reader.typed else CARD_WIDTH

    def peek(self) -> Card:
        card = self._devices.reader.peek()
        if card is None:
            raise EndOfData(END_OF_DATA)
        return card

    def read(self) -> Card:
        card = self.peek()
        self._devices.reader.read()
        return card

    def read_and_print(self) -> Card:
        card = self.read()
        self.print(" " + card_columns(card).rstrip(" "))
        return card

    def end_data(self) -> None:
        self.print("0" + END_OF_DATA)

    def print(self, record: str) -> None:
        self._devices.printer.print_record(record, *self._carriage(record))

    def print_on_line(self, record: str) -> None:
        motion, text = self._carriage(record)
        if self._devices.printer.keeps_control:
            self._devices.terminal.write(record + "\n")
        else:
            self._devices.terminal.write("\n" * (motion.lines - 1) + text.rstrip(" ") + "\n")

    def punch(self, record: str) -> None:
        self._devices.punch.write(record.rstrip(" ") + "\n")

    def mind_number(self, number: str) -> None:
        """A line is about to be printed that begins with this, the text of a numeric field."""
        if not self._has_told_of_control and number[0] in _MOTIONS:
            self._has_told_of_control = True
            self._devices.operator(
                f"the {number[0]} of {number} is in column 1, so it is taken for carriage control "
                "and not printed; --carriage keep shows it, and so does --dialect ctss"
            )

    def _carriage(self, record: str) -> tuple[Motion, str]:
        """A first character that is no carriage control means the next line, and is printed."""
        motion = _MOTIONS.get(record[:1])
        return (Motion(1), record) if motion is None else (motion, record[1:])


class Typewriter(Console):
    """It types every character of a line, and has no keys but the machine's characters."""

    @property
    def width(self) -> int:
        return LINE_WIDTH

    def peek(self) -> Card:
        card = super().peek()
        text = fold(card.text.expandtabs().translate(_CURLY_QUOTES))
        if len(text.rstrip(" ")) > TYPED_COLUMNS:
            message = f"a typed line had {TYPED_COLUMNS} columns, so the rest may go unread"
            width, mend = len(text) - TYPED_COLUMNS, "go on in a new line"
            self._devices.doubt(DataDoubt(message, card, TYPED_COLUMNS + 1, width, mend))
        text = text[:LINE_WIDTH]
        while (index := first_uncodable(text)) is not None:
            message = f"the typewriter had no {text[index]}, so it is read as a blank"
            self._devices.doubt(DataDoubt(message, card, index + 1))
            text = text.replace(text[index], " ")
        return card._replace(text=text)

    def end_data(self) -> None:
        """Whoever was typing has gone."""

    def mind_number(self, number: str) -> None:
        """Nothing is lost."""

    def _carriage(self, record: str) -> tuple[Motion, str]:
        return Motion(1), record
