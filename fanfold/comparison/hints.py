"""Suggests how a printed figure may have been miscopied. A hint never changes a verdict."""

from decimal import ROUND_HALF_UP, Context, Decimal

from fanfold.comparison.numerals import Numeral, agrees, bare, last_place, numeral, units_apart
from languages.proofreading.spelling import lookalikes

_MOST_CONFUSIONS = 2


def hint(printed: Numeral, computed: Numeral) -> str | None:
    if printed.repaired != printed.text and agrees(numeral(printed.repaired), computed):
        return _misread(printed.text, printed.repaired)
    if computed.value is None:
        return None
    theirs, ours = printed.text, _at_precision_of(printed, computed)
    if len(theirs) != len(ours):
        theirs, ours = bare(theirs), bare(ours)
    if len(theirs) == len(ours):
        changed = [pair for pair in zip(theirs, ours, strict=True) if pair[0] not in ("?", pair[1])]
        if 0 < len(changed) <= _MOST_CONFUSIONS and all(b in lookalikes(a) for a, b in changed):
            return _misread(theirs, ours)
    if printed.value is None:
        return None
    if printed.value == -computed.value:
        return "only the sign differs"
    if _digits(printed.text) == _digits(computed.text):
        return "only the point differs"
    finer = last_place(printed.value) < last_place(computed.value)
    if finer and abs(units_apart(computed.value, printed.value)) <= Decimal("0.5"):
        return "the output has too few digits to confirm it"
    return None


def _misread(theirs: str, ours: str) -> str:
    pairs = zip(theirs, ours, strict=True)
    confusions = dict.fromkeys(f"{b} read as {a}" for a, b in pairs if a not in ("?", b))
    return "perhaps " + " and ".join(confusions)


def _at_precision_of(printed: Numeral, computed: Numeral) -> str:
    if printed.value is None or computed.value is None or "E" in printed.text + computed.text:
        return computed.text
    context = Context(prec=len(printed.text) + len(computed.text), rounding=ROUND_HALF_UP)
    return f"{context.quantize(computed.value, printed.value):f}"


def _digits(text: str) -> str:
    return text.replace(".", "").lstrip("0")
