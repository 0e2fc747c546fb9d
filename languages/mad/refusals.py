"""The statements that only a 7090 could obey, since machine code comes with them."""

import re

from languages.mad.cards import Source
from languages.proofreading.findings import Findings

_OPERATORS = "operators are defined in 7090 machine code"
_PACKAGE = "the package is a set of operators defined in 7090 machine code"
_REASONS = {
    "DEFINE BINARY OPERATOR": _OPERATORS,
    "DEFINE UNARY OPERATOR": _OPERATORS,
    "MODE STRUCTURE": _OPERATORS,
    "INCLUDE MATRIX": _PACKAGE,
    "INCLUDE DOUBLE PRECISION": _PACKAGE,
    "INCLUDE COMPLEX": _PACKAGE,
    "TRANSMIT": "it passes its list by STR traps, which only a routine in machine code can take",
}
_KEYWORDS = {
    **{keyword.replace(" ", ""): keyword for keyword in _REASONS},
    "D'R": "DEFINE BINARY OPERATOR",
    "M'E": "MODE STRUCTURE",
}
_REFUSED = re.compile("|".join(_KEYWORDS))
_OPERATOR = re.compile(r"\.[A-Z]+\.")
_ENDS_OF_UNITS = ("ENDOFPROGRAM", "ENDOFFUNCTION", "E'M", "E'N")


class Refusals:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._in_machine_code = False
        self._operators: set[str] = set()

    def refuses(self, source: Source) -> bool:
        """The machine code under MODE STRUCTURE, down to its END, goes with it."""
        text = source.text
        if self._in_machine_code and text not in _ENDS_OF_UNITS:
            self._in_machine_code = source.label_field.strip() + text != "END"
            return True
        self._in_machine_code = False
        found = _REFUSED.match(text)
        if not found:
            return False
        keyword = _KEYWORDS[found[0]]
        message = f"{keyword} is not supported: {_REASONS[keyword]}"
        self._findings.error(message, source.position(0, found.end()))
        if keyword.startswith("DEFINE"):
            self._operators.update(_OPERATOR.findall(text)[:1])
        if keyword == "MODE STRUCTURE":
            self._in_machine_code = "SAMESEQ" not in text and "S'S" not in text
        return True

    def explains(self, source: Source) -> bool:
        """Whether a statement that does not parse uses an operator that has been refused."""
        return not self._operators.isdisjoint(_OPERATOR.findall(source.text))
