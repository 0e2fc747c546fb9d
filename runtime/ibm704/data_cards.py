"""READ DATA: cards of the form `N=8, U(0)=-2, .5, KIND=$CUBIC$ *`."""

import re
from collections.abc import Callable, Mapping

from runtime.cards import Card
from runtime.faults import Fault
from runtime.ibm704.characters import encode_all, first_uncodable
from runtime.ibm704.constants import constant_word
from runtime.ibm704.names import Name
from runtime.ibm704.reals import Converter
from runtime.ibm704.transfers import card_columns
from runtime.ibm704.words import Mode
from runtime.memory import View

LAST_COLUMN = 72

_TARGET = re.compile(r" *([A-Z][A-Z0-9 ]*)(?:\(([-+0-9, ]*)\) *)?=")
_STRING = re.compile(r" *\$((?:[^$]|\$\$)*)(\$?) *")
_NUMBER = re.compile(r"[^,*]*")


class DataReader:
    def __init__(
        self,
        storage: View,
        names: Mapping[str, Name],
        converter: Converter,
        read: Callable[[], Card],
    ) -> None:
        self._storage = storage
        self._names = names
        self._converter = converter
        self._read = read
        self._target: Name | None = None
        self._address = self._start = self._column = 0
        self._next_card()

    def read(self) -> None:
        while True:
            rest = self._text[self._column :].lstrip(", ")
            self._column = self._start = LAST_COLUMN - len(rest)
            if rest.startswith("*"):
                return
            if not rest:
                self._next_card()
            elif target := self._match(_TARGET):
                self._aim(*target.groups())
            elif string := self._match(_STRING):
                self._store_string(string)
            elif number := self._match(_NUMBER):
                self._store_number(number[0].replace(" ", ""))

    def _next_card(self) -> None:
        self._card = self._read()
        self._text = card_columns(self._card)[:LAST_COLUMN]
        self._start = self._column = 0

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self._text, self._column)
        if found:
            self._column = found.end()
        return found

    def _fault(self, message: str) -> Fault:
        width = len(self._text[self._start : self._column].rstrip(" "))
        return Fault(message, data_card=self._card, column=self._start + 1, width=width or 1)

    def _aim(self, text: str, subscripts: str | None) -> None:
        text = text.replace(" ", "")
        if text not in self._names:
            raise self._fault(f"the program has no variable called {text}")
        self._target = self._names[text]
        try:
            numbers = [int(each) for each in (subscripts or "0").replace(" ", "").split(",")]
            self._address = self._target.address - self._target.offset(self._storage, numbers)
        except ValueError:
            raise self._fault("a subscript on a data card must be an integer constant") from None
        except Fault as fault:
            raise self._fault(fault.message) from None

    def _variable(self) -> Name:
        if self._target is None:
            raise self._fault("the first value needs a name and = before it")
        return self._target

    def _store_string(self, string: re.Match[str] | None) -> None:
        text = ""
        while string and not string[2]:
            text += string[1]
            self._next_card()
            string = _STRING.match("$" + self._text)
            self._column = string.end() - 1 if string else 0
        text = (text + (string[1] if string else "")).replace("$$", "$")
        if (index := first_uncodable(text)) is not None:
            raise self._fault(f"the string holds the illegal character {text[index]!r}")
        for word in encode_all(text):
            self._store(word, Mode.INTEGER)

    def _store_number(self, text: str) -> None:
        variable = self._variable()
        try:
            word, mode = constant_word(
                text, self._converter.read_data, floating=variable.is_floating
            )
        except ValueError as error:
            raise self._fault(str(error)) from None
        if mode == Mode.FLOATING_POINT and variable.mode == Mode.INTEGER:
            word, mode = self._converter.reals.to_integer(word), Mode.INTEGER
        self._store(word, mode)

    def _store(self, word: int, mode: Mode) -> None:
        variable = self._variable()
        if mode != variable.mode:
            wanted = Mode(variable.mode).title
            raise self._fault(f"{variable.text} is of {wanted} mode, but this is {mode.title}")
        try:
            self._storage[self._address] = word
        except Fault as fault:
            raise self._fault(fault.message) from None
        self._address -= 1
