"""Tells a file's text encoding from its bytes."""

import codecs
import re

EBCDIC = ("cp037", "cp273", "cp500", "cp1140")

_SAMPLE = 4096
# The little-endian UTF-32 mark begins with the UTF-16 one, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SIGNATURES = (
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "an RTF document"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"PK\x03\x04", "a ZIP archive or an Office document"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"II*\0", "a picture"),
    (b"MM\0*", "a picture"),
)
PAGES = ("a picture", "a PDF document")
"""The foreign formats that may show a listing."""
# Blank, capitals and digits: the bulk of any deck.
_EBCDIC_BULK = bytes([0x40, *range(0xC1, 0xCA), *range(0xD1, 0xDA), *range(0xE2, 0xEA)]) + bytes(
    range(0xF0, 0xFA)
)
_EBCDIC_SMALL_LETTERS = bytes([*range(0x81, 0x8A), *range(0x91, 0x9A), *range(0xA2, 0xAA)])

# Windows (which includes Latin-1), DOS and the classic Macintosh.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
# Soviet computers, Windows and DOS.
_CYRILLIC_PAGES = ("koi8_r", "cp1251", "cp866")
_COMMON_CYRILLIC = "оеаинтсрвлкмдп"
_LIKELY = "åäöÅÄÖéüø°\xa0‘’“”–—…•"
_POSSIBLE = "àáâæçèêëíîïñóôùúûßÀÆÇÈÉÑØÜ£§©±²³´µ·¼½×¬¢€"


def foreign_format(head: bytes) -> str | None:
    """What the file is, if it begins like something that people mistake for text."""
    return next((kind for signature, kind in _SIGNATURES if head.startswith(signature)), None)


def choose_encoding(head: bytes, stated: str | None) -> str | None:
    """The codec for a file that begins so. None means UTF-8, or a code page where that fails.

    Raises `LookupError` if `stated` is not a text encoding.
    """
    stated = stated and _codec_name(stated)
    if head.startswith(codecs.BOM_UTF8):
        return None
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    sample = head[:_SAMPLE].rstrip(b"\0\x1a")
    if stated in ("utf-16", "utf-32"):
        return stated + ("-be" if sample.startswith(b"\0") else "-le")
    if stated:
        return stated
    if is_ebcdic(sample):
        # The two differ in Pascal's brackets, which are cp037's cent sign and exclamation mark.
        international = b"\x4a" in head and b"\x5a" in head and b"\xba" not in head
        return "cp500" if international else "cp037"
    return _unmarked_unicode(head[:_SAMPLE])


def is_ebcdic(head: bytes) -> bool:
    sample = head[:_SAMPLE].rstrip(b"\0\x1a")
    if sample.isascii() and not sample.startswith(b"\x40" * 80):
        return False
    if b" " in sample or (b"\n" in sample and b"\x40" not in sample):
        return False
    others = sample.translate(None, _EBCDIC_BULK + _EBCDIC_SMALL_LETTERS)
    return len(others) < len(sample) / 2


def likeliest_code_pages(content: bytes) -> list[str]:
    """The code pages that make the best sense of text that is not UTF-8: one, several or none."""
    if cyrillic := _cyrillic_page(content):
        return [cyrillic]
    unusual = bytes(byte for byte in set(content) if byte > 0x7F)
    scores = {}
    for page in _CODE_PAGES:
        glyphs = unusual.decode(page, "replace")
        if all(glyph in _LIKELY + _POSSIBLE for glyph in glyphs):
            scores[page] = sum(2 if glyph in _LIKELY else 1 for glyph in glyphs)
    # DOS's ö is Windows' closing quotation mark, which does not stand inside a word.
    if re.search(rb"[A-Za-z]\x94[A-Za-z]", content) and b"\x93" not in unusual:
        scores.pop("cp1252", None)
    return [page for page, score in scores.items() if score == max(scores.values())]


def _cyrillic_page(content: bytes) -> str | None:
    """Russian has whole words outside ASCII, and a Western language only the odd letter."""
    words = b"".join(re.findall(rb"[\x80-\xff]{3,}", content))
    western = any(set(words.decode(page, "replace")) <= set(_LIKELY) for page in _CODE_PAGES)
    if western or len(set(words)) < 4 or len(words) < 0.6 * sum(byte > 0x7F for byte in content):
        return None

    def likeness(page: str) -> float:
        text = words.decode(page, "replace").lower()
        common = sum(map(text.count, _COMMON_CYRILLIC))
        return common / len(text) if len(re.findall("[а-яё]", text)) > 0.6 * len(text) else 0

    page = max(_CYRILLIC_PAGES, key=likeness)
    return page if likeness(page) >= 0.6 else None


def is_koi7(stated: str | None) -> bool:
    return re.sub("[-_ ]", "", (stated or "").lower()) in ("koi7", "koi7n2")


def from_koi7(text: str) -> str:
    """Its set 2 has Russian capitals in place of small letters, in KOI8's order."""
    return re.sub("[`-~]+", lambda run: bytes(ord(c) | 0x80 for c in run[0]).decode("koi8_r"), text)


def _codec_name(stated: str) -> str:
    if is_koi7(stated):
        return "ascii"
    try:
        # Unlike `lookup`, this refuses codecs that are not for text, such as hex.
        "A".encode(stated)
    except ValueError as error:
        raise LookupError(stated) from error
    return codecs.lookup(stated).name


def _unmarked_unicode(sample: bytes) -> str | None:
    """Text that is mostly ASCII shows its width and byte order by where the zero bytes fall."""
    if b"\0" not in sample:
        return None
    for encoding, width in (("utf-32-le", 4), ("utf-32-be", 4), ("utf-16-le", 2), ("utf-16-be", 2)):
        text = sample[: len(sample) // width * width].decode(encoding, "replace").strip("\0")
        if text and sum("\t" <= glyph <= "ÿ" for glyph in text) >= 0.8 * len(text) > 1:
            return encoding
    return None
