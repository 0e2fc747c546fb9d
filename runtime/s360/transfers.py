"""One READ or WRITE in progress, with or without a format."""

from collections.abc import Iterator
from typing import NamedTuple

from runtime.cards import Card
from runtime.data_doubts import DataDoubt, slip_in
from runtime.devices import Devices
from runtime.faults import Fault
from runtime.ibcom.formats import LARGEST_COUNT, Code, Control, Field, Format, Literal, codes
from runtime.ibcom.services import Kind
from runtime.s360.conditions import (
    BAD_DECIMAL,
    BAD_FORMAT,
    BAD_HEXADECIMAL,
    END_OF_RECORD,
    SHORT_RECORD,
    Monitor,
)
from runtime.s360.editing import edit, letter_for
from runtime.s360.editor import Editor
from runtime.s360.fields import FieldError, IllegalCharacter, TooLarge
from runtime.s360.short_editing import edit_for
from runtime.s360.units import DirectFile, Unit, bytes_of, text_of
from runtime.s360.words import CELLS
from runtime.tape import LARGEST_DATA, Record

_MOST_FIELDS_NAMED = 100
"""After so many warnings of fix-ups, a statement has one of each kind."""


class Environment(NamedTuple):
    """What is the same for all the transfers of a run."""

    editor: Editor
    devices: Devices
    fold_case: bool
    fix_ups: Monitor | None
    """Takes an error that then has its standard fix-up. Without it, an error is a fault."""
    noted: set[str]

    def note(self, message: str, kind: str = "") -> None:
        """Tell the user, once in a run for each kind, of what IBM's library passed in silence."""
        if (kind or message) not in self.noted:
            self.noted.add(kind or message)
            self.devices.operator(message)


class EndOfFile(Fault):
    """What END= catches."""

    def __init__(self, unit: Unit) -> None:
        where = f"unit {unit.number} ({unit.description})" if unit.number >= 0 else unit.description
        super().__init__(f"IHC217I end of the data on {where}, and the READ has no END=")


class BadRecord(Fault):
    """What ERR= catches."""


class Source:
    """The records of a unit as text."""

    def __init__(self, unit: Unit, environment: Environment) -> None:
        self.unit = unit
        self.environment = environment
        self.card: Card | None = None
        """The last record read, if that was a card."""

    def next_text(self) -> str:
        record = _next_record(self.unit)
        self.card = record if isinstance(record, Card) else None
        text = text_of(record).expandtabs()
        return text.upper() if self.environment.fold_case and self.card else text

    def fault(self, message: str, offset: int, width: int) -> BadRecord:
        """A fault in the last record read."""
        if self.card:
            return BadRecord(message, data_card=self.card, column=offset + 1, width=width)
        return BadRecord(self._placed(message, offset))

    def warn(self, message: str, offset: int, width: int, kind: str) -> None:
        """Say that a fix-up has changed what was read from the last record."""
        if self.card:
            if len(self.environment.noted) < _MOST_FIELDS_NAMED:
                kind = f"{self.card.file} {self.card.number} {offset}"
                self.environment.noted.add(kind)
            card = self.card._replace(text=self.card.text.expandtabs())
            self.environment.devices.doubt(DataDoubt(message, card, offset + 1, width, kind=kind))
        else:
            self.environment.note(self._placed(message, offset), kind)

    def _placed(self, message: str, offset: int) -> str:
        return f"{message} (unit {self.unit.number}, position {offset + 1})"


class Transfer:
    def put(self, kind: int, word: int) -> None:
        raise _astray()

    def put_text(self, content: bytes) -> None:
        raise _astray()

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        """The bytes for `count` items, in as many pieces as suits. An empty one skips an item."""
        raise _astray()

    def get_text(self, length: int) -> bytes:
        """Nothing, if the item is to stay as it is."""
        raise _astray()

    def finish(self) -> None:
        raise _astray()


