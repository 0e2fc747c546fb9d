"""A READ or WRITE that is directed by its list, and has no format."""

import re
from collections.abc import Iterator
from contextlib import suppress

from runtime.faults import Fault
from runtime.ibcom.formats import Field
from runtime.ibcom.services import COMPLEX_PARTS, INTEGERS, LOGICALS
from runtime.s360.editor import Editor
from runtime.s360.fields import FieldError
from runtime.s360.transfers import Source, Transfer
from runtime.s360.units import Unit
from runtime.tape import LARGEST_DATA

_REPEAT = re.compile(r"([0-9]{1,9})\*")
_PLAIN = re.compile(r"[^ ,/]*")
_QUOTED = {quote: re.compile(f"((?:[^{quote}]|{quote}{quote})*+){quote}") for quote in "'\""}
_INSIDE_PARENTHESES = re.compile(r"([^)]*)\)")
_LONGEST_VALUE = 32767


class ListWrite(Transfer):
    """A blank comes before each item, so the first moves the paper."""

    def __init__(self, unit: Unit, editor: Editor) -> None:
        self._unit = unit
        self._editor = editor
        self._width = editor.line_width and min(editor.line_width, unit.width or editor.line_width)
        self._pieces: list[str] = []
        self._length = 0
        self._real_part: int | None = None
        self._follows_text = False

    def put(self, kind: int, word: int) -> None:
        if kind not in COMPLEX_PARTS:
            self._place(" " + self._editor.free(kind, word))
        elif self._real_part is None:
            self._real_part = word
        else:
            self._place(" " + self._editor.free_pair(COMPLEX_PARTS[kind], self._real_part, word))
            self._real_part = None

    def put_text(self, content: bytes) -> None:
        runs_on = self._follows_text and self._editor.is_later
        self._place(" " * (not runs_on) + self._editor.decode(content))
        self._follows_text = True

    def finish(self) -> None:
        record, self._pieces, self._length = "".join(self._pieces), [], 0
        self._unit.write(record)

    def abandon(self) -> None:
        if self._pieces:
            self.finish()

    def _place(self, text: str) -> None:
        if self._width and self._pieces and self._length + len(text) > self._width:
            self.finish()
        if self._length > LARGEST_DATA >> 4:
            raise Fault(f"the record is longer than {LARGEST_DATA >> 24} MB")
        self._pieces.append(text)
        self._length += len(text)
        self._follows_text = False


class ListRead(Transfer):
    """Blanks, a comma or a record's end part the values. A slash ends them, and 3*7 repeats one."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._editor = source.environment.editor
        self._record = source.next_text()
        self._start = self._column = 0
        self._awaits_comma = self._has_ended = False
        self._value: str | None = None
        self._repeats = 0

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        if kind not in COMPLEX_PARTS:
            yield from (self._converted(self._next(), kind) for _ in range(count))
            return
        for _ in range(count // 2):
            value = self._next()
            parts = [None, None] if value is None else [*value.strip("()").split(",")]
            if len(parts) != 2:
                raise self._fault(f"'{value}' is not a complex number in parentheses")
            yield from (self._converted(each, COMPLEX_PARTS[kind]) for each in parts)

    def get_text(self, length: int) -> bytes:
        value = self._next(as_text=True)
        return b"" if value is None else self._editor.encode(value[:length].ljust(length))

    def finish(self) -> None:
        pass

    def _converted(self, value: str | None, kind: int) -> bytes:
        if value is None:
            return b""
        value = value.strip()
        letter = "L" if kind in LOGICALS else "I" if kind in INTEGERS else "F"
        is_sound = re.match(r"\.?[TtFf]" if letter == "L" else r"[-+]?\.?[0-9]\S*$", value)
        with suppress(FieldError):
            if is_sound:
                return self._editor.convert(value, Field(letter, len(value)), 0, kind)
        wanted = {"L": "a truth value", "I": "an integer", "F": "a number"}[letter]
        raise self._fault(f"'{value[:80]}' is not {wanted} that this item can hold")

    def _next(self, *, as_text: bool = False) -> str | None:
        """None leaves the item as it is."""
        if self._repeats:
            self._repeats -= 1
            return self._value
        while not self._has_ended:
            mark = self._peek()
            self._has_ended = mark == "/"
            if mark not in ",/":
                self._awaits_comma, self._value = True, self._constant(as_text)
                return self._value
            self._column += 1
            if not self._awaits_comma:
                break
            self._awaits_comma = False
        return None

    def _peek(self) -> str:
        while not (rest := self._record[self._column :].lstrip(" ")):
            self._record, self._column = self._source.next_text(), 0
        self._start = self._column = len(self._record) - len(rest)
        return rest[0]

    def _constant(self, as_text: bool) -> str | None:
        if repeat := _REPEAT.match(self._record, self._column):
            if not int(repeat[1]):
                raise self._fault("a repeat count cannot be zero")
            self._repeats, self._column = int(repeat[1]) - 1, repeat.end()
        first = self._record[self._column : self._column + 1]
        if first in _QUOTED:
            text = self._enclosed(_QUOTED[first]).replace(first * 2, first)
            return text if as_text else first + text
        if first == "(" and not as_text:
            return f"({self._enclosed(_INSIDE_PARENTHESES)})"
        plain = _PLAIN.match(self._record, self._column)
        assert plain
        self._column = plain.end()
        return plain[0] or None

    def _enclosed(self, pattern: re.Pattern[str]) -> str:
        """It may go on in the next record."""
        before, self._column = "", self._column + 1
        while not (found := pattern.match(self._record, self._column)):
            before += self._record[self._column :]
            if len(before) > _LONGEST_VALUE:
                raise self._fault("a quotation or a parenthesis is never closed")
            self._record, self._start, self._column = self._source.next_text(), 0, 0
        self._column = found.end()
        return before + found[1]

    def _fault(self, message: str) -> Fault:
        return self._source.fault(message, self._start, max(self._column - self._start, 1))
