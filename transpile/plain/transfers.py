"""The text of input and output: a verb for each kind of statement, and a table of what it takes."""

from dataclasses import dataclass, field
from math import prod
from typing import Any

from ir.raised import nodes, types
from ir.raised.nodes import Constant, Expression, Item, Place, Variable
from transpile.plain import steps
from transpile.plain.arguments import Arguments
from transpile.plain.expressions import Code
from transpile.plain.names import quoted
from transpile.plain.refusals import NotPlainError
from transpile.plain.vocabulary import Vocabulary, extents_of

# The run-time libraries keep strings in tables of their settings, and know each by a number.
_STRING_TABLES = {"print_comment": "comments", "missing_routine": "missing"}
_PHRASES, _FORMATS = "texts", "formats"


@dataclass
class Verb:
    name: str
    begin: tuple[str | int, ...]
    leading: int
    end: str | None
    rows: dict[tuple[str, bool, int], tuple[str | int, ...]] = field(default_factory=dict)

    def declaration(self) -> str:
        rows = (
            f"({', '.join([kind, *map(_literal, row)])})" for (kind, _, _), row in self.rows.items()
        )
        begin = f"[{', '.join(map(_literal, self.begin))}]"
        parts = begin, str(self.leading), _literal(self.end), f"[{', '.join(rows)}]"
        return f"{self.name} = program.verb({', '.join(parts)})"


def _literal(value: object) -> str:
    return quoted(value) if isinstance(value, str) else repr(value)


class Verbs:
    """Those of one module, and the settings that its text has taken over."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.verbs: dict[tuple[Any, ...], Verb] = {}
        self.tables: set[str] = set()

    def verb(self, name: str, begin: tuple[str | int, ...], leading: int, end: str | None) -> Verb:
        key = name, begin, leading, end
        if key not in self.verbs:
            self.verbs[key] = Verb(self._vocabulary.fresh(name), begin, leading, end)
        return self.verbs[key]


class Transfers(Arguments):
    verbs: Verbs

    def service(self, service: nodes.Service) -> Code:
        operands = ", ".join(self._operand(each, service.name) for each in service.operands)
        if service.name == "missing_routine" and not self.hosted:
            return Code(f"{self.vocabulary.word('missing')}({operands})")
        self.vocabulary.require_machine("it does input or output, or calls on the system")
        code, type_ = Code(f"system.{service.name}({operands})"), service.type
        needs_word = isinstance(type_, types.Real) or (
            isinstance(type_, types.Integer) and self.vocabulary.has_word_integers
        )
        return Code(f"{self.vocabulary.type(type_)}.from_word({code.text})") if needs_word else code

    def _operand(self, operand: Expression, service: str) -> str:
        settings, table = self.vocabulary.program.settings, _STRING_TABLES.get(service)
        if isinstance(operand, nodes.Phrase) or (table and isinstance(operand, nodes.Code)):
            table = table if table and table in settings else _PHRASES
            self.verbs.tables.add(table)
            return quoted(settings[table][operand.word])
        if not isinstance(operand, nodes.Code):
            return self.for_machine(operand)
        if operand.word < 0 and operand.text.startswith("FORMAT") and _FORMATS in settings:
            self.verbs.tables.add(_FORMATS)
            made = f"program.format({quoted(settings[_FORMATS][-operand.word - 1])})"
            return self.vocabulary.constant(operand.text, made)
        return self.vocabulary.constant(operand.text, str(operand.word))

    def verb_of(self, request: steps.Request) -> tuple[Verb, list[Expression]]:
        """With the operands that lead its items."""
        self.vocabulary.require_machine("it does input or output")
        transfer = request.transfer
        if transfer.begin is None:
            first = request.items[0].request if request.items else request.end
            assert first
            end = request.end.name if request.end else None
            name = end or ("read" if transfer.reading else "write")
            return self.verbs.verb(name, (), 1, end), [first.operands[0]]
        begin, end = request.begin or transfer.begin, transfer.end.name if transfer.end else None
        name, leading = begin.name.removeprefix("begin_"), list(begin.operands)
        fixed: tuple[int, ...] = ()
        if len(leading) > 2 and isinstance(options := leading[-1], nodes.Code):
            name += "_with_exits" * bool(options.word)
            leading, fixed = leading[:-1], (options.word,)
        verb = self.verbs.verb(name, (begin.name, *fixed), len(leading), end)
        return verb, leading if request.begin else []

    def request(self, request: steps.Request) -> str:
        (verb, leading), transfer = self.verb_of(request), request.transfer
        begins = bool(request.begin) or not transfer.begin
        ends = bool(request.end) or not (transfer.begin and transfer.end)
        part = {(True, True): "", (True, False): ".begin", (False, True): ".end"}.get(
            (begins, ends), ".more"
        )
        service = transfer.begin.name if transfer.begin else ""
        arguments = [self._operand(each, service) for each in leading]
        arguments += [self._item(each, verb, request) for each in request.items]
        targets = filter(None, (steps.stored_by(each, transfer.reading) for each in request.items))
        assigned = ", ".join(map(self.place, targets))
        return f"{assigned}{' = ' * bool(assigned)}{verb.name}{part}({', '.join(arguments)})"

    def _item(self, item: Item, verb: Verb, request: steps.Request) -> str:
        subject, service = item.subject, item.request
        target = steps.stored_by(item, request.transfer.reading)
        row: list[str | int] = [service.name]
        extras: list[str] = []
        for number, operand in enumerate(service.operands):
            is_file = number == 0 and request.transfer.begin is None
            role = "file" if is_file else _role(operand, item, target, row)
            row.append(role)
            if role == "extra":
                extras.append(self._operand(operand, service.name))
        row += ["result"] * (service.type is not types.NOTHING)
        kind, parts = self._subject(item, target, row, request)
        key = kind, "address" in row, len(extras)
        if verb.rows.setdefault(key, tuple(row)) != tuple(row):
            raise NotPlainError("one kind of item is transferred in two ways")
        if (
            isinstance(subject, nodes.Span)
            and len(extras) == 1
            and (block := self._as_block(subject))
        ):
            return block
        return f"({', '.join([*parts, *extras])})" if len(parts) + len(extras) > 1 else parts[0]

    def _subject(
        self, item: Item, target: Place | None, row: list[str | int], request: steps.Request
    ) -> tuple[str, list[str]]:
        """The kind by which the verb finds the item's row, and the text that says it."""
        subject, vocabulary = item.subject, self.vocabulary
        if target:
            kind = vocabulary.type(target.type)
            is_local = isinstance(target, Variable) and self.homes.is_local(target)
            is_kept = request.exits and (not is_local or target in request.kept)
            return kind, [kind, self.exact(target)] if is_kept else [kind]
        if "address" in row:
            place = subject.first if isinstance(subject, nodes.Span) else subject
            assert isinstance(place, Place)
            held = place.type.element if isinstance(place.type, types.Array) else place.type
            return vocabulary.type(held), [self.reference(place)]
        if "value" not in row:
            raise NotPlainError("an item of its list is of a kind that has no plain form")
        operand = item.request.operands[row.index("value") - 1]
        if isinstance(operand, nodes.Phrase):
            return "str", [self._operand(operand, item.request.name)]
        kind = vocabulary.type(operand.type)
        is_told = (
            isinstance(operand.type, types.Real | types.Complex) or kind == vocabulary.integer()
        )
        return kind, [kind] * (not is_told) + [self.for_machine(operand)]

    def _as_block(self, span: nodes.Span) -> str | None:
        first, last = span.first, span.last
        if (
            not (isinstance(first, nodes.Element) and isinstance(last, nodes.Element))
            or first.array is not last.array
        ):
            return None
        (whole, start), (_, end) = self._subscripted(first), self._subscripted(last)
        ends = (f"({', '.join(each)})" if each[1:] else each[0] for each in (start, end))
        return f"{self.vocabulary.word('block')}({whole}, {', '.join(ends)})"


