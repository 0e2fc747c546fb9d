"""FORTRAN II's D and I cards, on which a real variable stands for a pair of words.

The second words of an array follow all its first words, so a paired variable is given one more
dimension, of 2. An ordinary statement sees the first words, and may subscript past them.
"""

from collections.abc import Iterator

from languages.fortran import checked, syntax
from languages.fortran.checked import Expression, Function, Unit, Variable
from languages.fortran.checking.constants import integer
from languages.fortran.checking.declarations import implicit_type, mention
from languages.fortran.symbols import Role, Symbol
from languages.fortran.syntax import Name, Statement
from languages.fortran.target import Target
from languages.fortran.types import Type

WIDE_TYPES = {"D": Type.REAL_8, "I": Type.COMPLEX_8}


def declare_pairs(unit: Unit) -> None:
    marked = [each for each in unit.statements if each.source.mode in WIDE_TYPES]
    for statement in marked:
        if isinstance(statement.body, syntax.Declaration):
            for each in statement.body.declarators:
                _pair(unit.symbols[each.name.text])
    for statement in marked:
        for name in _scalars_of(statement, unit):
            known = unit.symbols.get(name.text)
            if (known.type if known else implicit_type(unit, name.text)) is not Type.REAL_4:
                continue
            symbol = known or mention(unit, statement, name)
            if symbol.is_result:
                symbol.type = WIDE_TYPES[statement.source.mode]
            elif not symbol.bounds:
                _pair(symbol)


def _pair(symbol: Symbol) -> None:
    if symbol.type is Type.REAL_4 and symbol.role is Role.VARIABLE and not symbol.is_paired:
        symbol.bounds, symbol.lowers = (*symbol.bounds, 2), (*symbol.lowers, 1)
        symbol.is_paired = True


def _scalars_of(statement: Statement, unit: Unit) -> Iterator[Name]:
    match statement.body:
        case syntax.Assignment(syntax.Reference(name, dummies), value) if not (
            name.text in unit.symbols and unit.symbols[name.text].bounds
        ):
            own = {each.text for each in dummies if isinstance(each, Name)}
            yield from (each for each in _names(value) if each.text not in own)
        case syntax.Assignment(target, value):
            yield from _names(target, value)
        case syntax.ArithmeticIf(value):
            yield from _names(value)
        case syntax.Call(_, arguments):
            yield from _names(*arguments)


def _names(*nodes: syntax.Expression | syntax.Label) -> Iterator[Name]:
    for node in nodes:
        match node:
            case Name():
                yield node
            case syntax.Reference(arguments=parts) | syntax.Chain(operands=parts):
                yield from _names(*parts)
            case syntax.Unary(operand=operand):
                yield from _names(operand)


def _second(first: Variable) -> Variable:
    return first._replace(subscripts=(*first.subscripts[:-1], integer(2)))


def joined(first: Variable, wide: Type, target: Target) -> Expression:
    if wide.is_complex:
        return Function(wide, "cmplx", (first, _second(first)))
    halves = target.reals[wide].halves
    if target.arithmetic == "ieee" or not halves:
        return Function(wide, "convert", (first,))
    return Function(wide, halves.join, (first, _second(first)))


def stored(first: Variable, value: Variable, target: Target) -> list[checked.Action]:
    """In IEEE arithmetic a real has a double's precision, and the second word is 0."""
    real, halves = Type.REAL_4, target.reals[value.type].halves
    parts = [Function(real, "convert", (value,)), Function(real, "convert", (integer(0),))]
    if value.type.is_complex:
        parts[1] = Function(real, "imag", (value,))
    elif halves and target.arithmetic != "ieee":
        parts = [Function(real, half, (value,)) for half in (halves.high, halves.low)]
    return [checked.Assignment(first, parts[0]), checked.Assignment(_second(first), parts[1])]
