"""Pascal, as OMSI Pascal-1 compiled it for the PDP-11/03."""

from languages.language import CardForm, Language, Signs
from languages.pascal.dialects import DIALECTS

_SIGNS = Signs(
    statements=r""":= | ;$ | ^(\d+:)?(BEGIN|REPEAT)$ | END\.$ | ^PROGRAM\w+(\(.*\))?;
        | WRITELN | READLN | ^BEGIN.*END\. | ^VAR[\w,]+: | ^(VAR|CONST|TYPE)$""",
    leanings=r"^ *(PROGRAM|PROCEDURE|BEGIN)\b|^ *(\(\*|\{ *[A-Z])",
)

_CARD_FORM = CardForm(fields=(("free form", 1, 80),))

PASCAL = Language(
    name="pascal",
    title="Pascal",
    suffixes=(".pas", ".p", ".pp", ".pascal"),
    signs=_SIGNS,
    card_form=_CARD_FORM,
    dialects=DIALECTS,
)
