"""FORTRAN IV as IBM's compilers took it."""

from languages.fortran.dialects import DIALECTS
from languages.language import CardForm, Language, Signs

_SIGNS = Signs(
    statements=r"""^\d+F[O0]RMAT\( | ^\d+C[O0]NTINUE$ | ^//\w*(JOB|EXEC|\.?SYSINDD) | ^\d{0,5}(
        (WRITE|READ)\(\w+,(\d+|\*)[,)]([^;\n]*[^;\n])? | (READ|PRINT|PUNCH)(\d+|\*)(,.*)?
        | DO\d+,?[A-Z]\w*=.*,.* | IF\(.*\)\d+,\d+,\d+ | IF\(.*\.(EQ|NE|LT|LE|GT|GE)\..*
        | GOTO\(.* | STOP\d* | CALL\w+\(.*\) | SUBROUTINE\w+(\(.*)? | BLOCKDATA | COMMON/.*
        | IMPLICIT[A-Z].*\) | (REAL|INTEGER|LOGICAL|COMPLEX)\*\d.* | DOUBLEPRECISION\w.*
        | (READINPUT|WRITEOUTPUT)TAPE\w+,.* | DATA\w.*/ | RETURN )$""",
    leanings=r"^C[ *-]|^[ \d]{5} +(END *$|DIMENSION|CALL|GO *TO *\d|WRITE *\()|^\d*\tEND *$",
    remark=r"C(?=[ \t*-])(?!\s*:)",
    control_cards=r"//.{0,8}EXEC(PGM=|PROC=)?(F[O0]RT|IEYFORT|IEKAA00)"
    r"|//FOR$|\*IOCS\(",
)

_CARD_FORM = CardForm(
    fields=(("label", 1, 5), ("continuation", 6, 6), ("statement", 7, 72), ("ident.", 73, 80)),
    remark_fields=(("C", 1, 1), ("comment", 2, 72), ("ident.", 73, 80)),
    remark=r"[Cc]",
    control=r"//|/\*|/&|\$",
    from_026=r"//.*\bEXEC\b.*\bBCD\b",
)

FORTRAN = Language(
    name="fortran",
    title="FORTRAN IV",
    suffixes=(".f", ".for", ".ftn", ".f4", ".f66", ".f77", ".fiv", ".fort", ".fortran", ".jcl"),
    signs=_SIGNS,
    card_form=_CARD_FORM,
    dialects=DIALECTS,
)
