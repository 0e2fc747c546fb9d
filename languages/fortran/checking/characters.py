"""Values of type CHARACTER: literals, substrings, joining, comparing and assigning."""

from collections.abc import Sequence

from languages.fortran import checked
from languages.fortran.checked import (
    Action,
    Address,
    After,
    Answer,
    Expression,
    Literal,
    Request,
    Text,
    Unit,
    Variable,
)
from languages.fortran.checking.constants import integer
from languages.fortran.symbols import Symbol
from languages.fortran.types import Type

UNKNOWN_LENGTH = 4096
"""The room that is allowed, in joining, for a text whose length its caller decides."""

_INTEGER = Type.INTEGER_4
_ONE = integer(1)


def literal(text: str) -> Text:
    return Text(Type.CHARACTER, Literal(text), _ONE, integer(len(text)))


def whole(variable: Variable) -> Text:
    length = variable.symbol.length
    measure = Variable(_INTEGER, length) if isinstance(length, Symbol) else integer(length)
    return Text(Type.CHARACTER, variable, _ONE, measure)


def scratch(unit: Unit, name: str, length: int) -> Text:
    variable = unit.temporary(name, Type.CHARACTER)
    variable.symbol.length = max(length, 1)
    return whole(variable)


def fixed(value: Expression) -> int | None:
    return value.words[0] if isinstance(value, checked.Constant) else None


def is_array(text: Text) -> bool:
    return isinstance(text.base, Variable) and text.base.is_array


def once(unit: Unit, value: Expression) -> tuple[Expression, Expression]:
    """A value that is needed twice: what to evaluate first, and what stands for it afterwards."""
    if isinstance(value, checked.Constant) or not _has_effects(value):
        return value, value
    kept = unit.temporary("held", value.type.in_register)
    return After(kept.type, [checked.Assignment(kept, value)], kept), kept


def _has_effects(node: object) -> bool:
    if isinstance(node, checked.Invocation | After | Answer):
        return True
    return isinstance(node, tuple) and any(map(_has_effects, node))


def substring(unit: Unit, text: Text, first: Expression | None, last: Expression | None) -> Text:
    if first is None or fixed(first) == 1:
        return text._replace(length=last or text.length)
    start, again = once(unit, first)
    last = last or text.length
    low, high = fixed(first), fixed(last)
    length: Expression = checked.Chain(_INTEGER, (last, again, _ONE), ("-", "+"))
    if low is not None and high is not None:
        length = integer(max(high - low + 1, 0))
    elif last == first and start is again:
        length = _ONE
    return text._replace(start=start, length=length)


def operands(text: Text) -> tuple[Address, Expression]:
    return Address(text), text.length


def joined(unit: Unit, parts: Sequence[Text]) -> Text:
    if all(isinstance(each.base, Literal) and each == literal(each.base.text) for each in parts):
        return literal("".join(each.base.text for each in parts if isinstance(each.base, Literal)))
    room = sum(map(_longest, parts))
    result, used = scratch(unit, "joined", room), unit.temporary("used", _INTEGER)
    actions: list[Action] = []
    for part in parts:
        so_far = used if actions else integer(0)
        request = Request("append_text", (*operands(result), so_far, *operands(part)))
        actions.append(checked.Assignment(used, Answer(_INTEGER, request)))
    is_fixed = all(fixed(each.length) is not None for each in parts)
    return result._replace(
        start=After(_INTEGER, actions, _ONE), length=integer(room) if is_fixed else used
    )


def _longest(text: Text) -> int:
    if (length := fixed(text.length)) is not None:
        return max(length, 0)
    if isinstance(text.base, Literal):
        return len(text.base.text)
    declared = text.base.symbol.length
    return declared if isinstance(declared, int) else UNKNOWN_LENGTH


def comparison(relation: str, a: Text, b: Text) -> Expression:
    pair: tuple[Expression, Expression] = code_of(a), code_of(b)
    if not fixed(a.length) == fixed(b.length) == 1:
        pair = Answer(_INTEGER, Request("compare_texts", (*operands(a), *operands(b)))), integer(0)
    return checked.Chain(Type.LOGICAL_4, pair, (relation,))


def assignment(target: Text, value: Text) -> Action:
    if fixed(target.length) == 1 and (fixed(value.length) or 0) > 0:
        return checked.Assignment(target, value)
    return Request("store_text", (*operands(target), *operands(value)))


def code_of(text: Text) -> Expression:
    """That of the first character."""
    return checked.Function(_INTEGER, "convert", (text,))


def character(unit: Unit, code: Expression) -> Text:
    result = scratch(unit, "character", 1)
    store = checked.Assignment(result, checked.Function(Type.CHARACTER, "convert", (code,)))
    return result._replace(start=After(_INTEGER, [store], _ONE))


def length_of(unit: Unit, text: Text) -> Expression:
    if fixed(text.length) is not None:
        return text.length
    length = checked.Function(_INTEGER, "max", (text.length, integer(0)))
    if not _has_effects(text.start):
        return length
    return After(
        _INTEGER, [checked.Assignment(unit.temporary("held", _INTEGER), text.start)], length
    )


def trimmed(unit: Unit, text: Text) -> Text:
    start, again = once(unit, text.start)
    request = Request("trimmed_length", operands(text._replace(start=again)))
    return text._replace(start=start, length=Answer(_INTEGER, request))


def hidden_arguments(
    callee: checked.Procedure | Symbol, arguments: Sequence[checked.Argument]
) -> tuple[Expression, ...]:
    """The lengths that follow the arguments, as gfortran passes them."""
    if isinstance(callee, Symbol):
        return tuple(_passed_length(each) for each in arguments if isinstance(each, Text | Literal))
    if len(arguments) != len(callee.dummies):
        return ()
    pairs = zip(arguments, callee.dummies, strict=True)
    return tuple(_passed_length(argument) for argument, dummy in pairs if dummy.passed_length)


def _passed_length(argument: checked.Argument) -> Expression:
    if isinstance(argument, Text):
        return checked.Function(_INTEGER, "convert", (argument.length,))
    if isinstance(argument, Literal):
        return integer(len(argument.text))
    return integer(argument.type.length if isinstance(argument, Expression) else 0)