class Skipped(Transfer):
    """A statement that transfers nothing."""

    def put(self, kind: int, word: int) -> None:
        pass

    def put_text(self, content: bytes) -> None:
        pass

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        return iter(())

    def get_text(self, length: int) -> bytes:
        return b""

    def finish(self) -> None:
        pass


class _Formatted(Transfer):
    """Steps through a format. A subclass says what the codes do to a record."""

    _list_has_ended = _shows_plus = _ignores_blanks = _keeps_line_open = False

    def __init__(self, unit: Unit, format_: Format, environment: Environment) -> None:
        self._unit = unit
        self._format = format_
        self._environment = environment
        self._editor, self._fix_ups = environment.editor, environment.fix_ups
        self._width = (self._fix_ups and unit.width) or LARGEST_COUNT
        self._has_data_code = True
        self._codes: Iterator[Code] = codes(format_.items)
        self._scale = 0
        self._column = 0

    def _revert(self) -> Field | None:
        """The list has outlasted the format. With no code to revert to, the rest is dropped."""
        if not self._has_data_code:
            return None
        self._new_record()
        self._codes = codes(self._format.reversion)
        field = self._advance()
        if field is None:
            self._has_data_code = False
            self._environment.note("the list has items left, and the format has no code for them")
        return field

    def _advance(self) -> Field | None:
        """Obey the codes up to the next that takes an item, or the closing parenthesis."""
        for code in self._codes:
            if isinstance(code, Field):
                return code
            if isinstance(code, Literal):
                self._literal(code)
            elif code.letter == "X":
                self._skip(code.amount)
            elif code.letter == "/":
                self._new_record()
            elif code.letter == "T":
                self._column = code.amount - 1
            elif code.letter == "P":
                self._scale = code.amount
            elif code.letter == ":" and self._list_has_ended:
                break
            elif code.letter != "?":
                self._obey_later(code)
            elif self._fix_ups:
                self._fix_ups.report(BAD_FORMAT, text=chr(code.amount))
        return None

    def _obey_later(self, code: Control) -> None:
        match code.letter:
            case "TL":
                self._column = max(self._column - code.amount, 0)
            case "TR":
                self._column += code.amount
            case "SP" | "SS":
                self._shows_plus = code.letter == "SP"
            case "BN" | "BZ":
                self._ignores_blanks = code.letter == "BN"
            case "$":
                self._keeps_line_open = True

    def _text_width(self, field: Field, length: int) -> int:
        if field.letter not in ("A", "G"):
            raise BadRecord(f"a CHARACTER item meets the format code {field}, and needs A")
        return field.width or length

    def _new_record(self) -> None:
        raise NotImplementedError

    def _literal(self, literal: Literal) -> None:
        raise NotImplementedError

    def _skip(self, count: int) -> None:
        raise NotImplementedError