def _role(operand: Expression, item: Item, target: Place | None, row: list[str | int]) -> str | int:
    """What the verb is to do for an operand, after those in `row`."""
    met = not {"value", "address", "box"}.isdisjoint(row)
    subject = item.subject.first if isinstance(item.subject, nodes.Span) else item.subject
    if not met and isinstance(operand, nodes.Address) and _is_same(operand.place, subject):
        return "box" if target else "address"
    if not met and not target and (operand is subject or isinstance(operand, nodes.Phrase)):
        return "value"
    if (
        not met
        and isinstance(operand, Constant)
        and not (isinstance(operand, nodes.Code) and operand.scope)
    ):
        return operand.word
    is_static = not (isinstance(subject, Variable) and subject.passing)
    if isinstance(operand, nodes.Count) and is_static and "extra" not in row:
        return "count"
    if isinstance(operand, Constant) and not operand.name:
        if target or (isinstance(subject.type, types.Character) and operand.word == 1):
            return operand.word
        if operand.word == _length(item):
            return "count"
    return "extra"


def _is_same(place: Place, subject: Expression) -> bool:
    if isinstance(place, nodes.Text) and isinstance(subject, nodes.Text):
        return place.words == subject.words
    return place is subject


def _length(item: Item) -> int | None:
    """Of a string or an array that is taken whole; 1 for a scalar that is reached by address."""
    operands, type_ = item.request.operands, item.subject.type
    for each in operands:
        if isinstance(each, nodes.Phrase):
            return len(each.text)
    if isinstance(type_, types.Array):
        return prod(extents_of(type_))
    by_address = any(
        isinstance(each, nodes.Address) and each.place is item.subject for each in operands
    )
    return 1 if by_address else None
