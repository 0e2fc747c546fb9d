"""FORTRAN 77's generic names, and the functions that it and its compilers added."""

from collections.abc import Sequence
from functools import reduce

from languages.fortran import checked
from languages.fortran.checked import Answer, Chain, Expression, Function, Request, Text, Unit
from languages.fortran.checking import characters, library
from languages.fortran.checking.constants import integer
from languages.fortran.types import Type, common_type
from runtime import numbers

# Each generic name, and a specific one for the same action.
_GENERICS = {"LOG": "ALOG", "LOG10": "ALOG10", "MAX": "AMAX1", "MIN": "AMIN1", "IMAG": "AIMAG"} | {
    name: name
    for name in (
        "ABS", "AINT", "MOD", "SIGN", "DIM", "AIMAG", "CONJG", "SQRT", "EXP", "SIN", "COS", "TAN",
        "COTAN", "ASIN", "ACOS", "ATAN", "ATAN2", "SINH", "COSH", "TANH", "ERF", "ERFC", "GAMMA",
    )
}  # fmt: skip
_CONVERSIONS = {"INT": Type.INTEGER_4, "REAL": Type.REAL_4, "DBLE": Type.REAL_8}
_COMPARISONS = {"LLT": ".LT.", "LLE": ".LE.", "LGT": ".GT.", "LGE": ".GE."}


def later_function(
    unit: Unit, name: str, arguments: Sequence[checked.Argument]
) -> Expression | None:
    """None if there is none of this name for such arguments."""
    values = [
        characters.literal(a.text) if isinstance(a, checked.Literal) else a for a in arguments
    ]
    scalars = [each for each in values if isinstance(each, Expression) and not _is_array(each)]
    if not scalars or len(scalars) < len(arguments):
        return None
    if all(each.type.is_number for each in scalars):
        return _generic(name, scalars) or _of_numbers(unit, name, scalars)
    return _of_texts(unit, name, scalars)


def _is_array(value: Expression) -> bool:
    if isinstance(value, Text):
        return characters.is_array(value)
    return isinstance(value, checked.Variable) and value.is_array


def _as(type_: Type, value: Expression) -> Expression:
    return Function(type_, "convert", (value,))


def _generic(name: str, values: Sequence[Expression]) -> Expression | None:
    if name not in _GENERICS or len({each.type.family for each in values}) > 1:
        return None
    type_ = reduce(common_type, (each.type for each in values), Type.INTEGER_4)
    action = library.functions()[_GENERICS[name]].action
    for function in library.functions().values():
        keeps_type = function.result is type_ or type_.is_complex
        if function.action == action and function.argument is type_ and keeps_type:
            given = tuple(each if each.type is type_ else _as(type_, each) for each in values)
            return Function(function.result, action, given) if function.takes(len(given)) else None
    return None


def _of_numbers(unit: Unit, name: str, values: Sequence[Expression]) -> Expression | None:
    match name, values:
        case "REAL", [value] if value.type.is_complex:
            return _as(value.type.part, value)
        case _, [value] if name in _CONVERSIONS:
            return _as(_CONVERSIONS[name], value)
        case "CMPLX" | "DCMPLX", [_] | [_, _]:
            type_ = Type.COMPLEX_16 if name == "DCMPLX" else Type.COMPLEX_8
            if len(values) == 1:
                return _as(type_, values[0])
            return Function(type_, "cmplx", tuple(_as(type_.part, each) for each in values))
        case "ANINT" | "DNINT", [value] if value.type.is_real:
            return _nearest(unit, value)
        case "NINT" | "IDNINT", [value] if value.type.is_real:
            return _as(Type.INTEGER_4, _nearest(unit, value))
        case "DPROD", [a, b] if a.type.is_real and b.type.is_real:
            return Chain(Type.REAL_8, (_as(Type.REAL_8, a), b), ("*",))
        case "CHAR" | "ACHAR", [code] if code.type.is_integer:
            return characters.character(unit, code)
    return None


def _nearest(unit: Unit, value: Expression) -> Expression:
    """Adding a half would round 0.49999997 up. Twice the fraction is exact."""
    type_, (first, again) = value.type, characters.once(unit, value)

    def whole(part: Expression) -> Expression:
        return Function(type_, numbers.Function.TRUNC, (part,))

    doubled = Chain(type_, (Chain(type_, (again, whole(again)), ("-",)), integer(2)), ("*",))
    return Chain(type_, (whole(first), whole(doubled)), ("+",))


def _of_texts(unit: Unit, name: str, values: Sequence[Expression]) -> Expression | None:
    match name, values:
        case "LEN", [Text() as text]:
            return characters.length_of(unit, text)
        case "ICHAR" | "IACHAR", [Text() as text]:
            return characters.code_of(text)
        case "LEN_TRIM" | "LNBLNK", [Text() as text]:
            return Answer(Type.INTEGER_4, Request("trimmed_length", characters.operands(text)))
        case "TRIM", [Text() as text]:
            return characters.trimmed(unit, text)
        case "INDEX", [Text() as text, Text() as sought]:
            operands = (*characters.operands(text), *characters.operands(sought))
            return Answer(Type.INTEGER_4, Request("find_text", operands))
        case _, [Text() as a, Text() as b] if name in _COMPARISONS:
            return characters.comparison(_COMPARISONS[name], a, b)
    return None
