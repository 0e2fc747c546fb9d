"""The system's services, and whole statements of input and output made of them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from runtime.faults import Fault
from runtime.job import Job
from transpile.hosted.complex_numbers import Complex, Pair
from transpile.hosted.library import word_of
from transpile.hosted.numbers import Scalar, Word
from transpile.hosted.places import Elements, Place, Shape
from transpile.hosted.storage import Int, Known

Request = tuple[str | int, ...]
"""A service and its operands: numbers, and words that say what to take from the item."""

# No field is likely to be read as this, so a box that still holds it was left as it was.
_UNREAD = 0x5A3C_96E1_7B4D_2F63
_NULL = "an empty item leaves its variable as it was, which needs --style machine"


class Services(Known):
    """`system.rewind(9)` calls that service of the running job."""

    def __init__(self, integer: Scalar, box: int) -> None:
        super().__init__(integer.storage)
        self.integer = integer
        self.box = box
        """The address into which a variable is read that is not in storage."""
        self.job: Job | None = None
        self.strings: dict[str, int] = {}
        """The number of each that stands in a routine's text."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)

        def service(*arguments: Any) -> Int:
            return self.storage.steps.host(self.serve, [name, *arguments], 0)

        return service

    def serve(self, name: str, *arguments: Any) -> int:
        return self.request(name, *map(self.word_for, arguments))

    def request(self, name: str, *words: int) -> int:
        assert self.job
        return int(getattr(self.job.system, name)(*words) or 0)

    def word_for(self, value: Any) -> int:
        if not isinstance(value, str):
            return int(word_of(value, self.integer))
        if value not in self.strings:
            raise Fault("only a string that stands in a routine's text can be written")
        return self.strings[value]


class Verb(Known):
    """One kind of statement. Called, it is the whole; `begin`, `more` and `end` are its parts.

    An item is a value, or a tuple of a value and what the service wants besides, such as a width.
    A type before an integer says what it stands for. In reading, a type asks for a value, and the
    variable's old one may follow it, to be kept if the statement fails.
    """

    def __init__(
        self,
        system: Services,
        begin: Request,
        leading: int,
        end: str | None,
        items: Sequence[tuple[Any, ...]],
    ) -> None:
        super().__init__(system.storage)
        self._system = system
        self._begin, self._leading, self._end = begin, leading, end
        self._requests: Mapping[tuple[Any, bool, int], Request] = {
            (kind, "address" in request, request.count("extra")): tuple(request)
            for kind, *request in items
        }
        self._reads = any("box" in each or "result" in each for each in self._requests.values())
        self._status = 0

    def __call__(self, *arguments: Any) -> Any:
        return self._part(True, True, arguments)

    def begin(self, *arguments: Any) -> Any:
        return self._part(True, False, arguments)

    def more(self, *items: Any) -> Any:
        return self._part(False, False, items)

    def end(self, *items: Any) -> Any:
        return self._part(False, True, items)

    def failed(self) -> Int:
        """0, or the status with which the last statement took an exit."""
        return self.storage.steps.host(self.status, [], 0)

    def status(self) -> int:
        return self._status

    def _part(self, begins: bool, ends: bool, arguments: Sequence[Any]) -> Any:
        heads = (each[0] if isinstance(each, tuple) else each for each in arguments)
        asked = [each.from_word(0) for each in heads if self._reads and isinstance(each, Scalar)]
        return self.storage.steps.host(self.transfer, [begins, ends, *arguments], _bare(asked))

    def transfer(self, begins: bool, ends: bool, *arguments: Any) -> Any:
        leading = [*map(self._system.word_for, arguments[: self._leading * begins])]
        if begins:
            self._status = 0
        if begins and self._begin:
            self._ask(self._begin[0], *leading, *self._begin[1:])
        values = [
            value for each in arguments[len(leading) :] for value in self._item(each, leading)
        ]
        if ends and self._end:
            self._ask(self._end, *([] if self._begin else leading))
        return _bare(values)

    def _ask(self, name: Any, *words: Any) -> None:
        self._status = self._status or self._system.request(name, *words)

    def _item(self, item: Any, leading: Sequence[int]) -> Iterator[Any]:
        subject, *extras = item if isinstance(item, tuple) else (item,)
        if isinstance(subject, Scalar) and self._reads:
            yield self._read(subject, extras, leading)
            return
        kind, subject = (subject, extras.pop(0)) if isinstance(subject, Shape) else (None, subject)
        is_place = isinstance(subject, Elements | Place)
        request = self._requests.get((kind or self._kind_of(subject), is_place, len(extras)))
        if request is None:
            raise Fault(f"this program's statement has no way to take the item {item!r}")
        for part in (subject.real, subject.imag) if isinstance(subject, Pair) else (subject,):
            self._ask(request[0], *self._operands(request, part, [*extras], leading))

    def _operands(
        self, request: Request, subject: Any, extras: list[Any], leading: Sequence[int]
    ) -> list[int]:
        system, words = self._system, []
        for operand in request[1:]:
            match operand:
                case "value" | "address":
                    words.append(system.word_for(subject))
                case "extra":
                    words.append(system.word_for(extras.pop(0)))
                case "count":
                    words.append(_count(subject))
                case _:
                    words.append(leading[0] if operand == "file" else int(operand))
        return words

    def _kind_of(self, subject: Any) -> Any:
        match subject:
            case Word() | Pair():
                return subject.kind
            case Elements():
                return subject.element
            case str():
                return str
        return self._system.integer

    def _read(self, kind: Scalar, old: Sequence[Any], leading: Sequence[int]) -> Any:
        system, storage = self._system, self.storage
        name, *operands = self._requests[kind, False, 0]
        named = {"box": system.box, "file": leading[0] if leading else 0}
        words = [named.get(str(each), each) for each in operands if each != "result"]
        if "result" in operands:
            return kind.from_word(system.request(str(name), *map(int, words)))
        if old:
            kind.store(system.box, old[0])
        else:
            storage.store(kind.cell, system.box, _UNREAD)
        before = storage.load(kind.cell, system.box)
        self._ask(name, *words)
        if old or storage.load(kind.cell, system.box) != before:
            return kind.load(system.box)
        if kind.size > 2 // storage.unit and not self._status:
            raise Fault(_NULL)
        return kind.load(system.box) if not self._status else kind.from_word(0)


def _count(subject: str | Elements) -> int:
    """Of its characters or numbers. A complex element is two."""
    if isinstance(subject, str):
        return len(subject)
    return int(subject.count) * (2 if isinstance(subject.element, Complex) else 1)


def _bare(values: Sequence[Any]) -> Any:
    """As a routine returns them: none as None, one bare, and several as a tuple."""
    return tuple(values) if len(values) > 1 else values[0] if values else None
