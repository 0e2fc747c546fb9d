"""The documents that the catalogue cites, and the text of a user's copy of one."""

import codecs
import hashlib
import re
import unicodedata
import zlib
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from originals.entries import FOLDER, read_manifest

_NOT_ASCII = re.compile(r"[^!-~]")


@dataclass(frozen=True, kw_only=True)
class Document:
    name: str
    citation: str
    phrase: str = ""
    """Tells a different scan of this document from an unrelated file."""
    sha256: str = ""
    """The scan's `fingerprint`; only for a document that has listings."""


@dataclass(frozen=True)
class Scan:
    """A file's lines, the first being line 1."""

    path: Path
    lines: tuple[str, ...]

    def line(self, number: int) -> str:
        return self.lines[number - 1]

    @cached_property
    def glyphs(self) -> str:
        """Those of all the lines, run together."""
        return "".join(self._line_glyphs)

    @cached_property
    def line_marks(self) -> frozenset[int]:
        return frozenset(map(mark_of, self._line_glyphs))

    def start_of(self, line: int) -> int:
        """Where the line begins in `glyphs`. A line that is not there is at the nearer end."""
        return self._starts[min(max(line - 1, 0), len(self.lines))]

    def line_at(self, offset: int) -> int:
        return min(bisect_right(self._starts, offset), len(self.lines))

    def find(self, mark: int, length: int, near: int) -> int | None:
        """The offset in `glyphs` of the nearest stretch that has this length and mark."""
        text, last = self._bytes, len(self._bytes) - length
        for distance in range(max(near, last - near) + 1):
            for at in (near + distance, near - distance):
                if 0 <= at <= last and zlib.crc32(text[at : at + length]) == mark:
                    return at
        return None

    @cached_property
    def _line_glyphs(self) -> list[str]:
        return list(map(glyphs, self.lines))

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate(map(len, self._line_glyphs), initial=0))

    @cached_property
    def _bytes(self) -> bytes:
        return self.glyphs.encode()


def load_documents() -> dict[str, Document]:
    tables = read_manifest(FOLDER / "documents.toml")
    return {name: Document(name=name, **table) for name, table in tables.items()}


def glyphs(line: str) -> str:
    """What survives a change of encoding or spacing: no blanks, and `?` for all outside ASCII."""
    return _NOT_ASCII.sub("?", "".join(line.split()))


def mark_of(text: str) -> int:
    """The CRC-32 by which some glyphs are known again, wherever they stand."""
    return zlib.crc32(text.encode())


def fingerprint(lines: Sequence[str]) -> str:
    return hashlib.sha256("\n".join(map(glyphs, lines)).rstrip("\n").encode()).hexdigest()


def read_scan(path: Path) -> Scan:
    text = unicodedata.normalize("NFC", _decode(path.read_bytes())).removesuffix("\x1a")
    return Scan(path, tuple(re.split(r"\r*\n|\r", text)))


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", "replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if 0 in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Any code page of one byte a character will do, since only ASCII is looked at.
        return content.decode("cp1252", "replace")
