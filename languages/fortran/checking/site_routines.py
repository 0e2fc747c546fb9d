"""Calls of what a computing centre kept in its library: plotter, clock, random numbers and bits.

Sites differed. A call whose arguments do not suit the routine here was meant for another.
"""

from collections.abc import Sequence

from languages.fortran import checked
from languages.fortran.checked import Action, Answer, Argument, Expression, Request, Variable
from languages.fortran.checking.constants import integer
from languages.fortran.types import Type
from runtime.ibcom import bits
from runtime.numbers import Operation

# Arguments: x a real, i an integer, t text, a REAL*4 storage, n INTEGER*4 storage. A capital is
# stored into.
_REQUESTS = {
    "PLOT": ("plot", "xxi"),
    "FACTOR": ("plot_factor", "x"),
    "NEWPEN": ("plot_pen", "i"),
    "SYMBOL": ("plot_symbol", "xxxtxi"),
    "NUMBER": ("plot_number", "xxxxxi"),
    "SCALE": ("plot_scale", "Axii"),
    "AXIS": ("plot_axis", "xxtixxxx"),
    "LINE": ("plot_line", "aaiiii"),
    "ITIME": ("store_clock", "N"),
    "SRAND": ("seed_rand", "i"),
    "RANSET": ("seed_ranf", "i"),
}
_TIMERS = ("SECOND", "CLOCK", "TIMER", "CPUTIM", "CPUTIME", "CPU_TIME", "ITIMER", "ICLOCK")
_BITS: dict[str, tuple[str | Operation, int]] = {
    name: (action, count)
    for action, count, names in (
        ("&", 2, "IAND AND LAND"),
        ("|", 2, "IOR OR LOR"),
        ("^", 2, "IEOR XOR IXOR LXOR"),
        ("~", 1, "NOT COMPL LCOMPL ICOMPL"),
        (bits.shift, 2, "ISHFT"),
        (bits.shift_left, 2, "LSHIFT SHFTL ISHFTL"),
        (bits.shift_right, 2, "SHFTR ISHFTR"),
        (bits.shift_with_sign, 2, "RSHIFT"),
        (bits.rotate, 3, "ISHFTC"),
        (bits.bit_field, 3, "IBITS"),
        (bits.bit_is_set, 2, "BTEST"),
        (bits.set_bit, 2, "IBSET"),
        (bits.clear_bit, 2, "IBCLR"),
    )
    for name in names.split()
}
VARYING = frozenset(
    {*_TIMERS, "TIME", "DATE", "IDATE", "ITIME", "SECNDS", "RAN", "RAND", "RANF", "IRAND"}
)
"""Those that did something else at each site, or at each run."""


def site_subroutine(name: str, arguments: Sequence[Argument]) -> list[Action] | None:
    """None if the site has no such routine."""
    if name in _REQUESTS:
        service, form = _REQUESTS[name]
        operands = _operands(form, arguments)
        return None if operands is None else [Request(service, operands)]
    match name, arguments:
        case "PLOTS", _:
            _ignore(arguments)
            return [Request("begin_plot")]
        case "WHERE", [Variable() as x, Variable() as y, Variable() as factor]:
            return _answers("plot_position", Type.REAL_4, [x, y, factor])
        case "IDATE", [Variable() as month, Variable() as day, Variable() as year]:
            return _answers("date_part", Type.INTEGER_4, [month, day, year])
        case "FLUSH" | "TRAPS", _:
            return []
        case "DATSW" | "SSWTCH", [_, Variable() as state] if state.type.is_integer:
            return [_set(state, integer(2))]
        case "RANDU" | "GAUSS", _:
            return _ssp_random(name, arguments)
        case "DATE" | "TIME", [checked.Text(base=Variable() as text)] if text.symbol.width >= 8:
            _mark_set(text)
            return [Request(f"store_{name.lower()}", (checked.Address(text),))]
        case "DATE" | "TIME", [Variable() as text] if _room(text) >= len("MM/DD/YY"):
            _mark_set(text)
            return [Request(f"store_{name.lower()}", (checked.Address(text),))]
        case _, [Variable() as time] if name in (*_TIMERS, "TIME") and not time.type.is_logical:
            return [_set(time, _time(time.type, of_day=name == "TIME"))]
    return None