class FormattedWrite(_Formatted):
    _record = ""

    def put(self, kind: int, word: int) -> None:
        if field := self._advance() or self._revert():
            text = edit_for(self._editor, field, self._scale, kind)(word)
            self._place(_with_plus(text, field) if self._shows_plus else text)

    def put_text(self, content: bytes) -> None:
        if field := self._advance() or self._revert():
            width = self._text_width(field, len(content))
            self._place(self._editor.decode(content)[:width].rjust(width))

    def finish(self) -> None:
        self._list_has_ended = True
        self._advance()
        if self._keeps_line_open:
            self._unit.prompt(self._record)
        else:
            self._new_record()

    def abandon(self) -> None:
        """Write what the record holds so far, when a fault ends the run in mid-statement."""
        if self._record.strip():
            self._new_record()

    def _new_record(self) -> None:
        record, self._record, self._column = self._record, "", 0
        self._unit.write(record)

    def _literal(self, literal: Literal) -> None:
        self._place(literal.text)

    def _skip(self, count: int) -> None:
        """Blanks that run off the end of a device's record are assumed to do no harm."""
        if self._editor.is_later:
            self._column += count
        elif self._width < LARGEST_COUNT:
            self._place(" " * min(count, self._width - self._column))
        else:
            self._place(" " * count)

    def _place(self, text: str) -> None:
        start, record = self._column, self._record
        self._column = end = start + len(text)
        if end > self._width and text:
            self._overflow(text)
        elif start == len(record):
            self._record = record + text
        else:
            self._record = record[:start].ljust(start) + text + record[end:]

    def _overflow(self, text: str) -> None:
        """What does not fit starts a new record, where its first character moves the paper."""
        if not self._fix_ups or self._width == LARGEST_COUNT:
            raise Fault(f"IHC212I the record is longer than {LARGEST_COUNT} characters")
        if not self._record and len(text) > self._width:
            self._record, text = text[: self._width], text[self._width :]
        self._new_record()
        self._fix_ups.report(END_OF_RECORD, self._unit.number)
        for start in range(0, len(text), self._width):
            if start:
                self._new_record()
            self._place(text[start : start + self._width])


class FormattedRead(_Formatted):
    def __init__(self, source: Source, format_: Format) -> None:
        super().__init__(source.unit, format_, source.environment)
        self._source = source
        self._record = source.next_text()
        self._past_the_end = False
        self._ignores_blanks = self._editor.is_later and not source.unit.blanks_are_zeros
        self.replaced: set[Literal] = set()
        """The format's literals that were read into."""

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        for _ in range(count):
            field = None if self._past_the_end else self._advance() or self._revert()
            if field and self._column + field.width > self._width:
                self._check_room(field)
            if self._past_the_end:
                yield bytes(CELLS[kind].size)
            elif field:
                yield self._item(field, kind)

    def get_text(self, length: int) -> bytes:
        field = self._advance() or self._revert()
        text = self._take(self._text_width(field, length)) if field else ""
        return self._editor.encode(text[max(len(text) - length, 0) :].ljust(length))

    def finish(self) -> None:
        self._list_has_ended = True
        if not self._past_the_end:
            self._advance()

    def _check_room(self, field: Field) -> None:
        """A line of a host file may be longer than a card, and is then taken whole."""
        if self._fix_ups and self._column + field.width > len(self._record):
            self._past_the_end = True
            self._source.warn(
                f"{field} runs past the end of the card, so the rest of the list is read as 0",
                min(self._column, self._width - 1),
                1,
                "end of record",
            )
            self._fix_ups.report(END_OF_RECORD, self._unit.number, record=self._record)

    def _item(self, field: Field, kind: int) -> bytes:
        start, card = self._column, self._source.card
        text = self._take(field.width or CELLS[kind].size)
        if self._editor.is_later and field.letter != "A":
            text = self._as_later_number(text, start)
            card = None if self._ignores_blanks else card
        try:
            content = self._editor.convert(text, field, self._scale, kind)
        except FieldError as error:
            complaint = f"'{text[:80]}', read under {field}, {error}"
            content = self._fixed_up(text, field, kind, start, complaint)
            message = f"{complaint}, so it is read as {self._shown(field, kind, content)}"
            self._source.warn(message, start, len(text), str(error))
            return content
        if card and field.letter in "IFEDG" and (slip := slip_in(text, card, start + 1)):
            value = self._shown(field, kind, content)
            self._environment.devices.doubt(slip.doubt(card, start + 1, len(text), value))
        return content

    def _as_later_number(self, text: str, start: int) -> str:
        """A comma ends the field, and blanks may mean nothing."""
        if "," in text:
            text = text.partition(",")[0]
            self._column = start + len(text) + 1
        return text.replace(" ", "").rjust(len(text)) if self._ignores_blanks else text

    def _fixed_up(self, text: str, field: Field, kind: int, start: int, complaint: str) -> bytes:
        """Each illegal character is reported, and becomes a zero."""
        while self._fix_ups:
            try:
                return self._editor.convert(text, field, self._scale, kind)
            except TooLarge as error:
                return error.stored
            except IllegalCharacter as error:
                at, number = error.offset, BAD_HEXADECIMAL if field.letter == "Z" else BAD_DECIMAL
                self._fix_ups.report(number, text=text[at], record=self._record)
                text = f"{text[:at]}0{text[at + 1 :]}"
            except FieldError:
                break
        raise self._source.fault(f"IHC215I {complaint}", start, len(text)) from None

    def _shown(self, field: Field, kind: int, content: bytes) -> str:
        """The value that was read, as a person would write it."""
        letter, reals = letter_for(field, kind), self._editor.reals
        content = content if self._editor.order == "big" else content[::-1]
        if letter in "IL":
            return str(int.from_bytes(content, signed=True))
        if letter == "Z":
            return content.hex().upper()
        word = int.from_bytes(content)
        text = edit(Field("E", 24, 15 if len(content) == 8 else 6), 0, kind, word, reals)
        return f"{float(text.replace('D', 'E').replace('E ', 'E+')):.15g}"

    def _new_record(self) -> None:
        self._record, self._column = self._source.next_text(), 0

    def _literal(self, literal: Literal) -> None:
        literal.text = self._take(len(literal.text))
        self.replaced.add(literal)

    def _skip(self, count: int) -> None:
        self._column += count

    def _take(self, width: int) -> str:
        self._column += width
        return self._record[self._column - width : self._column].ljust(width)


