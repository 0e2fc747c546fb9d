"""Names what other FORTRANs have and no dialect here does, when a statement does not parse."""

import re

_GUARD = r"(IF\(.*\))?"
_FORTRAN_90 = "is Fortran 90's, and is not provided"
_FOREIGN = (
    (r"INCLUDE['\"(]", "INCLUDE is not provided", "put the cards in its place"),
    (_GUARD + r"INQUIRE\(", "INQUIRE is not provided", "try the OPEN, with ERR= or IOSTAT="),
    (r"[A-Z][^'\"]*::", f"a declaration with :: {_FORTRAN_90}", None),
    (r"(CHARACTER|INTEGER|REAL|COMPLEX)\(\w", f"a KIND or LEN in parentheses {_FORTRAN_90}", None),
    (
        r"(END)?(MODULE|INTERFACE|CONTAINS$|SELECTCASE|SELECT$|RECURSIVE)|USE[A-Z]\w*(,ONLY.*)?$"
        r"|CASE(\(|DEFAULT)|(DE)?ALLOCAT(E\(|ABLE)|DO$",
        f"this statement {_FORTRAN_90}",
        None,
    ),
    (
        r"(PRINT|READ|WRITE|CALL)[^'\"]*\([^():]*:[^():]*,[^():]*:",
        f"an array section {_FORTRAN_90}",
        None,
    ),
    (r"\w+\(\)=", "a statement function with no arguments is not provided", None),
    (r"DATA[^/]*\(\w*:", "a substring in DATA is not provided", "give the whole variable a value"),
    (
        r"(END)?(LOOP|GUESS|ADMIT)$|QUIT(IF.*)?$|UNTIL\(|DUMPLIST|ONERRORGOTO",
        "WATFIV's LOOP, UNTIL, GUESS, QUIT, DUMPLIST and ON ERROR are not provided",
        None,
    ),
    (
        r"DEBUG|AT[0-9]+$|TRACEO(N|FF)$|DISPLAY",
        "DEBUG and FORTRAN G's debug packets are not provided",
        "use --trace, --watch or --strict",
    ),
)
_FOREIGN_CHARACTERS = (
    ("^↑", "write ** for a power"),
    ("<>≤≥≠", "compare with .LT. .LE. .EQ. .NE. .GT. or .GE."),
    ("[]{}", "use parentheses"),
    ("!", "put a comment on a card of its own, with C in column 1"),
    (";", "give each statement a card of its own"),
    ("%#@", "if an 026 keypunch made the deck, put // EXEC FORTRAN(BCD) before it"),
)


def foreign_character(character: str) -> str | None:
    """What FORTRAN IV has in place of a character that it lacks."""
    return next((mend for known, mend in _FOREIGN_CHARACTERS if character in set(known)), None)


def foreign_feature(code: str) -> tuple[str, str | None] | None:
    """A complaint and perhaps a mend, for a statement in upper case and without blanks."""
    found = (each[1:] for each in _FOREIGN if re.match(each[0], code[:400]))
    return next(found, None)
