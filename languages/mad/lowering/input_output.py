"""Lowers input and output, and gathers the tables that the system needs for them."""

from collections.abc import Sequence
from typing import Any

from ir.raised import nodes
from ir.raised.nodes import Expression
from ir.raised.types import NOTHING
from languages.mad import syntax
from languages.mad.checked import Symbol, Unit
from languages.mad.lowering.expressions import Expressions
from languages.mad.lowering.subscripts import address_of
from languages.mad.lowering.values import BOOLEAN, INTEGER, integer, vector_type
from languages.mad.syntax import Node, Variable
from runtime.ibm704.characters import encode_all
from runtime.ibm704.formats import completed
from runtime.ibm704.names import Name
from runtime.ibm704.results import NAMELESS


def _service(name: str, *operands: Expression) -> nodes.Service:
    return nodes.Service(NOTHING, name, operands)


def _ends(span: nodes.Span) -> tuple[Expression, Expression]:
    return address_of(span.first), address_of(span.last)


class InputOutput:
    def __init__(self, expressions: Expressions, units: Sequence[Unit]) -> None:
        self._expressions = expressions
        self._units = units
        self._catches_faults = any(unit.catches_faults for unit in units)
        self._comments: dict[str, int] = {}
        self._names: dict[Name, int] = {}

    def lower(self, body: syntax.Body) -> None:
        expressions = self._expressions
        match body:
            case syntax.InputOutput():
                self._with_list(body)
            case syntax.PrintResults():
                self._print_results(body)
            case syntax.PrintComment(syntax.String(_, text)):
                index = self._comments.setdefault(text, len(self._comments))
                expressions.request("print_comment", nodes.Code(INTEGER, index, f"COMMENT_{index}"))
            case syntax.ReadData(name):
                unit = expressions.scope.unit
                names = nodes.Code(INTEGER, self._units.index(unit), "NAMES", unit.name)
                read = nodes.Transfer(expressions.at, True, _service(name, names), (), None)
                read.diverts = self._catches_faults
                expressions.body.append(read)
            case syntax.TapeMotion(str(name), tape, None):
                expressions.request(name, expressions.integer(tape))
            case syntax.TapeMotion(str(name), tape, Variable() as label):
                with expressions.only_if(
                    nodes.Service(BOOLEAN, name, (expressions.integer(tape),))
                ):
                    expressions.go_to(expressions.value(label))

    def settings(self) -> dict[str, Any]:
        compilations = [self._compilation(unit) for unit in self._units]
        names = [list(name) for name in self._names]
        return {"comments": list(self._comments), "names": names, "compilations": compilations}

    def _compilation(self, unit: Unit) -> dict[str, Any]:
        readable = unit.variables if unit.reads_data else []
        in_formats = [each for each in unit.symbols.values() if each.is_format_variable]
        for symbol in (*readable, *in_formats):
            if not symbol.labels:
                self._expressions.variables[symbol].is_exposed = True
        return {
            "top": unit.top,
            "variables": [self._index(self._name(each, unit)) for each in readable],
            "format_variables": [self._index(self._name(each, unit)) for each in in_formats],
        }

    def _name(self, symbol: Symbol, unit: Unit) -> Name:
        mode, variables = int(unit.mode_of(symbol.name)), self._expressions.variables
        if symbol.dummy_of:
            return Name(symbol.name, mode, -variables[symbol].address)
        vector = None if symbol.has_subscript_function else symbol.dimension_vector
        address = 0
        if vector and vector.symbol.address:
            address = vector.symbol.address - vector.offset
            variables[vector.symbol].is_exposed = True
        return Name(symbol.name, mode, symbol.address, symbol.last is not None, address)

    def _index(self, name: Name) -> int:
        return self._names.setdefault(name, len(self._names))

    def _item(self, subject: Expression, name: str, *operands: Expression) -> None:
        item = nodes.Item(self._expressions.at, subject, _service(name, *operands))
        self._expressions.body.append(item)

    def _with_list(self, statement: syntax.InputOutput) -> None:
        expressions, reading = self._expressions, statement.reading
        operands = [expressions.integer(statement.tape)] if statement.tape else []
        if statement.format:
            format_ = self._format(statement.format)
            if format_.calls:
                operands = [expressions.kept("tape", each) for each in operands]
            operands.append(address_of(format_))
        verb = "get" if reading else "put"
        with expressions.writing() as items:
            for item in expressions.leaves(statement.items):
                subject = self._subject(item)
                if isinstance(subject, nodes.Span):
                    self._item(subject, f"{verb}_block", *_ends(subject))
                elif reading and isinstance(subject, nodes.Place):
                    self._item(subject, verb, address_of(subject))
                else:
                    self._item(subject, verb, subject)
        begin, end = _service(statement.service, *operands), _service("end_list")
        expressions.body.append(
            nodes.Transfer(expressions.at, reading, begin, items, end, diverts=self._catches_faults)
        )

    def _subject(self, item: Node) -> Expression:
        if isinstance(item, syntax.Block):
            return self._expressions.span(item, keep_sign=True)
        if isinstance(item, Variable):
            return self._expressions.place(item, keep_sign=True)
        return self._expressions.value(item)

    def _format(self, format_: Node) -> nodes.Place:
        expressions = self._expressions
        if isinstance(format_, Variable):
            whole = expressions.variables[expressions.scope.symbol(format_.name)]
            return expressions.place(format_) if format_.subscripts else whole
        assert isinstance(format_, syntax.String)
        words = encode_all(text := completed(format_.text))
        return nodes.Text(vector_type(INTEGER, len(words)), tuple(words), text)

    def _print_results(self, statement: syntax.PrintResults) -> None:
        expressions = self._expressions
        with expressions.writing() as items:
            for item in expressions.leaves(statement.items):
                subject = self._subject(item)
                if isinstance(item, syntax.Block) and isinstance(subject, nodes.Span):
                    name = self._result_name(item.first)
                    self._item(subject, "result_block", name, *_ends(subject))
                elif isinstance(item, Variable) and isinstance(subject, nodes.Place):
                    name = self._result_name(item)
                    self._item(subject, "result_variable", name, address_of(subject))
                else:
                    mode = integer(expressions.modes.mode_of(subject))
                    self._item(subject, "result_value", mode, subject)
        begin = _service("print_results", integer(statement.style))
        expressions.body.append(
            nodes.Transfer(expressions.at, False, begin, items, _service("end_list"))
        )

    def _result_name(self, variable: Node) -> Expression:
        assert isinstance(variable, Variable)
        scope = self._expressions.scope
        symbol = scope.symbol(variable.name)
        name = self._name(symbol, scope.unit)
        index = self._index(Name(NAMELESS, name.mode, 0) if symbol.dummy_of else name)
        return nodes.Code(INTEGER, index, f"NAME_{symbol.name}", self._expressions.routine.name)
