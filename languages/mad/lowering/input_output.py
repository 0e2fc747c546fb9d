"""Lowers input and output, and gathers the tables that the system needs for them."""

from collections.abc import Sequence
from typing import Any

from ir.builder import service
from ir.nodes import Const, Expr
from languages.mad import syntax
from languages.mad.checked import Symbol, Unit
from languages.mad.lowering.code import Code
from languages.mad.lowering.expressions import Expressions
from languages.mad.syntax import Node, Variable
from runtime.ibm704.characters import encode_all
from runtime.ibm704.formats import completed
from runtime.ibm704.names import Name
from runtime.ibm704.results import NAMELESS


class InputOutput:
    def __init__(self, code: Code, expressions: Expressions, units: Sequence[Unit]) -> None:
        self._code = code
        self._expressions = expressions
        self._units = units
        self._comments: dict[str, int] = {}
        self._names: dict[Name, int] = {}

    def lower(self, body: syntax.Body) -> None:
        code = self._code
        match body:
            case syntax.InputOutput():
                self._with_list(body)
            case syntax.PrintResults(style, items):
                code.request("print_results", int(style))
                for item in self._expressions.leaves(items):
                    self._result(item)
                code.transfer("end_list")
            case syntax.PrintComment(syntax.String(_, text)):
                code.request("print_comment", self._comments.setdefault(text, len(self._comments)))
            case syntax.ReadData(name):
                code.transfer(name, self._units.index(code.scope.unit))
            case syntax.TapeMotion(str(name), tape, None):
                code.request(name, self._expressions.integer(tape))
            case syntax.TapeMotion(str(name), tape, Variable() as label):
                with code.only_if(service(name, self._expressions.integer(tape))):
                    self._expressions.go_to(label)

    def settings(self) -> dict[str, Any]:
        compilations = [self._compilation(unit) for unit in self._units]
        names = [list(name) for name in self._names]
        return {"comments": list(self._comments), "names": names, "compilations": compilations}

    def _compilation(self, unit: Unit) -> dict[str, Any]:
        readable = unit.variables if unit.reads_data else []
        in_formats = [each for each in unit.symbols.values() if each.is_format_variable]
        return {
            "top": unit.top,
            "variables": [self._index(self._name(each, unit)) for each in readable],
            "format_variables": [self._index(self._name(each, unit)) for each in in_formats],
        }

    def _name(self, symbol: Symbol, unit: Unit) -> Name:
        mode = int(unit.mode_of(symbol.name))
        if symbol.dummy_of:
            return Name(symbol.name, mode, -self._code.argument_cell(symbol).value)
        vector = None if symbol.has_subscript_function else symbol.dimension_vector
        address = vector.symbol.address - vector.offset if vector and vector.symbol.address else 0
        return Name(symbol.name, mode, symbol.address, symbol.last is not None, address)

    def _index(self, name: Name) -> int:
        return self._names.setdefault(name, len(self._names))

    def _with_list(self, statement: syntax.InputOutput) -> None:
        code, expressions = self._code, self._expressions
        arguments = [expressions.integer(statement.tape)] if statement.tape else []
        if statement.format:
            if expressions.jumps(statement.format):
                arguments = [code.kept(each) for each in arguments]
            arguments.append(self._format(statement.format))
        code.transfer(statement.service, *arguments)
        verb = "get" if statement.reading else "put"
        for item in expressions.leaves(statement.items):
            if isinstance(item, syntax.Block):
                code.transfer(f"{verb}_block", *expressions.ends(item, keep_sign=True))
            elif statement.reading and isinstance(item, Variable):
                code.transfer(verb, expressions.address(item, keep_sign=True))
            elif isinstance(item, Variable):
                code.transfer(verb, expressions.fetch(item, keep_sign=True).word)
            else:
                code.transfer(verb, expressions.value(item).word)
        code.transfer("end_list")

    def _format(self, format_: Node) -> Expr:
        if isinstance(format_, Variable):
            return self._expressions.address(format_)
        assert isinstance(format_, syntax.String)
        return self._code.literal(encode_all(completed(format_.text)))

    def _result(self, item: Node) -> None:
        code, expressions = self._code, self._expressions
        if isinstance(item, syntax.Block):
            assert isinstance(item.first, Variable)
            ends = expressions.ends(item, keep_sign=True)
            code.request("result_block", self._result_name(item.first), *ends)
        elif isinstance(item, Variable):
            address = expressions.address(item, keep_sign=True)
            code.request("result_variable", self._result_name(item), address)
        else:
            value = expressions.value(item)
            code.request("result_value", int(value.mode), value.word)

    def _result_name(self, variable: Variable) -> Expr:
        scope = self._code.scope
        symbol = scope.symbol(variable.name)
        name = self._name(symbol, scope.unit)
        return Const(self._index(Name(NAMELESS, name.mode, 0) if symbol.dummy_of else name))
