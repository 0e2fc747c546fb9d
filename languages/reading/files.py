"""Turns the bytes of a file into cards. Source, data and printouts all come through here.

A file is read as a stream that arrives in one piece, so that a pipe gives the same cards. Case,
tabs and columns 73-80 mean different things in each language, and are left as they are.
"""

import codecs
import re
import select
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from ir.diagnostics import Diagnostic, Position, SourceError
from languages.reading import decoding
from runtime.cards import Card

LARGEST_FILE = 32 << 20
MOST_CARDS = 1_000_000
LONGEST_LINE = 100_000

_CARD_WIDTH = 80
_END_OF_FILE = "\x1a"
_CPM_RECORD = 128
# Smaller than MOST_CARDS, which therefore limits files but not the length of a stream.
_PIECE = 1 << 19

# Few files need these patterns, so they are left for `re` to compile on first use.
_UNDECODED = "[\ud800-\udfff]"
# Shift-out and shift-in are left out, since KOI-7 changes alphabets with them.
_CONTROLS = "[\x01-\x06\x10-\x19\x1c-\x1f]"
_TERMINAL_COLOUR = r"\x1b\[[0-9;]*[mK]"
# An open quotation, MAD string or Hollerith field.
_BEFORE_TEXT = r"[^']*(?:'[^']*'[^']*)*'[^']*|[^$]*\$[^$]*|.*[0-9]H.*"
_END_OF_CARD_IMAGE = r".{6}  |[A-Za-z0-9 ]{5}\d{3}"

_PLAIN_FORMS = {
    ord(glyph): plain
    for glyphs, plain in (
        ("\0\x7f\x1a\ufeff\u200b\u200c\u200d\u200e\u200f\u2060", ""),
        ("\f\v\xa0\u2028\u2029\u202f\u205f\u3000", " "),
        (map(chr, range(0x2000, 0x200B)), " "),
        ("‘’‚‛′´", "'"),
        ("“”„‟″", '"'),
        ("‐‑‒–—―−", "-"),
        ("…", "..."),
        ("ﬀ", "ff"),
        ("ﬁ", "fi"),
        ("ﬂ", "fl"),
    )
    for glyph in glyphs
}

Tell = Callable[[Diagnostic], None]
"""Hears of what had to be guessed or left out."""


def unheard(_: Diagnostic) -> None:
    pass


def read_cards(path: Path, encoding: str | None = None, tell: Tell = unheard) -> list[Card]:
    """Raises `OSError` if the file cannot be read, `SourceError` if it does not hold cards."""
    content = bytearray()
    with path.open("rb") as file:
        while len(content) <= LARGEST_FILE and (piece := file.read(_PIECE)):
            content += piece
    return decode_cards(bytes(content), str(path), encoding, tell)


def decode_cards(
    content: bytes, name: str, encoding: str | None = None, tell: Tell = unheard
) -> list[Card]:
    """Raises `SourceError` as `read_cards` does, and `LookupError` for an unknown encoding."""
    _check_size(len(content), name)
    return list(_decoded_cards(content, (), name, encoding, tell))


def split_cards(text: str, name: str) -> list[Card]:
    """The cards of text that is already decoded."""
    return decode_cards(text.encode("utf-8", "replace"), name, "utf-8")


def stream_cards(
    stream: BinaryIO,
    name: str,
    encoding: str | None = None,
    before_waiting: Callable[[], None] = lambda: None,
    tell: Tell = unheard,
) -> Iterator[Card]:
    """Cards from a terminal or a pipe, each as soon as its line is complete."""
    pieces = _pieces(stream, name, before_waiting)
    head = bytearray()
    for piece in pieces:
        head += piece
        _check_size(len(head), name)
        if b"\n" in piece or b"\r" in piece:
            break
        if (b"\x15" in piece or b"\x25" in piece) and decoding.is_ebcdic(bytes(head[:_PIECE])):
            break
    yield from _decoded_cards(bytes(head), pieces, name, encoding, tell)


def _pieces(stream: BinaryIO, name: str, before_waiting: Callable[[], None]) -> Iterator[bytes]:
    """Whatever has arrived, without waiting for more."""
    read = getattr(stream, "read1", stream.read)
    while True:
        if not _has_arrived(stream):
            before_waiting()
        try:
            piece = read(_PIECE)
        except OSError as error:
            raise SourceError(f"cannot read {name}: {error.strerror or error}", None) from error
        if not piece:
            return
        yield piece


