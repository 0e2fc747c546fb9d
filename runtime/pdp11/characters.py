"""A Soviet terminal, on which the seven-bit code KOI-7 shifts between two alphabets."""

import re
from collections.abc import Callable

_SHIFT_OUT, _SHIFT_IN = "\x0e", "\x0f"
# A Russian letter has the code of KOI8-R, less its top bit.
_RUSSIAN = {code: bytes([code | 0x80]).decode("koi8_r") for code in range(0x40, 0x7F)}
_ESCAPE = r"\x1b(?:Y.{0,2}|\[[0-9;?]*.?|.?)"
_PARTS = re.compile(f"({_ESCAPE}|[{_SHIFT_OUT}{_SHIFT_IN}])", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(?:Y.?|\[[0-9;?]{0,32})?", re.DOTALL)


class ShiftingTerminal:
    """Shows letters as Russian from character 14 to character 15, but for a screen's commands."""

    def __init__(self, write: Callable[[str], object]) -> None:
        self._write = write
        self._is_russian = False
        self._command = ""
        """One that has been written in part."""

    def write(self, text: str) -> None:
        shown, written = [], len(self._command)
        for number, part in enumerate(_PARTS.split(self._command + text)):
            if part in (_SHIFT_OUT, _SHIFT_IN):
                self._is_russian = part == _SHIFT_OUT
            else:
                shown.append(
                    part.translate(_RUSSIAN) if self._is_russian and not number % 2 else part
                )
            if part:
                self._command = part if _UNFINISHED.fullmatch(part) else ""
        self._write("".join(shown)[written:])