def site_function(name: str, type_: Type, arguments: Sequence[Argument]) -> Expression | None:
    """`type_` is that which the name has in the calling unit."""
    if name in _BITS:
        action, count = _BITS[name]
        words = [
            each
            for each in arguments
            if isinstance(each, Expression) and each.type.is_integer
            if not (isinstance(each, Variable) and each.is_array)
        ]
        result = Type.LOGICAL_4 if name == "BTEST" else Type.INTEGER_4
        suits = len(words) == len(arguments) == count
        return checked.Function(result, action, (*words,)) if suits else None
    match name, arguments:
        case "IARGC", []:
            return integer(0)
        case "LOC" | "IADDR", [Variable() as place]:
            _mark_set(place)
            place.symbol.is_shared = not place.symbol.is_dummy
            return Answer(Type.INTEGER_4, Request("location", (checked.Address(place),)))
        case "RAN" | "URAND", [Variable(type=Type.INTEGER_4) as seed]:
            _mark_set(seed)
            return Answer(Type.REAL_4, Request(name.lower(), (checked.Address(seed),)))
        case "SECNDS", [_] if since := _operands("x", arguments):
            assert isinstance(since[0], Expression)
            return checked.Chain(Type.REAL_4, (_time(Type.REAL_4, of_day=True), since[0]), ("-",))
        case "RAN" | "RAND" | "RANF" | "IRAND", [] | [_]:
            _ignore(arguments)
            given = None if name == "RANF" else _operands("i", arguments)
            result = Type.INTEGER_4 if name == "IRAND" else Type.REAL_4
            service = "rand" if name == "RAN" else name.lower()
            return Answer(result, Request(service, given or (integer(0),) * (name != "RANF")))
        case _, [] | [_] if name in _TIMERS and (type_.is_real or type_.is_integer):
            _ignore(arguments)
            return _time(type_, of_day=False)
    return None


def _ssp_random(name: str, arguments: Sequence[Argument]) -> list[Action] | None:
    """As in IBM's Scientific Subroutine Package."""
    match name, arguments:
        case "RANDU", [seed, Variable(type=Type.INTEGER_4) as following, Variable() as fraction]:
            if (given := _operands("i", [seed])) and fraction.type.is_real:
                return [
                    _set(following, Answer(Type.INTEGER_4, Request("randu", given))),
                    _set(fraction, Answer(Type.REAL_4, Request("randu_fraction", (following,)))),
                ]
        case "GAUSS", [*given_first, Variable() as value] if value.type.is_real:
            if given := _operands("Nxx", given_first):
                return [_set(value, Answer(Type.REAL_4, Request("gauss", given)))]
    return None


def _operands(form: str, arguments: Sequence[Argument]) -> tuple[checked.Operand, ...] | None:
    if len(form) != len(arguments):
        return None
    operands = [_operand(*each) for each in zip(form, arguments, strict=True)]
    if None in operands:
        return None
    for letter, argument in zip(form, arguments, strict=True):
        if letter.isupper() and isinstance(argument, Variable):
            _mark_set(argument)
    return tuple(each for each in operands if each is not None)


def _operand(letter: str, argument: Argument) -> checked.Operand | None:
    if letter == "t" and isinstance(argument, Variable | checked.Literal | checked.Text):
        return checked.Address(argument)
    if not isinstance(argument, Expression):
        return None
    type_ = argument.type
    if letter in "aAnN":
        wanted = Type.REAL_4 if letter in "aA" else Type.INTEGER_4
        is_storage = isinstance(argument, Variable) and type_ is wanted
        return checked.Address(argument) if isinstance(argument, Variable) and is_storage else None
    if isinstance(argument, Variable):
        argument = _first_element(argument)
    if letter == "x" and (type_.is_real or type_.is_integer):
        return checked.Function(Type.REAL_4, "convert", (argument,))
    if letter == "t" and type_.is_integer:
        # The number of a symbol, in place of text. No address is negative.
        return checked.Function(Type.INTEGER_4, "~", (argument,))
    return argument if letter == "i" and type_.is_integer else None


def _time(type_: Type, *, of_day: bool) -> Expression:
    """Seconds for a real, and hundredths for an integer."""
    ticks = Answer(Type.INTEGER_4, Request("time_of_day" if of_day else "elapsed_time"))
    if type_.is_integer:
        return ticks
    real = checked.Function(type_.part, "convert", (ticks,))
    return checked.Chain(type_.part, (real, integer(100)), ("/",))


def _answers(service: str, type_: Type, targets: Sequence[Variable]) -> list[Action] | None:
    if any(each.type.family != type_.family for each in targets):
        return None
    return [
        _set(target, Answer(type_, Request(service, (integer(number),))))
        for number, target in enumerate(targets)
    ]


def _set(target: Variable, value: Expression) -> checked.Assignment:
    _mark_set(target)
    return checked.Assignment(_first_element(target), value)


def _mark_set(variable: Variable) -> None:
    variable.symbol.is_given = variable.symbol.is_changed = True


def _ignore(arguments: Sequence[Argument]) -> None:
    """What a routine never looks at needs no value."""
    for each in arguments:
        if isinstance(each, Variable):
            each.symbol.is_given = True


def _first_element(variable: Variable) -> Variable:
    lowers = (integer(each if isinstance(each, int) else 1) for each in variable.symbol.lowers)
    return variable._replace(subscripts=tuple(lowers)) if variable.is_array else variable


def _room(variable: Variable) -> int:
    return variable.type.length * variable.symbol.elements
