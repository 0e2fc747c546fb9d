"""Turns Lark's parse of one statement into the syntax tree."""

from collections.abc import Callable, Sequence
from typing import Any

from lark import Token, Tree

from ir.diagnostics import SourceError
from languages.mad import syntax
from languages.mad.cards import Source
from languages.mad.operators import FORTRAN_SPELLINGS, PRECEDENCE, SYNONYMS, share_a_chain
from languages.mad.syntax import Body, Node, Role, Variable
from runtime.ibm704.characters import encode, first_uncodable
from runtime.ibm704.constants import constant_word
from runtime.ibm704.results import Style
from runtime.ibm704.words import Mode
from runtime.numbers import Reals

DEEPEST_NESTING = 60
TALLEST_TREE = 130

Parse = Tree[Token] | Token
Items = tuple[Node, ...]
Parameters = dict[str, Node]

_READING = ("READ_FORMAT", "LOOK_AT_FORMAT", "READ_BCD_TAPE", "READ_BINARY_TAPE")
_LAST_LETTERS_OF_MODES = "TRNEL"
"""In the order of the modes' numbers, for abbreviations such as N'R."""


def _at(token: Token) -> int:
    return token.start_pos or 0


class TreeBuilder:
    """Builds one statement. Each rule of the grammar has a method of its name, after `_`."""

    def __init__(self, source: Source, reals: Reals, parameters: Parameters) -> None:
        self._source = source
        self._reals = reals
        self._parameters = parameters
        self._mentioned: dict[int, syntax.Mention] = {}
        self._nesting = 0
        self._climbs = 0

    @property
    def mentions(self) -> tuple[syntax.Mention, ...]:
        return tuple(self._mentioned.values())

    def statement(self, parse: Parse) -> Body:
        body: Body = self._build(parse)
        if isinstance(body, syntax.Accumulation):
            raise self._error("this form of iteration is an expression, not a statement", body.at)
        long = len(self._source.cards) > 2
        if long and any(depth > TALLEST_TREE for _, depth in syntax.walk(body)):
            raise self._too_deep()
        return body

    def _build(self, parse: Parse | None) -> Any:
        if parse is None:
            return None
        if isinstance(parse, Token):
            if parse.type == "STRING":
                return syntax.String(_at(parse), parse[1:-1].replace("$$", "$"))
            return self._number(parse) if parse.type == "NUMBER" else parse
        method: Callable[..., Any] = getattr(self, "_" + parse.data)
        if parse.data == "parameter":
            return method(*parse.children)
        nests = parse.data in ("expression", "items")
        self._nesting += nests
        if self._nesting > 2 * DEEPEST_NESTING:
            raise self._too_deep()
        children = [self._build(child) for child in parse.children]
        self._nesting -= nests
        return method(*children)

    def _error(self, message: str, at: int, width: int = 1, mend: str | None = None) -> SourceError:
        return SourceError(message, self._source.position(at, width), mend)

    def _too_deep(self) -> SourceError:
        message = f"the statement nests more than {DEEPEST_NESTING} levels deep"
        return self._error(message, 0, mend="break it into several")

    def _mark(self, role: Role, *nodes: Node | None) -> None:
        for node in nodes:
            if isinstance(node, Variable | syntax.Function):
                self._mentioned[node.at] = syntax.Mention(node, role)
            elif isinstance(node, syntax.Block):
                self._mark(role, node.first, node.last)
            elif isinstance(node, syntax.Loop):
                self._mark(role, *node.body)

    def _named(self, node: Node) -> Variable:
        if not isinstance(node, Variable):
            raise self._error("a variable must stand here, not a parameter's value", node.at)
        return node

    # Expressions.

    def _number(self, token: Token) -> syntax.Constant:
        try:
            word, mode = constant_word(str(token), self._reals.literal)
        except ValueError as error:
            raise self._error(str(error), _at(token), len(token)) from None
        return syntax.Constant(_at(token), str(token), word, mode)

    def _forced(self, constant: syntax.Constant | syntax.String, suffix: Token) -> syntax.Constant:
        mode = self._numbered_mode(suffix[1:].strip("()"), suffix)
        if isinstance(constant, syntax.Constant):
            return constant._replace(text=constant.text + suffix, mode=mode)
        at, text = constant
        if len(text) > 6 or first_uncodable(text) is not None:
            raise self._error("a string that is given a mode must fit in one word", at)
        return syntax.Constant(at, f"${text}${suffix}", encode(text), mode)

    def _numbered_mode(self, text: str, token: Token) -> Mode:
        """`text` is a digit, or a parameter that stands for one."""
        meaning = self._parameters.get(text)
        number = text if meaning is None else str(syntax.integer_constant(meaning))
        if number not in set("01234567"):
            raise self._error("a mode's number must be from 0 to 7", _at(token), len(token))
        return Mode(int(number))

    def _variable(self, name: Token, subscripts: Items | None) -> Node:
        node = Variable(_at(name), str(name), subscripts or ())
        meaning = self._parameters.get(node.name)
        if isinstance(meaning, Variable):
            node = node._replace(name=meaning.name)
        elif meaning is not None and not subscripts:
            return meaning._replace(at=node.at)
        elif meaning is not None:
            raise self._error(f"the parameter {name} cannot take a subscript", node.at, len(name))
        self._mentioned[node.at] = syntax.Mention(node, "used")
        return node

    def _function(self, name: Token) -> syntax.Function:
        meaning = self._parameters.get(name[:-1])
        text = meaning.name + "." if isinstance(meaning, Variable) else str(name)
        node = syntax.Function(_at(name), text)
        self._mark("used", node)
        return node

    def _call(self, callee: Token | Node, arguments: Items | None = None) -> syntax.Call:
        function = self._function(callee) if isinstance(callee, Token) else self._named(callee)
        self._mark("passed", *arguments or ())
        return syntax.Call(function.at, function, _in_words(arguments or ()))

    def _items(self, *items: Node) -> Items:
        return items

    def _block(self, first: Node, last: Node) -> syntax.Block:
        return syntax.Block(first.at, first, last)

    def _assignment(self, target: Node, value: Node) -> syntax.Assignment:
        self._mark("set", target)
        return syntax.Assignment(target.at, self._named(target), value)

    def _iteration(self, start: syntax.Assignment, items: Items) -> Node:
        if not isinstance(items[0], syntax.Assignment):
            return self._loop(start, items)
        return self._accumulation(start.target, items[0], items[1:])._replace(start=start)

    def _accumulation(
        self, total: Node, first: syntax.Assignment, items: Items
    ) -> syntax.Accumulation:
        if not isinstance(total, Variable):
            raise self._error("an iteration must begin with a variable", total.at)
        self._mark("set", total)
        loop = self._loop(first, items)
        body = tuple(
            each if isinstance(each, syntax.Assignment) else syntax.Assignment(each.at, total, each)
            for each in loop.body
        )
        return syntax.Accumulation(total.at, total, None, loop._replace(body=body))

    def _loop(self, start: syntax.Assignment, items: Items) -> syntax.Loop:
        if len(items) < 2:
            raise self._error("an iteration needs a first value, a step and a test", start.at)
        return syntax.Loop(start.at, start, items[0], items[1], items[2:])

    def _expression(self, *run: Node | Token) -> Node:
        return self._climb(list(reversed(run)), -1)

    def _climb(self, rest: list[Node | Token], looser: int) -> Node:
        """Take from the end of `rest` all that binds more tightly than the level `looser`."""
        self._climbs += 1
        if self._climbs > DEEPEST_NESTING:
            raise self._too_deep()
        left = rest.pop()
        if isinstance(left, Token):
            left = syntax.Unary(
                _at(left), str(left), self._climb(rest, PRECEDENCE["prefix" + left])
            )
        steps: list[syntax.Step] = []
        while rest and isinstance(operator := rest[-1], Token):
            level = self._precedence(operator)
            spelling = SYNONYMS.get(operator, str(operator))
            if level <= looser:
                break
            rest.pop()
            if steps and not share_a_chain(steps[-1].operator, spelling):
                left, steps = syntax.Chain(left.at, left, tuple(steps)), []
            steps.append(syntax.Step(_at(operator), spelling, self._climb(rest, level)))
        self._climbs -= 1
        return syntax.Chain(left.at, left, tuple(steps)) if steps else left

    def _precedence(self, operator: Token) -> int:
        if operator in PRECEDENCE:
            return PRECEDENCE[operator]
        spelling = FORTRAN_SPELLINGS.get(operator)
        message = f"{operator} is not an operator that can stand between two operands"
        raise self._error(message, _at(operator), len(operator), spelling and f"write {spelling}")

    # Executable statements.

    def _whenever(self, _keyword: Token, condition: Node, then: Body | syntax.Accumulation) -> Body:
        if isinstance(then, syntax.Accumulation):
            raise self._error("this form of iteration is an expression, not a statement", then.at)
        return syntax.Whenever(condition, then)

    def _branch(self, keyword: Token, condition: Node | None = None) -> Body:
        return syntax.Branch(keyword.type, condition)

    def _through(self, end: Node, start: syntax.Assignment, step: Node, until: Node) -> Body:
        return syntax.Through(self._named(end), syntax.Loop(start.at, start, step, until))

    def _through_values(self, end: Node, variable: Node, values: Items) -> Body:
        assignments = tuple(self._assignment(variable, value) for value in _in_words(values))
        return syntax.ThroughValues(self._named(end), assignments)

    def _function_head(
        self,
        keyword: Token,
        name: Token | None,
        dummies: tuple[Variable | syntax.Function, ...] | None,
        value: Node | None,
    ) -> Body:
        entry = self._function(name) if name else None
        if value is not None and entry is None:
            raise self._error("a function of one statement needs a name", 0, len(keyword))
        self._mark("declared", entry, *dummies or ())
        return syntax.FunctionHead(keyword.type == "EXTERNAL", entry, dummies or (), value)

    def _dummies(self, *dummies: Node) -> tuple[Variable | syntax.Function, ...]:
        for dummy in dummies:
            if not isinstance(dummy, syntax.Function) and self._named(dummy).subscripts:
                raise self._error("a dummy cannot have a subscript here", dummy.at)
        return tuple(each for each in dummies if isinstance(each, Variable | syntax.Function))

    def _entry(self, name: Token) -> Body:
        function = self._function(name)
        self._mark("declared", function)
        return syntax.Entry(function)

    def _command(self, keyword: Token) -> Body:
        return syntax.Command(keyword.type)

    def _execute(self, callee: syntax.Call | syntax.Function) -> Body:
        return callee if isinstance(callee, syntax.Call) else syntax.Call(callee.at, callee, ())

    def _transfer(self, target: Node) -> Body:
        return syntax.Transfer(target)

    def _function_return(self, value: Node | None) -> Body:
        return syntax.Return(value)

    def _pause(self, number: Node) -> Body:
        digits = number.text.removesuffix("K") if isinstance(number, syntax.Constant) else ""
        if not digits or digits.strip("01234567"):
            raise self._error("the number of a pause must be octal", number.at, len(digits) or 1)
        return syntax.Pause(int(digits, 8))

    def _set_list(self, vector: Node, limit: Node | None) -> Body:
        self._mark("passed", vector)
        return syntax.SetList(self._named(vector), limit)

    def _pushdown(self, keyword: Token, items: Items) -> Body:
        saving = keyword.type == "SAVE_DATA"
        self._mark("used" if saving else "set", *items)
        return syntax.Pushdown(saving, _in_words(items))

    def _with_list(
        self, keyword: Token, tape: Node | None, format_: Node | None, items: Items | None
    ) -> Body:
        reading = keyword.type in _READING
        self._mark("input" if reading else "used", *items or ())
        return syntax.InputOutput(
            keyword.type.lower(), reading, tape, format_, _in_words(items or ())
        )

    def _bcd_tape(self, keyword: Token, tape: Node, format_: Node, items: Items | None) -> Body:
        return self._with_list(keyword, tape, format_, items)

    def _formatted(self, keyword: Token, format_: Node, items: Items | None) -> Body:
        return self._with_list(keyword, None, format_, items)

    def _binary_tape(self, keyword: Token, tape: Node, items: Items | None) -> Body:
        return self._with_list(keyword, tape, None, items)

    def _tape_motion(self, keyword: Token, tape: Node, label: Node | None = None) -> Body:
        services = {"SET_DENSITY": None, "UNLOAD_TAPE": "rewind_tape"}
        service = services.get(keyword.type, keyword.type.lower())
        return syntax.TapeMotion(service, tape, None if label is None else self._named(label))

    def _read_data(self, keyword: Token, reminder: Items | None) -> Body:
        """A list here only reminds the reader of what the cards will hold."""
        self._mark("input", *reminder or ())
        return syntax.ReadData(keyword.type.lower())

    def _print_results(self, keyword: Token, items: Items) -> Body:
        return syntax.PrintResults(Style[keyword.type], _in_words(items))

    def _print_comment(self, text: syntax.String) -> Body:
        return syntax.PrintComment(text)

    # Declarations.

    def _declare(self, keyword: Token, *declared: Node | list[Variable]) -> Body:
        names: list[Variable | syntax.Function] = []
        for each in declared:
            if isinstance(each, list):
                names.extend(each)
            else:
                names.append(each if isinstance(each, syntax.Function) else self._named(each))
        self._mark("declared", *names)
        return syntax.Declare(keyword.type, self._mode(keyword), tuple(names))

    def _alike(self, *parts: Any) -> list[Variable]:
        *names, shape = parts
        return [self._named(name)._replace(subscripts=shape) for name in names]

    def _starred(self, name: Token, size: Node, vector: Node | None) -> Variable:
        """`V(100*)` is a product of one factor, and so is given a dimension vector."""
        product = syntax.Chain(size.at, size, ())
        return self._named(self._variable(name, (product, vector) if vector else (product,)))

    def _mode(self, keyword: Token) -> Mode | None:
        if keyword.type == "MODE_NUMBER":
            number = keyword.removeprefix("MODENUMBER").removeprefix("M'R").rstrip(",")
            return self._numbered_mode(number, keyword)
        return Mode.__members__.get(keyword.type)

    def _normal_mode(self, keyword: Token) -> Body:
        mode = self._mode(keyword)
        if mode is None:
            mode = Mode(_LAST_LETTERS_OF_MODES.index(keyword[-1]))
        return syntax.NormalMode(mode)

    def _pair(self, first: Node, second: Node) -> syntax.Pair:
        return syntax.Pair(first.at, first, second)

    def _symbol_table(self, keyword: Token, vector: Node) -> Body:
        if self._named(vector).subscripts:
            raise self._error("the symbol table's vector takes no subscript", vector.at)
        self._mark("set", vector)
        return syntax.SymbolTable(self._named(vector), keyword.type == "FULL_SYMBOL_TABLE")

    def _double_storage(self, numbers: Items) -> Body:
        for number in numbers:
            if syntax.integer_constant(number) not in range(len(Mode)):
                raise self._error("a mode's number must be from 0 to 7", number.at)
        return syntax.DoubleStorage(tuple(Mode(syntax.integer_constant(n) or 0) for n in numbers))

    def _vector_values(self, first: Node, last: Node | None, values: Items) -> Body:
        self._mark("set", first, last)
        end = None if last is None else self._named(last)
        return syntax.VectorValues(self._named(first), end, values)

    def _equivalent(self, *members: Node) -> tuple[Variable, ...]:
        self._mark("declared", *members)
        return tuple(map(self._named, members))

    def _equivalence(self, *groups: tuple[Variable, ...]) -> Body:
        return syntax.Equivalence(groups)

    def _parameter(self, *definitions: Tree[Token]) -> Body:
        """Nothing in it is replaced: X(X) cancels X, and A(B), B(A) exchanges the two."""
        literal = TreeBuilder(self._source, self._reals, {})
        for definition in definitions:
            name, meaning = definition.children
            assert isinstance(name, Token)
            values: Sequence[Node] = literal._build(meaning) or ()
            if len(values) != 1 or not _is_simple(values[0]):
                message = f"the parameter {name} needs one constant or name in parentheses"
                raise self._error(message, _at(name), len(name))
            self._parameters[str(name)] = values[0]
        return syntax.Directive()

    def _listing_control(self, _keyword: Token) -> Body:
        return syntax.Directive()


def _in_words(items: Items) -> Items:
    """In a list, the compiler made a long string into several of six characters each."""
    words: list[Node] = []
    for item in items:
        if isinstance(item, syntax.String) and item.text:
            starts = range(0, len(item.text), 6)
            words.extend(syntax.String(item.at + n, item.text[n : n + 6]) for n in starts)
        else:
            words.append(item)
    return tuple(words)


def _is_simple(node: Node) -> bool:
    if isinstance(node, syntax.Unary):
        return node.operator in ("+", "-") and isinstance(node.operand, syntax.Constant)
    if isinstance(node, Variable):
        return not node.subscripts
    return isinstance(node, syntax.Constant | syntax.String)
