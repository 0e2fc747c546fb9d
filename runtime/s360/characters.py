"""Text as it stands in storage."""

BLANK = b"\x40"

_CODE_PAGE = "cp037"
# The print chain has no slug for codes below 40, or for FF, and leaves the paper blank.
_PRINTABLE = BLANK * 0x40 + bytes(range(0x40, 0xFF)) + BLANK


def encode(text: str) -> bytes:
    """A character that EBCDIC lacks becomes a question mark."""
    return text.encode(_CODE_PAGE, "replace")


def decode(content: bytes) -> str:
    return content.translate(_PRINTABLE).decode(_CODE_PAGE)
