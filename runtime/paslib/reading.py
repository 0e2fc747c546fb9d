"""A text file being read. A line is fetched only when its first character is wanted."""

import re

from runtime.cards import Card
from runtime.devices import CardReader
from runtime.faults import Fault
from runtime.paslib.implementation import Wording

BLANKS = re.compile(r"[\0- ]*")
BLANKS_AND_COMMAS = re.compile(r"[\0- ,]*")
_WORD = re.compile(r"[^\0- ,]*")
INTEGER = re.compile(r"(?P<sign>[+-]?) *(?P<number>[0-9]+)?")
REAL = re.compile(r"(?P<sign>[+-]?) *(?P<number>(?:[0-9]+\.?|\.[0-9])[0-9]*(?:[Ee][+-]?[0-9]+)?)?")


class TextReader:
    def __init__(
        self,
        lines: CardReader,
        name: str,
        wording: Wording,
        *,
        on_disk: bool = False,
        unended_line: int = 0,
    ) -> None:
        """`unended_line` is the number of the last line, if the file stops without ending it."""
        self._unended_line = unended_line
        self._lines = lines
        self._name = name
        self._wording = wording
        self._on_disk = on_disk
        self._card: Card | None = None
        self._column = 0
        self._was_searched = False
        """Whether a word has been looked for on this line."""
        self.shown = False
        """Whether the buffer variable holds the next character, and so may have changed it."""

    def at_end(self) -> bool:
        if self._card is None:
            self._card, self._column = self._lines.read(), 0
        card = self._card
        return card is None or (
            card.number == self._unended_line and self._column >= len(card.text)
        )

    def at_line_end(self) -> bool:
        return self.at_end() or self._column >= len(self._line())

    def peek(self) -> str:
        return " " if self.at_line_end() else self._line()[self._column]

    def take(self) -> str:
        """The next character. A line's end reads as a blank."""
        line = self._line()
        if self._column >= len(line):
            self.skip_line()
            return " "
        self._advance(1)
        return line[self._column - 1]

    def take_text(self, most: int) -> str:
        text = self._line()[self._column : self._column + most]
        self._advance(len(text))
        return text

    def take_word(self) -> str:
        """Line ends are passed, and then blanks. An empty line that is typed is an empty word."""
        while len(self._line()) <= self._column and (
            self._on_disk or self._column or self._was_searched
        ):
            self.skip_line()
            if self.at_end():
                return ""
        line, self._was_searched = self._line(), True
        self._take_match(BLANKS_AND_COMMAS, line)
        return self._take_match(_WORD, line)[0]

    def skip_line(self) -> None:
        self._line()
        self._card, self.shown, self._was_searched = None, False, False

    def find_number(self, separators: re.Pattern[str], *, may_end: bool) -> bool:
        """Pass over separators and line ends. False if the file ends there.

        A terminal would have waited, so its end is a fault unless it `may_end`.
        """
        while True:
            line = self._line()
            self._take_match(separators, line)
            if self._column < len(line):
                return True
            self.skip_line()
            if (may_end or self._on_disk) and self.at_end():
                return False

    def take_number(self, form: re.Pattern[str]) -> tuple[bool, str]:
        """Whether the number is negative, and its text, which is empty if there is no number."""
        number = self._take_match(form, self._line())
        return number["sign"] == "-", number["number"] or ""

    def fault(self, message: str) -> Fault:
        return Fault(message, data_card=self._card, column=self._column + 1)

    def place(self) -> str:
        if self._card is None:
            return f"the end of {self._name}"
        return f"{self._card.file}: card {self._card.number}, column {self._column + 1}"

    def _take_match(self, pattern: re.Pattern[str], line: str) -> re.Match[str]:
        found = pattern.match(line, self._column)
        assert found
        self._advance(len(found[0]))
        return found

    def _advance(self, count: int) -> None:
        self._column += count
        self.shown = False

    def _line(self) -> str:
        if self.at_end() or self._card is None:
            raise self._wording.past_the_end(self._name)
        return self._card.text
