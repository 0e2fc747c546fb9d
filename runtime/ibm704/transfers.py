"""One input or output statement in progress, taking its list a word at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

from runtime.cards import Card
from runtime.data_doubts import DataDoubt, slip_in
from runtime.faults import Fault
from runtime.ibm704.characters import fold
from runtime.ibm704.editing import edit, edit_double
from runtime.ibm704.fields import FieldError, read_double, read_field, require_codes
from runtime.ibm704.formats import DATA_FIELDS, Term
from runtime.ibm704.reals import Converter
from runtime.ibm704.words import signed

CARD_WIDTH = 80


def card_columns(card: Card) -> str:
    """A data card as the machine saw it: upper case, with no tabs, and at least 80 columns."""
    return fold(card.text.expandtabs()).ljust(CARD_WIDTH)


def out_of_step() -> Fault:
    return Fault(
        "an input or output list was taken up again after another had been left unfinished"
    )


class Transfer(ABC):
    def put(self, word: int) -> None:
        raise out_of_step()

    def get(self) -> int:
        raise out_of_step()

    @abstractmethod
    def finish(self) -> None: ...


class _Formatted(Transfer):
    def __init__(self, terms: Iterator[Term], converter: Converter) -> None:
        self._terms = terms
        self._converter = converter
        self._column = 0

    @abstractmethod
    def _next_record(self) -> None: ...

    @abstractmethod
    def _hollerith(self, term: Term) -> None: ...

    def _advance(self) -> Term | None:
        """Obey terms up to the next data field, and give it; None at the format's end."""
        for term in self._terms:
            kind = term.kind
            if kind in DATA_FIELDS:
                return term
            if kind == "H":
                self._hollerith(term)
            elif kind == "S":
                self._column += term.width
            elif kind == "/":
                self._next_record()
            elif kind == "T":
                self._column = max(term.width - 1, 0)
            else:
                break
        return None

    def _field(self) -> Term:
        field = self._advance()
        if field is None:
            self._next_record()
            field = self._advance()
        if field is None:
            raise Fault("the format has no field to take the rest of the list")
        return field


class FormattedOutput(_Formatted):
    """`mind_number` is shown a numeric field that fills column 1, before its line is written."""

    def __init__(
        self,
        terms: Iterator[Term],
        converter: Converter,
        write: Callable[[str], None],
        width: int,
        mind_number: Callable[[str], None] | None = None,
    ) -> None:
        super().__init__(terms, converter)
        self._write = write
        self._width = width
        self._mind_number = mind_number
        self._line = self._first_number = ""
        self._high: tuple[Term, float] | None = None

    def put(self, word: int) -> None:
        if self._high:
            (field, high), self._high = self._high, None
            self._place(edit_double(field, high + self._converter.value(word)), is_number=True)
            return
        field = self._field()
        if "D" in field.prefixes and field.kind in "FE":
            self._high = field, self._converter.value(word)
        else:
            self._place(edit(field, word, self._converter), is_number=field.kind != "C")

    def finish(self) -> None:
        if self._high:
            self.put(0)
        self._advance()
        self._next_record()

    def _next_record(self) -> None:
        if self._first_number and self._mind_number:
            self._mind_number(self._first_number)
        self._write(self._line)
        self._line, self._first_number, self._column = "", "", 0

    def _hollerith(self, term: Term) -> None:
        self._place(term.text)

    def _place(self, text: str, *, is_number: bool = False) -> None:
        line, start = self._line, self._column
        if text and not start:
            self._first_number = text if is_number and text[0] != " " else ""
        end = self._column = start + len(text)
        if end > self._width:
            raise Fault(f"the format makes a line longer than {self._width} characters")
        if start == len(line):
            self._line = line + text
        else:
            self._line = line[:start].ljust(start) + text + line[end:]


class FormattedInput(_Formatted):
    """`patch` puts the characters read by an H field into the format, at an offset."""

    def __init__(
        self,
        terms: Iterator[Term],
        converter: Converter,
        read: Callable[[], Card],
        width: int,
        patch: Callable[[int, str], None],
        doubt: Callable[[DataDoubt], None],
    ) -> None:
        super().__init__(terms, converter)
        self._read = read
        self._width = width
        self._patch = patch
        self._doubt = doubt
        self._low: int | None = None
        self._next_record()

    def get(self) -> int:
        if self._low is not None:
            word, self._low = self._low, None
            return word
        field = self._field()
        text = self._take(field)
        try:
            if "D" in field.prefixes and field.kind in "FE":
                word, self._low = read_double(field, text, self._converter)
            else:
                word = read_field(field, text, self._converter)
        except FieldError as error:
            raise self._bad_field(field, error) from None
        if field.kind in "IFE" and self._converter.conventions.blanks_are_zeros:
            first = self._column - field.width + 1
            if slip := slip_in(text, self._card, first):
                value = str(signed(word)) if field.kind == "I" else self._converter.show(word)
                self._doubt(slip.doubt(self._card, first, field.width, value))
        return word

    def finish(self) -> None:
        self._advance()

    def _next_record(self) -> None:
        self._card = self._read()
        self._text, self._column = card_columns(self._card).ljust(self._width), 0

    def _hollerith(self, term: Term) -> None:
        text = self._take(term)
        try:
            require_codes(text)
        except FieldError as error:
            raise self._bad_field(term, error) from None
        self._patch(term.offset, text)

    def _take(self, field: Term) -> str:
        start = self._column
        self._column += field.width
        if self._column > len(self._text):
            raise Fault(f"the format reads past column {len(self._text)}", data_card=self._card)
        return self._text[start : self._column]

    def _bad_field(self, field: Term, error: FieldError) -> Fault:
        first = self._column - field.width + 1
        columns = f"columns {first}-{self._column}" if field.width > 1 else f"column {first}"
        message = f"the {field.kind} field in {columns} {error}"
        return Fault(message, data_card=self._card, column=first, width=field.width)


class BinaryOutput(Transfer):
    def __init__(self, write: Callable[[list[int]], None], longest: int) -> None:
        self._write = write
        self._longest = longest
        self._words: list[int] = []

    def put(self, word: int) -> None:
        if len(self._words) >= self._longest:
            raise Fault("the record is longer than a tape")
        self._words.append(word)

    def finish(self) -> None:
        self._write(self._words)


class BinaryInput(Transfer):
    """A list that is longer than its record goes on into the next."""

    def __init__(self, read: Callable[[], Iterator[int]]) -> None:
        self._read = read
        self._words = read()

    def get(self) -> int:
        while (word := next(self._words, None)) is None:
            self._words = self._read()
        return word

    def finish(self) -> None:
        """The rest of the record is passed over."""