def _has_arrived(stream: BinaryIO) -> bool:
    try:
        return stream.seekable() or bool(select.select([stream], [], [], 0)[0])
    except (OSError, ValueError):
        return False


def _check_size(size: int, name: str) -> None:
    if size > LARGEST_FILE:
        raise SourceError(f"{name} is larger than the limit of {LARGEST_FILE >> 20} MiB", None)


def _decoded_cards(
    head: bytes, rest: Iterable[bytes], name: str, stated: str | None, tell: Tell
) -> Iterator[Card]:
    """`head` is the whole file, or else holds the first line of a stream."""
    encoding = decoding.choose_encoding(head, stated)
    if kind := decoding.foreign_format(head):
        advice = "read it with fanfold mend" if kind in decoding.PAGES else "save it as plain text"
        raise SourceError(f"{name} is {kind}, not plain text", None, advice)
    texts = _texts(chain([head], rest), encoding or "utf-8", name, tell)
    if decoding.is_koi7(stated):
        texts = map(decoding.from_koi7, texts)
    first = next(texts).removeprefix("\ufeff")
    _refuse_binary(first, name)
    first = _with_line_ends(first.rstrip("\0"), encoding)
    code_page, told = None, False
    number = 0
    for lines in _lines(chain([first], texts), name):
        for line in lines:
            number += 1
            if len(line) > LONGEST_LINE:
                raise _too_long(name, number)
            if line.isascii() and line.isprintable():
                yield Card(name, number, line)
                continue
            if re.search(_UNDECODED, line):
                card = Card(name, number, line)
                if encoding:
                    raise _undecodable(card, f"this is not {encoding} text", [])
                code_page = _code_page(card, lines, code_page)
                line = _bytes_of(line).decode(code_page)
                if not told and (guess := _guess(Card(name, number, _plain(line)), code_page)):
                    told = True
                    tell(guess)
            # A page break on a line of its own is not a blank card, which would read as zeros.
            if line.strip("\f"):
                yield Card(name, number, _plain(line))


def _texts(pieces: Iterable[bytes], encoding: str, name: str, tell: Tell) -> Iterator[str]:
    """The text as far as its end-of-file mark. What does not decode becomes lone surrogates."""
    wide = encoding.startswith(("utf-16", "utf-32"))
    decoder = codecs.getincrementaldecoder(encoding)("surrogatepass" if wide else "surrogateescape")
    size = 0
    try:
        for piece in pieces:
            size += len(piece)
            if encoding in decoding.EBCDIC:
                # Line ends and end marks that were added after the file left the mainframe.
                piece = piece.replace(b"\n", b"\x25").replace(b"\x1a", b"\x3f")
            text = decoder.decode(piece)
            before, mark, after = text.rpartition(_END_OF_FILE)
            if mark and _is_rubbish(after.strip("\0"), size, name, tell):
                yield before.rstrip("\0" + _END_OF_FILE)
                return
            yield text
        # Half a wide character can only be padding.
        yield "" if wide else decoder.decode(b"", final=True)
    except UnicodeError as error:
        mend = "name its encoding with --encoding"
        raise SourceError(f"{name} is not {encoding} text", None, mend) from error


def _is_rubbish(rest: str, size: int, name: str, tell: Tell) -> bool:
    """CP/M leaves some after the end mark, to fill a record. Any other text is a second file."""
    is_text = bool(rest.strip()) and "".join(rest.split()).isprintable()
    if len(rest) >= _CPM_RECORD or (is_text and size % _CPM_RECORD):
        return False
    if is_text:
        message = f"{name} ends at its Ctrl-Z, so the {len(rest)} characters after it are not read"
        tell(Diagnostic("warning", message, None, "if they are cards, remove the Ctrl-Z"))
    return True


