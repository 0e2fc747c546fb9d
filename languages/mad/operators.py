"""MAD's operators, by family and by precedence."""

_LOOSEST_FIRST = (
    ".EQV.",
    ".THEN.",
    ".OR. .EXOR.",
    ".AND.",
    "prefix.NOT.",
    ".E. .NE. .L. .LE. .G. .GE.",
    "+ -",
    "* /",
    "prefix-",
    ".P.",
    ".V. .EV. .EX.",
    ".A.",
    ".LS. .RS. prefix.ABS. prefix.N. prefix+",
)
PRECEDENCE = {
    operator: level for level, group in enumerate(_LOOSEST_FIRST) for operator in group.split()
}

ARITHMETIC = frozenset(("+", "-", "*", "/", ".P."))
BITWISE = frozenset((".A.", ".V.", ".EV.", ".LS.", ".RS."))
SHORT_CIRCUITS = frozenset((".AND.", ".OR.", ".THEN."))
LOGICAL = SHORT_CIRCUITS | {".EXOR.", ".EQV."}

SYNONYMS = {".EX.": ".EV."}
"""As CTSS's own commands spell it."""
FORTRAN_SPELLINGS = {".EQ.": ".E.", ".LT.": ".L.", ".GT.": ".G.", ".XOR.": ".EXOR."}


def share_a_chain(earlier: str, later: str) -> bool:
    """Whether a run of these two is kept flat, so that its length costs no recursion."""
    if earlier in ARITHMETIC or earlier in BITWISE:
        return PRECEDENCE[earlier] == PRECEDENCE[later]
    return earlier == later and earlier in (".AND.", ".OR.")
