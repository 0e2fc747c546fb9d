"""Names what other FORTRANs have and IBM's FORTRAN IV lacks, when a statement does not parse."""

import re

_GUARD = r"(IF\(.*\))?"
_LATER = "came after FORTRAN IV"
_FOREIGN = (
    (r"IF\(.*\)THEN$|ELSE$|ELSEIF\(|ENDIF$", f"the block IF {_LATER}", "use IF and GO TO"),
    (
        r"DO([0-9]*,?WHILE\(|[A-Z]+=.*,)|ENDDO$",
        f"DO WHILE and END DO {_LATER}",
        "end a DO at a label",
    ),
    (r"(IMPLICIT)?CHARACTER", f"the CHARACTER type {_LATER}", "keep text in integers, 4 to a word"),
    (r"DOUBLECOMPLEX", f"DOUBLE COMPLEX {_LATER}", "write COMPLEX*16"),
    (r"IMPLICITNONE$", f"IMPLICIT NONE {_LATER}", "leave it out"),
    (r"PARAMETER\(", f"PARAMETER {_LATER}", "use DATA, and constants for array bounds"),
    (r"SAVE", f"SAVE {_LATER}", "leave it out: every variable keeps its value"),
    (r"INTRINSIC", f"INTRINSIC {_LATER}", "use EXTERNAL"),
    (r"INCLUDE", f"INCLUDE {_LATER}", None),
    (r"END(PROGRAM|SUBROUTINE|FUNCTION)", f"a named END {_LATER}", "write END alone"),
    (
        _GUARD + r"(OPEN|CLOSE|INQUIRE)\(",
        f"OPEN, CLOSE and INQUIRE {_LATER}",
        "bind a unit to a file with --unit",
    ),
    (
        _GUARD + r"((READ|WRITE)\([^,]+,\*|(READ|PRINT|PUNCH)[*,])",
        f"list-directed input and output {_LATER}",
        "give a FORMAT, or use NAMELIST",
    ),
    (
        _GUARD + r"(READ|WRITE)\(\*",
        f"an asterisk for the unit {_LATER}",
        "read unit 5 and write unit 6",
    ),
    (
        _GUARD + r"(READ|WRITE)\(.*(UNIT|FMT|REC|IOSTAT)=",
        f"UNIT=, FMT=, REC= and IOSTAT= {_LATER}",
        None,
    ),
    (r".*\.N?EQV\.", f".EQV. and .NEQV. {_LATER}", None),
    (
        r"(DIMENSION|COMMON|INTEGER|REAL|DOUBLE|COMPLEX|LOGICAL).*[(,]-?\w+:",
        f"lower bounds {_LATER}",
        "begin every subscript at 1",
    ),
    (
        r"DEBUG|AT[0-9]+$|TRACEO(N|FF)$|DISPLAY",
        "FORTRAN G's debug packets are not provided",
        "use --trace, --watch or --strict",
    ),
    (
        r"(READ|WRITE)(INPUTTAPE|OUTPUTTAPE|TAPE|DRUM)",
        "this is FORTRAN II's tape statement",
        "write READ (unit,format) or WRITE (unit,format)",
    ),
    (
        r"IF\(?(SENSE(LIGHT|SWITCH)|ACCUMULATOR|QUOTIENT|DIVIDECHECK)|SENSELIGHT",
        "this is a FORTRAN II machine test",
        "call SLITE, SLITET, OVERFL or DVCHK",
    ),
    (
        _GUARD + r"((EN|DE)CODE\(|(ACCEPT|TYPE)[0-9*])",
        "ENCODE, DECODE, ACCEPT and TYPE are not in IBM's FORTRAN IV",
        None,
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
