"""The order in which the 7090's compilers worked out sums, products and small powers.

Every operation there truncates, so the order shows in the last digit.
"""

from collections.abc import Sequence
from typing import NamedTuple

from languages.fortran import checked, syntax
from languages.fortran.checked import Chain, Expression, Unit, Variable
from languages.fortran.dialects import Ordering
from languages.fortran.types import Type


class _Term(NamedTuple):
    operator: str
    place: int
    """Among the operands as they are written."""


def reordered(chain: Chain, node: syntax.Chain, ordering: Ordering, unit: Unit) -> Expression:
    """Mixed mode, which these compilers refused, stays as it is written."""
    if chain.type is Type.REAL_8:
        chain = chain._replace(operands=tuple(map(in_double, chain.operands)))
    if chain.operators[0] == "**":
        return _power(chain, ordering, unit)
    if len({each.type.is_integer for each in chain.operands}) > 1:
        return chain
    is_sum = chain.operators[0] in "+-"
    operators = ("+" if is_sum else "*", *chain.operators)
    terms = [_Term(operator, place) for place, operator in enumerate(operators)]
    if is_sum:
        first = _leading_term(node.operands, chain.operands)
        terms[0], terms[first] = terms[first], terms[0]
    elif ordering.divides_first:
        _divide_first(terms)
    elif chain.type is Type.REAL_4:
        _alternate(terms)
    return _arranged(chain, terms, unit)


def in_double(value: Expression) -> Expression:
    """Real arithmetic in line is done in double if it meets a double, or is assigned to one."""
    if value.type is not Type.REAL_4:
        return value
    match value:
        case Chain(_, (base, checked.Constant(Type.INTEGER_4, (2 | 3 | 4,)) as power), ("**",)):
            return Chain(Type.REAL_8, (in_double(base), power), ("**",))
        case Chain(_, operands, operators) if operators != ("**",):
            return Chain(Type.REAL_8, tuple(map(in_double, operands)), operators)
        case checked.Function(_, "neg", (operand,)):
            return checked.Function(Type.REAL_8, "neg", (in_double(operand),))
        case checked.After(_, actions, result):
            return checked.After(Type.REAL_8, actions, in_double(result))
    return checked.Function(Type.REAL_8, "widen", (value,))


def _leading_term(nodes: Sequence[syntax.Expression], values: Sequence[Expression]) -> int:
    """The first product or quotient; failing that, the last parenthesis, power or call."""
    computed = 0
    for place, node in enumerate(nodes):
        if isinstance(node, syntax.Unary) and node.operator != "(":
            node = node.operand
        if (
            isinstance(node, syntax.Chain)
            and not node.is_grouped
            and node.operators[0].text != "**"
        ):
            return place
        is_call = isinstance(node, syntax.Reference) and not isinstance(values[place], Variable)
        if is_call or isinstance(node, syntax.Chain | syntax.Unary):
            computed = place
    return computed


def _bring(terms: list[_Term], place: int, operator: str) -> bool:
    """Exchange the term at this place with the next that has the operator, if there is one."""
    found = next((at for at in range(place, len(terms)) if terms[at].operator == operator), None)
    if found:
        terms[place], terms[found] = terms[found], terms[place]
    return bool(found)


def _alternate(terms: list[_Term]) -> None:
    for place in range(2, len(terms)):
        _bring(terms, place, "/" if terms[place - 1].operator == "*" else "*")


def _divide_first(terms: list[_Term]) -> None:
    for place in range(1, len(terms)):
        wanted = "/" if place % 2 else "*"
        if not _bring(terms, place, wanted):
            if wanted == "/":
                terms.insert(0, terms.pop())
            return


def _arranged(chain: Chain, terms: Sequence[_Term], unit: Unit) -> Expression:
    """Calls are still made from the left."""
    operands: list[Expression] = list(chain.operands)
    actions: list[checked.Action] = []
    calling = [each.place for each in terms if _calls(operands[each.place])]
    for place in sorted(calling) if calling != sorted(calling) else ():
        operands[place] = _kept(operands[place], actions, unit)
    first, *others = (operands[each.place] for each in terms)
    if terms[0].operator == "-":
        first = checked.Function(first.type.in_register, "neg", (first,))
    value = Chain(chain.type, (first, *others), tuple(each.operator for each in terms[1:]))
    return checked.After(chain.type, actions, value) if actions else value


def _power(chain: Chain, ordering: Ordering, unit: Unit) -> Expression:
    base, exponent = chain.operands
    if not (base.type is Type.REAL_4 and exponent.type.is_integer):
        return chain
    factors = isinstance(exponent, checked.Constant) and ordering.powers.get(exponent.words[0])
    if not factors:
        return chain
    actions: list[checked.Action] = []
    if not isinstance(base, Variable) or base.subscripts:
        base = _kept(base, actions, unit)
    square = Chain(chain.type, (base, base), ("*",))
    operands = tuple(square if each == 2 else base for each in factors)
    value = Chain(chain.type, operands, ("*",) * (len(factors) - 1))
    return checked.After(chain.type, actions, value) if actions else value


def _kept(value: Expression, actions: list[checked.Action], unit: Unit) -> Variable:
    temporary = unit.temporary("operand", value.type.in_register)
    actions.append(checked.Assignment(temporary, value))
    return temporary


def _calls(value: Expression) -> bool:
    match value:
        case Chain(operands=parts) | checked.Function(arguments=parts):
            return any(map(_calls, parts))
    return isinstance(value, checked.Invocation | checked.After)
