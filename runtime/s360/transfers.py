"""One READ or WRITE in progress, with or without a format."""

from collections.abc import Iterator

from runtime.cards import Card
from runtime.faults import Fault
from runtime.ibcom.formats import LARGEST_COUNT, Code, Field, Format, Literal, codes
from runtime.s360.editing import edit
from runtime.s360.fields import FieldError, convert
from runtime.s360.reals import RealTypes
from runtime.s360.units import DirectFile, Unit, bytes_of, text_of
from runtime.s360.words import CELLS, to_bytes
from runtime.tape import LARGEST_DATA, Record


class EndOfFile(Fault):
    """What END= catches."""

    def __init__(self, unit: Unit) -> None:
        super().__init__(
            f"IHC217I end of the data on unit {unit.number} ({unit.description}),"
            " and the READ has no END="
        )


class BadRecord(Fault):
    """What ERR= catches."""


class Source:
    """The records of a unit as text."""

    def __init__(self, unit: Unit, fold_case: bool) -> None:
        self._unit = unit
        self._fold_case = fold_case
        self._record: Record = ""

    def next_text(self) -> str:
        self._record = _next_record(self._unit)
        text = text_of(self._record).expandtabs()
        return text.upper() if self._fold_case and isinstance(self._record, Card) else text

    def fault(self, message: str, offset: int, width: int) -> BadRecord:
        """A fault in the last record read."""
        if isinstance(self._record, Card):
            return BadRecord(message, data_card=self._record, column=offset + 1, width=width)
        return BadRecord(f"{message} (unit {self._unit.number}, position {offset + 1})")


class Transfer:
    def put(self, kind: int, word: int) -> None:
        raise _astray()

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        """The bytes for `count` items, in as many pieces as suits."""
        raise _astray()

    def finish(self) -> None:
        raise _astray()


class _Formatted(Transfer):
    """Steps through a format. A subclass says what the codes do to a record."""

    def __init__(self, format_: Format, reals: RealTypes) -> None:
        self._format = format_
        self._reals = reals
        self._codes: Iterator[Code] = codes(format_.items)
        self._scale = 0
        self._column = 0

    def _revert(self) -> Field:
        """The list has outlasted the format."""
        self._new_record()
        self._codes = codes(self._format.reversion)
        field = self._advance()
        if field is None:
            raise Fault("IHC211I the list has items left, and the format has no code for them")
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
            else:
                self._scale = code.amount
        return None

    def _new_record(self) -> None:
        raise NotImplementedError

    def _literal(self, literal: Literal) -> None:
        raise NotImplementedError

    def _skip(self, count: int) -> None:
        raise NotImplementedError


class FormattedWrite(_Formatted):
    def __init__(self, unit: Unit, format_: Format, reals: RealTypes) -> None:
        super().__init__(format_, reals)
        self._unit = unit
        self._record = ""

    def put(self, kind: int, word: int) -> None:
        field = self._advance() or self._revert()
        self._place(edit(field, self._scale, kind, word, self._reals))

    def finish(self) -> None:
        self._advance()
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
        self._place(" " * count)

    def _place(self, text: str) -> None:
        start, record = self._column, self._record
        self._column = end = start + len(text)
        if end > LARGEST_COUNT:
            raise Fault(f"IHC212I the record is longer than {LARGEST_COUNT} characters")
        if start == len(record):
            self._record = record + text
        else:
            self._record = record[:start].ljust(start) + text + record[end:]


class FormattedRead(_Formatted):
    def __init__(self, source: Source, format_: Format, reals: RealTypes) -> None:
        super().__init__(format_, reals)
        self._source = source
        self._record = source.next_text()
        self.replaced: set[Literal] = set()
        """The format's literals that were read into."""

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        for _ in range(count):
            field = self._advance() or self._revert()
            text = self._take(field.width)
            try:
                yield convert(text, field, self._scale, kind, self._reals)
            except FieldError as error:
                message = f"IHC215I '{text[:80]}', read under {field}, {error}"
                raise self._source.fault(message, self._column - len(text), len(text)) from None

    def finish(self) -> None:
        self._advance()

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
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._record = bytearray()

    def put(self, kind: int, word: int) -> None:
        self.put_bytes(to_bytes(word, CELLS[kind].size))

    def put_bytes(self, content: bytes) -> None:
        if len(self._record) + len(content) > LARGEST_DATA:
            raise Fault(f"the record is longer than {LARGEST_DATA >> 20} MB")
        self._record += content

    def finish(self) -> None:
        self._unit.write(bytes(self._record))


class UnformattedRead(Transfer):
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._record = bytearray(bytes_of(_next_record(unit)))
        self._offset = 0

    def get(self, kind: int, count: int) -> Iterator[bytes]:
        start, self._offset = self._offset, self._offset + count * CELLS[kind].size
        while self._offset > len(self._record):
            if not isinstance(self._unit, DirectFile):
                raise BadRecord(
                    f"IHC213I the list asks for more than the {len(self._record)} bytes"
                    f" of the record on unit {self._unit.number}"
                )
            self._record += bytes_of(_next_record(self._unit))
        yield bytes(self._record[start : self._offset])

    def finish(self) -> None:
        pass


def _next_record(unit: Unit) -> Record:
    record = unit.read()
    if record is None:
        raise EndOfFile(unit)
    return record


def _astray() -> Fault:
    return Fault("control has strayed into the list of a READ or WRITE")