class UnformattedWrite(Transfer):
    def __init__(self, unit: Unit, editor: Editor) -> None:
        self._unit = unit
        self._editor = editor
        self._record = bytearray()

    def put(self, kind: int, word: int) -> None:
        self.put_text(self._editor.to_bytes(word, CELLS[kind].size))

    def put_text(self, content: bytes) -> None:
        if len(self._record) + len(content) > LARGEST_DATA:
            raise Fault(f"the record is longer than {LARGEST_DATA >> 20} MB")
        self._record += content

    def finish(self) -> None:
        self._unit.write(bytes(self._record))


class UnformattedRead(Transfer):
    def __init__(self, unit: Unit, fix_ups: Monitor | None) -> None:
        self._unit = unit
        self._fix_ups = fix_ups
        self._record = bytearray(bytes_of(_next_record(unit)))
        self._offset = 0

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        start, self._offset = self._offset, self._offset + count * CELLS[kind].size
        while self._offset > len(self._record) and isinstance(self._unit, DirectFile):
            self._record += bytes_of(_next_record(self._unit))
        if start <= len(self._record) < self._offset:
            if not self._fix_ups:
                raise BadRecord(
                    f"IHC213I the list asks for more than the {len(self._record)} bytes"
                    f" of the record on unit {self._unit.number}"
                )
            self._fix_ups.report(SHORT_RECORD, self._unit.number)
            # Part of an item is not stored.
            del self._record[len(self._record) - (len(self._record) - start) % CELLS[kind].size :]
        yield bytes(self._record[start : self._offset])

    def get_text(self, length: int) -> bytes:
        return b"".join(self.get(Kind.LOGICAL_1, length))

    def finish(self) -> None:
        pass


def _with_plus(text: str, field: Field) -> str:
    number = text.lstrip(" ")
    if field.letter in ("A", "L", "Z", "O") or number[:1] in ("", "-", "+", "*", "N"):
        return text
    if len(number) == field.width:
        number = number[1:] if number.startswith("0.") else "*" * len(number)
    return number if "*" in number else f"+{number}".rjust(field.width)


def _next_record(unit: Unit) -> Record:
    record = unit.read()
    if record is None:
        raise EndOfFile(unit)
    return record


def _astray() -> Fault:
    return Fault("control has strayed into the list of a READ or WRITE")
