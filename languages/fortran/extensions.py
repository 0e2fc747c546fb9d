"""What other FORTRANs added to IBM's FORTRAN IV. One grammar has it all; a dialect takes some."""

import re
from collections.abc import Sequence
from enum import Enum

from ir.diagnostics import Position
from languages.dialect import Feature
from runtime.cards import Card


class Extension(Enum):
    """Each is named as the subject of a sentence."""

    LIST_DIRECTED = "list-directed input and output"
    FORMAT_FREE = "format-free READ, PRINT and PUNCH"
    STAR_UNIT = "an asterisk for the unit"
    SPECIFIERS = "UNIT=, FMT=, REC= and IOSTAT="
    FILES = "OPEN and CLOSE"
    CODING = "ENCODE, DECODE and internal files"
    TERMINAL = "ACCEPT and TYPE"
    FORMAT_CODES = "FORTRAN 77's format codes"
    CHARACTER = "the CHARACTER type"
    SUBSTRINGS = "substrings and //"
    BLOCK_IF = "the block IF"
    BLOCK_DO = "DO WHILE and END DO"
    STRUCTURED = "WATFIV's structured statements"
    PARAMETER = "PARAMETER"
    DECLARATIONS = "SAVE, INTRINSIC, IMPLICIT NONE and DOUBLE COMPLEX"
    BOUNDS = "lower bounds, or expressions as bounds"
    FALLING_DO = "a DO that counts down"
    GENERICS = "generic and later functions"
    OPERATORS = ".EQV., .NEQV. and signs such as <= for relations"
    MULTIPLE_ASSIGNMENT = "multiple assignment"
    TWO_WAY_IF = "Control Data's IF with two labels"
    SPELLINGS = "comments after !, underscores, F() and a named END"
    OCTAL = "octal constants"
    TAPE_STATEMENTS = "FORTRAN II's tape statements"
    MACHINE_TESTS = "FORTRAN II's sense lights and machine tests"
    ADVICE = "FREQUENCY, and options after END"


OF_THE_7090 = frozenset(
    {Extension.OCTAL, Extension.TAPE_STATEMENTS, Extension.MACHINE_TESTS, Extension.ADVICE}
)


MAY_BE_MISREAD = frozenset(
    {
        Extension.FORMAT_CODES,
        Extension.SUBSTRINGS,
        Extension.BOUNDS,
        Extension.OPERATORS,
        Extension.MULTIPLE_ASSIGNMENT,
        Extension.SPELLINGS,
    }
)
"""One wrong glyph in a statement of FORTRAN IV can make any of these."""

_PROGRAM_CARD = re.compile(r"PROGRAM\w+\(.*\b(INPUT|OUTPUT|TAPE[0-9]+)\b")
_CARDS_EXAMINED = 500


def control_data_program_card(cards: Sequence[Card]) -> Feature | None:
    for card in cards[:_CARDS_EXAMINED]:
        if card.text[:1].isspace() and _PROGRAM_CARD.match("".join(card.text.upper().split())):
            return Feature("Control Data's PROGRAM card", Position(card, 0))
    return None
