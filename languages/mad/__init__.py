"""MAD, the Michigan Algorithm Decoder."""

from languages.language import CardForm, Language, Signs
from languages.mad.dialects import DIALECTS
from languages.mad.survey import survey

_SIGNS = Signs(
    statements=r"""^(\w{1,6}(\(\d+\))?)??(
        (OR)?WHENEVER.*(\.[A-Z]+\.|,) | THROUGH\w+,FOR | TRANSFERTO\w{1,6}(\(.*\))?$
        | ENDOF(PROGRAM|FUNCTION|CONDITIONAL)$ | VECTORVALUES.*= | PRINTCOMMENT\$
        | (READ|PRINT|PUNCH)FORMAT[\w$] | PRINT(BCD|OCTAL)?RESULTS\w | READ(ANDPRINT)?DATA$
        | NORMALMODEIS | (EX|IN)TERNALFUNCTION | FUNCTIONRETURN | ENTRYTO\w+\.
        | PROGRAMCOMMON\w | EXECUTE\w+\. | [WO]'R.*\.[A-Z]+\. | (E'[MLN]|O'E)$ | T'H\w+,FOR | V'S.*=
        ) | ^(?=.*[^;\n]$)[^'=\n]*=[^'\n]*[A-Z]\.\(""",
    leanings=r"^\$(C[O0]MP|EXECUTE|DATA)|^ {10}R\b"
    r"|^.{10} +(END *OF|WHENEVER|THROUGH|PRINT +[A-Z]+ )",
    remark=r" {10}R (?! *:)",
)

_CARD_FORM = CardForm(
    fields=(("label", 1, 10), ("continuation", 11, 11), ("statement", 12, 72), ("ident.", 73, 80)),
    remark_fields=(("R", 11, 11), ("remark", 12, 72), ("ident.", 73, 80)),
    remark=r".{10}[Rr]",
    control=r"\$",
)

MAD = Language(
    name="mad",
    title="MAD",
    suffixes=(".mad",),
    signs=_SIGNS,
    card_form=_CARD_FORM,
    dialects=DIALECTS,
    survey=survey,
)
