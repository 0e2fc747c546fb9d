"""The list that SAVE and RESTORE work on, one for the whole job. Its first word counts the rest."""

from functools import cached_property

from ir import nodes as flat
from ir.raised import nodes
from ir.raised.nodes import Expression, Flattening, Passing
from ir.raised.types import NOTHING
from languages.mad import syntax
from languages.mad.lowering.expressions import Expressions
from languages.mad.lowering.subscripts import element
from languages.mad.lowering.values import INTEGER, integer, plus, vector_type
from runtime.ibm704 import words
from runtime.ibm704.words import WORD


class Pushdown:
    def __init__(self, expressions: Expressions) -> None:
        self._expressions = expressions

    @cached_property
    def _list(self) -> nodes.Variable:
        type_ = vector_type(INTEGER, None)
        return self._expressions.variables.hidden("list", type_, None, Passing.ADDRESS)

    @cached_property
    def _limit(self) -> nodes.Variable:
        return self._expressions.variables.hidden("list_limit", INTEGER, None)

    def set_list(self, statement: syntax.SetList) -> None:
        expressions, vector = self._expressions, statement.vector
        limit: Expression = integer(words.MAGNITUDE)
        if statement.limit:
            limit = expressions.modes.unary(".ABS.", expressions.integer(statement.limit))
        expressions.set(self._limit, limit)
        whole = expressions.variables[expressions.scope.symbol(vector.name)]
        place = expressions.place(vector) if vector.subscripts else whole
        expressions.body.append(nodes.Bind(expressions.at, self._list, place))

    def move_data(self, statement: syntax.Pushdown) -> None:
        expressions = self._expressions
        for item in expressions.leaves(statement.items):
            if not isinstance(item, syntax.Variable | syntax.Block):
                self._push(expressions.value(item))
                continue
            for place in expressions.words_of(item):
                if statement.saving:
                    self._push(place)
                else:
                    expressions.set(place, self._pop())

    def save_return(self) -> None:
        routine = self._expressions.routine
        self._push(
            nodes.Escape(INTEGER, "SAVE RETURN", lambda f: flat.Load(WORD, f.return_cell(routine)))
        )

    def restore_return(self) -> None:
        routine, point = self._expressions.routine, self._pop()

        def restore(flattening: Flattening) -> None:
            flattening.builder.store(WORD, flattening.return_cell(routine), flattening.word(point))

        self._expressions.evaluate(nodes.Escape(NOTHING, "RESTORE RETURN", restore))

    def _push(self, value: Expression) -> None:
        expressions, count = self._expressions, element(self._list, integer(0))
        if not isinstance(value, nodes.Variable | nodes.Constant | nodes.Escape):
            value = expressions.kept("saved", value)
        raised = nodes.Primitive(INTEGER, words.count_after_save, (count, self._limit))
        expressions.set(count, raised)
        expressions.set(element(self._list, count), value)

    def _pop(self) -> Expression:
        count = element(self._list, integer(0))
        self._expressions.set(count, nodes.Primitive(INTEGER, words.count_after_restore, (count,)))
        return element(self._list, plus(count, 1))
