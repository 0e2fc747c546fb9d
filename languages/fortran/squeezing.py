"""Takes the blanks out of a statement and lifts out its literals, where blanks do count."""

import re
import string
from functools import cached_property

from languages.fortran.cards import FIELD_WIDTH
from languages.fortran.extensions import Extension
from runtime.ibcom.formats import closing_quote

PLACEHOLDER = '"'

_SQUEEZE = str.maketrans(string.ascii_lowercase, string.ascii_uppercase, " ")
# How an 026 keypunch's ( ) = ' + read in EBCDIC.
_FROM_BCD = str.maketrans("%<#@&", "()='+")
_BCD_LABEL = re.compile(r"(?<=[(,])\$(?=[0-9]+[,)])")
_MAY_HAVE_LITERAL = re.compile(r"['\"!]|[0-9] *[Hh]")
_COUNT = re.compile(r"(?<=[-+*/(,=.])[0-9]{1,5}$")
_LENGTH = re.compile(r"(INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER)\*[0-9]+")
_RECORD_NUMBER_NEXT = re.compile(r"(READ|WRITE|FIND)\([^,]*[A-Z0-9$)]$")


class ParseError(Exception):
    """`offset` is in the statement's text as punched."""

    def __init__(self, message: str, offset: int, mend: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.offset = offset
        self.mend = mend


class Squeezed:
    def __init__(self, text: str, punched: str) -> None:
        self.text = text
        self.punched = punched
        self.literals: dict[int, str] = {}
        """By the offset of each placeholder."""
        self.extensions: dict[Extension, int] = {}
        """Those that the statement uses, each with an offset in `punched`."""

    @cached_property
    def origins(self) -> list[int]:
        """Where in `punched` each character was. Lifting literals sets this; else it is counted."""
        return [at for at, character in enumerate(self.punched) if character != " "]

    def origin(self, offset: int) -> int:
        return self.origins[min(offset, len(self.origins) - 1)] if self.origins else 0


def squeeze(punched: str, bcd: bool) -> Squeezed:
    # A BCD deck that was transcribed with the intended characters keeps & for a label argument.
    code = punched.translate(_FROM_BCD) if bcd and "(" not in punched else punched
    if _MAY_HAVE_LITERAL.search(code):
        squeezed = _lift_literals(code, punched)
    else:
        squeezed = Squeezed(code.translate(_SQUEEZE), punched)
    if bcd:
        squeezed.text = _BCD_LABEL.sub("&", squeezed.text)
    return squeezed


def _lift_literals(code: str, punched: str) -> Squeezed:
    text = ""
    literals: dict[int, str] = {}
    origins: list[int] = []
    remark = None
    offset, end = 0, len(code.rstrip())
    while offset < end:
        character = code[offset].translate(_SQUEEZE)
        origin, offset = offset, offset + 1
        if character in ("'", '"') and not _marks_record(character, text):
            close = closing_quote(code, offset, character)
            if close < 0:
                raise ParseError("this quotation is never closed", origin)
            quote = punched[origin]
            literals[len(text)] = punched[offset:close].replace(quote * 2, quote)
            character, offset = PLACEHOLDER, close + 1
        elif character == "!" and text:
            character, remark, offset = "", origin, offset + -offset % FIELD_WIDTH
        elif character == "H" and (count := _hollerith_count(text)):
            text = text[: -len(count)]
            origin = origins[len(text)]
            del origins[len(text) :]
            if not 0 < int(count) <= len(code) - offset:
                raise ParseError(f"there are not {count} characters after this H", origin)
            literals[len(text)] = punched[offset : offset + int(count)]
            character, offset = PLACEHOLDER, offset + int(count)
        if character:
            text += character
            origins.append(origin)
    squeezed = Squeezed(text, punched)
    squeezed.literals, squeezed.origins = literals, origins
    if remark is not None:
        squeezed.extensions[Extension.SPELLINGS] = remark
    return squeezed


def _marks_record(character: str, before: str) -> bool:
    """The apostrophe of READ(8'N) opens no quotation."""
    return character == "'" and bool(_RECORD_NUMBER_NEXT.search(before[-80:]))


def _hollerith_count(before: str) -> str:
    found = _COUNT.search(before[-6:])
    return found[0] if found and not _LENGTH.fullmatch(before) else ""
