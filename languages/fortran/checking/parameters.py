"""What a unit's specifications leave to be worked out: PARAMETERs, and bounds that are formulas."""

from contextlib import suppress

from languages.fortran import checked, syntax
from languages.fortran.checking import characters
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker, converted
from languages.fortran.symbols import Formula, Role, Symbol
from languages.proofreading.findings import AlreadyToldError


def evaluate_specifications(checker: ExpressionChecker) -> None:
    unit = checker.unit
    for statement in unit.statements:
        for definition in (
            statement.body.definitions if isinstance(statement.body, syntax.Parameter) else ()
        ):
            checker.statement = statement
            with suppress(AlreadyToldError), checker.findings.recovering():
                _define(checker, *definition)
    for symbol in list(unit.symbols.values()):
        with suppress(AlreadyToldError), checker.findings.recovering():
            _evaluate_bounds(checker, symbol)
        if symbol.length == 0:
            symbol.length = 1
            message = (
                f"{symbol.name} is neither a dummy argument nor a PARAMETER, so it needs a length"
            )
            checker.findings.error(message, symbol.mentions[0].position)


def _define(checker: ExpressionChecker, name: syntax.Name, node: syntax.Expression) -> None:
    symbol, unit = checker.symbol(name), checker.unit
    if symbol.bounds or symbol.is_dummy or symbol.is_shared or symbol.role is not Role.VARIABLE:
        raise checker.statement.error(f"{name.text} is already something else", name)
    value = checker.value(node, symbol.type)
    symbol.role = Role.CONSTANT
    unit.constants[name.text] = integer(1)
    if name.text in unit.integers and abs(unit.integers[name.text]) < 1 << 31:
        value = integer(unit.integers[name.text])
    if _varies(value):
        raise checker.statement.error("a PARAMETER is made of constants", node)
    if (
        value.type.is_number != symbol.type.is_number
        or value.type.is_logical != symbol.type.is_logical
    ):
        raise checker.mistyped(node, value, str(symbol.type))
    if isinstance(value, checked.Text):
        if not isinstance(value.base, checked.Literal):
            raise checker.statement.error("only a literal is provided for such a PARAMETER", node)
        text = value.base.text[(characters.fixed(value.start) or 1) - 1 :][
            : characters.fixed(value.length)
        ]
        symbol.length = length = symbol.width or len(text) or 1
        unit.constants[name.text] = characters.literal(text[:length].ljust(length))
    else:
        unit.constants[name.text] = converted(value, symbol.type.in_register)


def _varies(node: object) -> bool:
    if isinstance(node, checked.Variable):
        return not node.symbol.is_temporary
    return isinstance(node, checked.Invocation) or (
        isinstance(node, tuple) and any(map(_varies, node))
    )


def _evaluate_bounds(checker: ExpressionChecker, symbol: Symbol) -> None:
    """A lower bound is kept as it was on entry. With one, the upper stands for the extent."""
    unit, uppers = checker.unit, list(symbol.bounds)
    for at, (lower, upper) in enumerate(zip(symbol.lowers, symbol.bounds, strict=True)):
        for formula in {lower: None, upper: None}:
            if isinstance(formula, Formula):
                checker.statement = formula.statement
                unit.formulas[formula] = checker.integer(formula.node)
        if isinstance(lower, Formula):
            low, kept = (
                unit.formulas[lower],
                unit.temporary(f"{symbol.name}_lower", integer(0).type),
            )
            if isinstance(upper, Formula):
                high = unit.formulas[upper]
            else:
                high = (
                    integer(upper)
                    if isinstance(upper, int)
                    else checked.Variable(upper.type, upper)
                )
            uppers[at] = extent = 1 if upper is lower else Formula(lower.statement, lower.node)
            if isinstance(extent, Formula):
                unit.formulas[extent] = checked.Chain(
                    kept.type, (high, low, integer(1)), ("-", "+")
                )
            unit.on_entry.append(checked.Assignment(kept, low))
            unit.formulas[lower] = kept
    symbol.bounds = tuple(uppers)
