"""Literals and named constants."""

from lark import Token

from languages.pascal import checked
from languages.pascal.checking.scopes import Context, parts
from languages.pascal.syntax import Node
from languages.pascal.types import CHAR, Ordinal, Real, compatible, is_number, string_type
from runtime.paslib.decimals import split_decimal

_LONGEST_STRING = 32767


def literal(context: Context, token: Token) -> checked.Constant | checked.String:
    target = context.target
    match token.type:
        case "INTEGER":
            return context.number(target.wrap(unsigned(context, token)))
        case "REAL":
            try:
                word = target.reals.literal(False, *split_decimal(token))
            except OverflowError:
                raise context.findings.fault(
                    "this number is outside the range of reals", token
                ) from None
            return checked.Constant(context.real, word, str(token))
        case "NIL":
            return checked.Constant(target.nil, 0, "nil")
    text = token[1:-1].replace("''", "'")
    if len(text) > _LONGEST_STRING:
        raise context.findings.fault(f"a string may have {_LONGEST_STRING} characters", token)
    if len(text) > 1:
        return checked.String(string_type(len(text), context.integer), text)
    # V1.1 takes '' as chr(0).
    return checked.Constant(CHAR, target.encode(text or "\0")[0], str(token))


def unsigned(context: Context, token: Token) -> int:
    octal = token[-1] in "Bb"
    digits = token.rstrip("Bb").lstrip("0") or "0"
    if octal and not set(digits).isdisjoint("89"):
        raise context.findings.fault("an octal number cannot have the digit 8 or 9", token)
    value = int(digits[:14], 8 if octal else 10)
    if value > context.target.unsigned.high:
        mend = None if octal or len(token) > 38 else f"write {token}.0 if a real is meant"
        message = f"this integer does not fit in {8 * context.integer.size} bits"
        raise context.findings.fault(message, token, mend)
    return value


def negated(context: Context, number: checked.Constant) -> checked.Constant:
    if not isinstance(number.type, Real):
        return context.number(context.target.wrap(-number.word))
    text = number.text[1:] if number.text.startswith("-") else "-" + number.text
    return checked.Constant(number.type, context.target.reals.negate(number.word), text)


def constant(context: Context, node: Node) -> checked.Constant | checked.String:
    sign, token = parts(node)
    value = context.meaning(token) if token.type == "NAME" else literal(context, token)
    if not isinstance(value, checked.Constant | checked.String):
        raise context.findings.fault(f"{token} is not a constant", token)
    if sign is None:
        return value
    if isinstance(value, checked.Constant) and is_number(value.type):
        return negated(context, value) if sign == "-" else value
    raise context.findings.fault("only a number can have a sign", sign)


def choices(context: Context, node: Node, kind: Ordinal | None, taken: set[int]) -> tuple[int, ...]:
    """The values that label one arm of a `case` or one variant. They are added to `taken`."""
    values = []
    for choice in parts(node):
        with context.recovering():
            value = constant(context, choice)
            if kind is None:
                continue
            if not isinstance(value, checked.Constant) or not compatible(value.type, kind):
                message = f"this case label is {value.type.name}, not {kind.name}"
                raise context.findings.fault(message, choice)
            if value.word in taken:
                raise context.findings.fault("this case label is used twice", choice)
            taken.add(value.word)
            values.append(value.word)
    return tuple(values)