def _refuse_binary(text: str, name: str) -> None:
    """A few stray control characters are damage, which a front end can point to."""
    sample = text[:4096].replace("\0", "")
    if sample.replace("\n", "").isprintable():
        return
    controls = len(re.findall(_CONTROLS, sample))
    if controls > max(2, len(sample) // 50) or (controls and "\0" in text[:16].strip("\0")):
        raise SourceError(f"{name} is a binary file, not text", None)


def _with_line_ends(text: str, encoding: str | None) -> str:
    """The text, with line ends put in if it is a run of 80-column card images."""
    images = text.rstrip("\r\n\x85")
    if len(images) <= _CARD_WIDTH or any(end in images for end in "\r\n\x85"):
        return text
    cards = [images[at : at + _CARD_WIDTH] for at in range(0, len(images), _CARD_WIDTH)]
    whole = len(cards[-1]) == _CARD_WIDTH
    unterminated = len(images) == len(text)
    if not (unterminated and (encoding in decoding.EBCDIC or (whole and "   " in images))):
        # It may be one long line, unless most of its cards are padded or numbered.
        ends = [card[-8:] for card in cards if len(card) == _CARD_WIDTH]
        card_like = sum(bool(re.fullmatch(_END_OF_CARD_IMAGE, end)) for end in ends)
        if card_like < max(2, 0.75 * len(ends)) or not images[_CARD_WIDTH:].strip():
            return text
    return "\n".join(cards) + "\n"


def _lines(texts: Iterable[str], name: str) -> Iterator[list[str]]:
    """The lines that each piece of text completes."""
    unfinished = ""
    count = 0
    after_return = False
    for text in filter(None, texts):
        # A return ends its line at once, so the line feed that belongs to it may come later.
        fresh = text.removeprefix("\n") if after_return else text
        after_return = text.endswith("\r")
        for line_end in ("\r\r\n", "\r\n", "\r", "\x85"):
            fresh = fresh.replace(line_end, "\n")
        if fresh.count("\n") > MOST_CARDS:
            raise SourceError(f"{name} has more than the limit of {MOST_CARDS:,} cards", None)
        *lines, unfinished = (unfinished + fresh).split("\n")
        yield lines
        count += len(lines)
        if len(unfinished) > LONGEST_LINE:
            raise _too_long(name, count + 1)
    if unfinished.strip("\0\x7f"):
        yield [unfinished]


def _too_long(name: str, number: int) -> SourceError:
    message = f"line {number} of {name} is longer than the limit of {LONGEST_LINE:,} characters"
    return SourceError(message, None)


def _bytes_of(line: str) -> bytes:
    return line.encode("utf-8", "surrogateescape")


def _code_page(card: Card, lines: list[str], known: str | None) -> str:
    """The code page of a card that is not UTF-8, judged from all such lines that have arrived."""
    if known and "\ufffd" not in _bytes_of(card.text).decode(known, "replace"):
        return known
    evidence = _bytes_of("\n".join(line for line in lines if re.search(_UNDECODED, line)))
    pages = decoding.likeliest_code_pages(evidence)
    if len(pages) != 1:
        raise _undecodable(card, "this is not UTF-8 text, and its code page cannot be told", pages)
    return pages[0]


def _guess(card: Card, page: str) -> Diagnostic | None:
    """A note, if a guessed letter may be printed. In a comment it could do no harm."""
    for letter in re.finditer(r"(?<![^\x00-\x7f])[^\x00-\x7f]", card.text[:500]):
        if re.fullmatch(_BEFORE_TEXT, card.text[: letter.start()]):
            message = f"this is not UTF-8 text, and is read as {page}, which makes this {letter[0]}"
            mend = "if that is wrong, name the encoding with --encoding"
            return Diagnostic("note", message, Position(card, letter.start() + 1), mend)
    return None


def _undecodable(card: Card, problem: str, pages: list[str]) -> SourceError:
    index = next(re.finditer(_UNDECODED, card.text)).start()
    byte = bytes([ord(card.text[index]) & 0xFF])
    readings = " but ".join(f"{byte.decode(page)} in {page}" for page in pages)
    message = f"{problem}: byte {byte.hex().upper()} is {readings}" if pages else problem
    shown = card._replace(text=re.sub(_UNDECODED, "?", card.text))
    mend = f"name the encoding, as in --encoding {pages[0] if pages else 'cp1252'}"
    return SourceError(message, Position(shown, index + 1), mend)


def _plain(line: str) -> str:
    """The line as it was typed, before a word processor, a terminal or a tape had it."""
    if not line.isascii():
        from unicodedata import normalize

        line = normalize("NFC", line)
    if "\x1b" in line:
        line = re.sub(_TERMINAL_COLOUR, "", line)
    line = line.strip("\f\0\ufeff" + _END_OF_FILE)
    if "’" not in line or line.count("'") % 2:
        return line.translate(_PLAIN_FORMS)
    # An apostrophe inside a word inside plain quotes is part of the text, and must not end it.
    parts = (
        re.split(r"(?<=\w)’(?=\w)", part) if index % 2 else [part]
        for index, part in enumerate(line.split("'"))
    )
    return "'".join("’".join(each.translate(_PLAIN_FORMS) for each in part) for part in parts)
