"""Formats as they lie in storage, where a program may change them or read cards into them."""

import re
from collections.abc import Iterator, Sequence

from runtime.faults import Fault
from runtime.ibm704 import formats
from runtime.ibm704.characters import decode, encode
from runtime.ibm704.names import Name
from runtime.ibm704.reals import Converter
from runtime.ibm704.words import WORD, signed
from runtime.memory import Memory, View

_VARIABLE = re.compile(r"([^(]*)(?:\(([A-Z0-9]{1,9}(?:,[A-Z0-9]{1,9})*)\))?")


def characters_at(storage: View, address: int) -> Iterator[str]:
    """The text that begins in a word and runs on through the following elements."""
    for each in range(address, -1, -1):
        yield from decode(storage[each])


class StoredFormats:
    """`variables` has, for each compilation, its highest address and its format variables."""

    def __init__(
        self, memory: Memory, converter: Converter, variables: Sequence[tuple[int, list[Name]]]
    ) -> None:
        self._memory = memory
        self._storage = memory.view(WORD)
        self._converter = converter
        self._variables = variables
        self._scanned: dict[int, tuple[formats.Format, int, bytes]] = {}

    def terms(self, address: int) -> Iterator[formats.Term]:
        return formats.walk(self._format(address), lambda text: self._value(address, text))

    def patch(self, address: int, offset: int, text: str) -> None:
        for index, character in enumerate(text, offset):
            word, place = address - index // 6, index % 6
            old = decode(self._storage[word])
            self._storage[word] = encode(old[:place] + character + old[place + 1 :])

    def _format(self, address: int) -> formats.Format:
        """A scan is kept for as long as the words that it covered stay the same."""
        if address in self._scanned:
            format_, offset, content = self._scanned[address]
            if self._memory.storage.startswith(content, offset):
                return format_
        format_ = formats.scan(characters_at(self._storage, address))
        size = (format_.length + 5) // 6 * WORD.size
        offset = (address + 1) * WORD.size - size
        self._scanned[address] = format_, offset, self._memory.read(offset, size)
        return format_

    def _value(self, address: int, text: str) -> int:
        """The compilation that holds the format is searched first."""
        parts = _VARIABLE.fullmatch(text)
        for _, names in sorted(self._variables, key=lambda each: each[0] < address):
            for name in names:
                if parts and name.text == parts[1]:
                    subscripts = [
                        int(each) if each.isdigit() else self._value(address, each)
                        for each in (parts[2] or "0").split(",")
                    ]
                    return self._integer(name, name.offset(self._storage, subscripts))
        raise Fault(f"the format uses '{text}', which is not declared a FORMAT VARIABLE")

    def _integer(self, name: Name, offset: int) -> int:
        # A dummy's entry gives, negated, the word that holds its argument's address.
        address = name.address if name.address >= 0 else self._storage[-name.address]
        word = self._storage[address - offset]
        return signed(self._converter.reals.to_integer(word) if name.is_floating else word)
