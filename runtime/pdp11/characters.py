"""Text as it stands in storage."""


def encode(text: str) -> bytes:
    """A `char` is a byte of Latin-1, which has the Swedish letters."""
    return text.encode("latin-1", "replace")


def decode(content: bytes) -> str:
    return content.decode("latin-1")
