"""Lowers a checked job to the raised IR."""

from collections.abc import Iterator, Sequence

from ir.raised import nodes
from ir.raised.origins import Origins
from languages.mad import syntax
from languages.mad.checked import Scope, Unit
from languages.mad.dialects import MadDialect
from languages.mad.lowering import symbol_table
from languages.mad.lowering.calls import Calls
from languages.mad.lowering.input_output import InputOutput
from languages.mad.lowering.pushdown import Pushdown
from languages.mad.lowering.statements import Statements
from languages.mad.lowering.values import LABEL, Modes
from languages.mad.lowering.variables import Variables
from runtime.cards import Card
from runtime.ibm704.words import WORD
from runtime.system import Arithmetic

_EVALUATION = nodes.Evaluation(keeps="addresses", connectives="as needed", right_to_left=True)


def lower(
    units: Sequence[Unit],
    free: int,
    dialect: MadDialect,
    arithmetic: Arithmetic,
    cards: Sequence[Card],
) -> nodes.Program:
    """`free` is the first address above the variables."""
    modes = Modes(dialect.machine.reals(4, arithmetic))
    variables = Variables(units, free, modes)
    expressions = Calls(units, variables, modes)
    input_output, pushdown = InputOutput(expressions, units), Pushdown(expressions)
    main = None
    for unit in units:
        statements = Statements(expressions, input_output, pushdown, Origins(_remarks(unit, cards)))
        main = statements.lower(unit) or main
        _preset(unit, expressions)
    settings = {"conventions": dialect.conventions._asdict(), **input_output.settings()}
    outside = [entry.routine for entry in expressions.outside.values()]
    return nodes.Program(
        machine=dialect.machine,
        arithmetic=arithmetic,
        link=WORD,
        linkage="direct",
        evaluation=_EVALUATION,
        routines=[*dict.fromkeys(variables.routines.values()), *outside],
        main=main,
        cards=cards,
        settings=settings,
        storage_size=variables.free * WORD.size,
        initials=variables.initials,
    )


def _remarks(unit: Unit, cards: Sequence[Card]) -> list[tuple[int, str]]:
    """Those that stand just before each of its statements."""
    found = []
    taken = {card.serial for statement in unit.statements for card in statement.source.cards}
    for last in taken:
        for card in map(cards.__getitem__, range(last - 2, -1, -1)):
            text = card.text[:72].strip()
            if card.serial in taken or text[:1] not in ("", "R", "r"):
                break
            if text:
                found.append((card.serial, text[1:].removeprefix(" ")))
    return sorted(found)


def _preset(unit: Unit, expressions: Calls) -> None:
    variables = expressions.variables
    expressions.scope = Scope(unit, None)
    for symbol in unit.variables:
        for offset, given, statement, repeat in symbol.presets:
            expressions.at = nodes.Origin(statement.source.cards)
            words = tuple(_words(given, expressions))
            variables.initials.append(nodes.Initial(variables[symbol], offset, words, repeat))
    if unit.table_vector:
        words = tuple(symbol_table.table_words(unit))
        variables.initials.append(nodes.Initial(variables[unit.table_vector], 0, words))


def _words(
    given: Sequence[syntax.Node], expressions: Calls
) -> Iterator[int | nodes.LabelValue | nodes.RoutineValue]:
    for node in given:
        if isinstance(node, syntax.Variable) and (tag := syntax.tag_of(node)):
            symbol = expressions.scope.symbol(tag.name)
            yield nodes.LabelValue(LABEL, expressions.variables.label(symbol, tag.subscript))
        elif isinstance(value := expressions.literal(node), nodes.Constant):
            yield value.word
        else:
            assert isinstance(value, nodes.RoutineValue)
            yield value
