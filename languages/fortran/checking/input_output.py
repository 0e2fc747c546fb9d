"""Checks input-output statements, and turns them into requests to the run-time system."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checked import Code, Request
from languages.fortran.checking import characters
from languages.fortran.checking.constants import integer
from languages.fortran.checking.declarations import implicit_type
from languages.fortran.checking.expressions import ExpressionChecker
from languages.fortran.checking.labels import Labels
from languages.fortran.checking.loops import begin_loop
from languages.fortran.extensions import Extension
from languages.fortran.symbols import Role, Symbol
from languages.fortran.syntax import Name
from languages.fortran.types import Type
from runtime.ibcom.formats import FormatError, scan_format
from runtime.ibcom.services import (
    END,
    ERR,
    INTERNAL,
    LARGEST_FILE,
    LAST_UNIT,
    LIST_DIRECTED,
    OPEN_OPTIONS,
    UNFORMATTED,
    Kind,
)

_LIST_DIRECTED = Code("LIST_DIRECTED", LIST_DIRECTED)
_POSITIONING = {
    "OPEN": "open_file",
    "CLOSE": "close_file",
    "REWIND": "rewind",
    "BACKSPACE": "backspace",
    "ENDFILE": "end_file",
    "FIND": "find",
}
_CATCHES = {0: "NO_EXITS", END: "END_EXIT", ERR: "ERR_EXIT", END | ERR: "BOTH_EXITS"}


class InputOutputChecker:
    def __init__(self, checker: ExpressionChecker, labels: Labels) -> None:
        self._checker = checker
        self._labels = labels
        self._formats: dict[int, Code] = {}
        self._groups: dict[Symbol, Code] = {}
        self._is_listed = False

    def positioning(self, body: syntax.Positioning) -> None:
        checker, options = self._checker, dict(body.options)
        operands: list[checked.Operand] = [*map(checker.integer, body.operands)]
        for number, option in enumerate(OPEN_OPTIONS):
            if option in options:
                text = characters.operands(checker.text(options[option]))
                self._request("file_option", Code(option, number), *text)
        status = options.get("IOSTAT")
        err = body.error_exit and self._labels.target(checker.statement, body.error_exit)
        if body.keyword == "OPEN":
            length = checker.integer(options["RECL"]) if "RECL" in options else integer(0)
            operands += [length, _catching(ERR if status or err else 0)]
        self._request(_POSITIONING[body.keyword], *operands)
        if status or (err and body.keyword == "OPEN"):
            self._take_status(status, None, err)

    def define_files(self, body: syntax.DefineFile) -> None:
        checker = self._checker
        error = checker.statement.error
        if not checker.program.dialect.has_bytes:
            raise error("DEFINE FILE is not provided on this machine")
        for unit, records, size, form, name in body.files:
            length = size.number * (4 if form.text == "U" else 1)
            if form.text not in "LEU":
                raise error("a file's form is L, E or U", form)
            if not 1 <= unit.number <= LAST_UNIT:
                raise error(f"units run from 1 to {LAST_UNIT}", unit)
            if not 0 < records.number * length <= LARGEST_FILE:
                raise error(f"a file holds from 1 byte to {LARGEST_FILE >> 20} MB", records)
            variable = checker.target(name)
            if not variable.type.is_integer:
                raise checker.mistyped(name, variable, "an integer")
            # Any READ or WRITE may change it, in this unit or another.
            variable.symbol.is_shared = True
            sizes = map(integer, (unit.number, records.number, length))
            self._request("define_file", *sizes, _kind(variable), checked.Address(variable))

    def transfer(self, body: syntax.Transfer, at_end: int | None) -> None:
        checker = self._checker
        end, err = (self._exit(body, word) for word in ("END", "ERR"))
        exits = end, err = end or at_end, err
        group = self._group(body)
        format_ = group or self._format(body.format)
        self._is_listed = format_ is _LIST_DIRECTED
        unit = self._unit(body)
        if body.record is not None and isinstance(unit, checked.Expression):
            if not isinstance(body.unit, Name | syntax.Constant):
                unit = checker.kept(unit, "unit")
            self._request("find", unit, checker.integer(body.record))
        after = checker.unit.new_label() if body.status and body.reading else None
        exits = (after, after) if after else exits
        if body.reading and not exits[0] and checker.program.tests_for_end:
            after = checker.unit.new_label()
            exits = (after, err)
        catches = END * (exits[0] is not None) | ERR * (exits[1] is not None)
        operands = (unit, format_, _catching(catches))[: 2 + body.reading]
        verb = "read" if body.reading else "write"
        begin = Request(f"{verb}_namelist" if group else f"begin_{verb}", operands)
        before, checker.actions = checker.actions, []
        self._items(body.items, body.reading)
        items, checker.actions = checker.actions, before
        ending = None if group else Request(f"end_{verb}")
        before.append(checked.Transfer(body.reading, begin, items, ending, exits))
        if after:
            before.append(checked.Mark(after))
        if body.status:
            self._take_status(body.status, end, err)

    def _take_status(
        self, node: syntax.Expression | None, end: int | None, err: int | None
    ) -> None:
        """Store what IOSTAT= gets, and then take END= or ERR=."""
        checker = self._checker
        status = (
            checker.destination(node) if node else checker.unit.temporary("status", Type.INTEGER_4)
        )
        if node and not status.type.is_integer:
            raise checker.mistyped(node, status, "an integer")
        answer = checked.Answer(Type.INTEGER_4, Request("io_status"))
        checker.actions.append(checked.Assignment(status, answer))
        for label, relation in ((end, ".LT."), (err, ".GT.")):
            if label:
                test = checked.Chain(Type.LOGICAL_4, (status, integer(0)), (relation,))
                checker.actions.append(checked.Conditional(test, [checked.GoTo(label)]))

    def _unit(self, body: syntax.Transfer) -> checked.Expression | Code:
        checker, node = self._checker, body.unit
        if isinstance(node, syntax.Constant) and node.form == "DEVICE":
            return integer(getattr(checker.program.dialect, node.text))
        if not (body.coded_length or self._is_text(node)):
            return checker.integer(node)
        checker.uses(Extension.CODING, node)
        if body.format is None or body.record or self._group(body):
            raise checker.statement.error("an internal file needs a format, or an asterisk", node)
        place = checker.whole_value(node) if body.reading else checker.destination(node, whole=True)
        if not isinstance(place, checked.Variable | checked.Text):
            raise checker.statement.error("a variable is needed here", node)
        if body.coded_length:
            # Further records follow the first, wherever that may lead.
            sizes: tuple[checked.Operand, ...] = (
                checker.integer(body.coded_length),
                integer(LARGEST_FILE),
            )
        else:
            assert isinstance(place, checked.Text)
            sizes = (place.length, _size(place) or place.length)
        self._request("internal_file", checked.Address(place), *sizes)
        return Code("INTERNAL", INTERNAL)

    def _is_text(self, node: syntax.Expression) -> bool:
        if isinstance(node, syntax.Chain):
            return node.operators[0].text == "//"
        name = node.name if isinstance(node, syntax.Reference) else node
        if not isinstance(name, Name):
            return isinstance(node, syntax.Substring)
        unit = self._checker.unit
        symbol = unit.symbols.get(name.text)
        return (symbol.type if symbol else implicit_type(unit, name.text)).is_character

    def _request(self, service: str, *operands: checked.Operand) -> None:
        self._checker.actions.append(Request(service, operands))

    def _item(self, subject: checked.Expression, service: str, *operands: checked.Operand) -> None:
        kind = Kind[subject.type.name] if self._is_listed else subject.type.kind
        request = Request(service, (Code(kind.name, int(kind)), *operands))
        self._checker.actions.append(checked.Item(subject, request))

    def _exit(self, body: syntax.Transfer, word: str) -> int | None:
        if word not in body.exits:
            return None
        label = self._labels.target(self._checker.statement, body.exits[word])
        # A WRITE has no end of file, and here no transmission errors either.
        return label if body.reading else None

    def _group(self, body: syntax.Transfer) -> Code | None:
        checker, name = self._checker, body.format
        symbol = checker.unit.symbols.get(name.text) if isinstance(name, Name) else None
        if not (isinstance(name, Name) and symbol and symbol.role is Role.NAMELIST):
            return None
        checker.symbol(name)
        if body.items:
            raise checker.statement.error("a NAMELIST group is its own list", name)
        for member in symbol.members:
            if body.reading:
                member.is_given = member.is_changed = True
            else:
                member.first_use = member.first_use or member.mentions[0]
        if symbol not in self._groups:
            self._groups[symbol] = Code(symbol.name, len(checker.program.namelists))
            checker.program.namelists.append(symbol)
        return self._groups[symbol]

    def _format(self, node: syntax.Expression | None) -> checked.Operand:
        checker = self._checker
        if node is None:
            return Code("UNFORMATTED", UNFORMATTED)
        if isinstance(node, syntax.Constant) and node.form == "INTEGER":
            label = syntax.Label(int(node.text), node.at)
            format_ = self._labels.format(checker.statement, label)
            if label.number not in self._formats:
                checker.program.formats.append(format_.text if format_ else "()")
                number = -len(checker.program.formats)
                self._formats[label.number] = Code(f"FORMAT_{label.number}", number)
            return self._formats[label.number]
        if isinstance(node, Name) and node.text == "*":
            return _LIST_DIRECTED
        if isinstance(node, syntax.Constant) and node.form == "TEXT":
            checker.uses(Extension.CHARACTER, node)
            return self._text_format(characters.literal(node.text), node)
        if self._is_text(node) and isinstance(text := checker.whole_value(node), checked.Text):
            return self._text_format(text, node)
        array = checker.whole_value(node) if isinstance(node, Name | syntax.Reference) else None
        if not isinstance(array, checked.Variable) or array.symbol.is_temporary:
            message = "a format is the label of a FORMAT statement, or an array that holds one"
            raise checker.statement.error(message, node)
        if not (array.symbol.bounds or array.symbol.is_shared or array.symbol.is_dummy):
            message = f"{array.symbol.name} is taken to hold a format, but is not an array"
            checker.findings.warning(
                message, checker.statement.position(node), "is a label misread?"
            )
        return checked.Address(array)

    def _text_format(self, text: checked.Text, node: syntax.Expression) -> checked.Operand:
        checker, base = self._checker, text.base
        if not (isinstance(base, checked.Literal) and text == characters.literal(base.text)):
            return checked.Address(text)
        try:
            scan_format(base.text, later=True)
        except FormatError as error:
            raise checker.statement.error(error.message, node) from None
        try:
            scan_format(base.text)
        except FormatError:
            checker.uses(Extension.FORMAT_CODES, node)
        checker.program.formats.append(base.text)
        number = len(checker.program.formats)
        return Code(f"FORMAT_TEXT_{number}", -number)

    def _items(self, items: Sequence[syntax.Item], reading: bool) -> None:
        checker = self._checker
        for item in items:
            while isinstance(item, syntax.Unary) and item.operator == "(":
                item = item.operand
            if not isinstance(item, syntax.ImpliedDo):
                (self._read if reading else self._write)(item)
            elif item.variable is None:
                self._items(item.items, reading)
            else:
                loop = begin_loop(checker, item.variable, item.limits)
                self._items(item.items, reading)
                checker.actions += loop.ending

    def _read(self, node: syntax.Expression) -> None:
        if not isinstance(node, syntax.Designator):
            raise self._checker.statement.error("only a variable can be read into", node)
        place = self._checker.destination(node, whole=True)
        if isinstance(place, checked.Text):
            self._text_item(place, "read")
        else:
            count = _count(place) if place.is_array else integer(place.type.parts)
            self._item(place, "read", checked.Address(place), count)

    def _write(self, node: syntax.Expression) -> None:
        checker = self._checker
        value: checked.Expression
        if isinstance(node, syntax.Constant) and node.form == "TEXT":
            if not self._is_listed:
                checker.uses(Extension.CHARACTER, node)
            value = characters.literal(node.text)
        else:
            value = checker.whole_value(node)
        if isinstance(value, checked.Text):
            self._text_item(value, "write")
        elif isinstance(value, checked.Variable) and value.is_array:
            self._item(value, "write_array", checked.Address(value), _count(value))
        else:
            self._item(value, "write", value)

    def _text_item(self, text: checked.Text, verb: str) -> None:
        operands, size = characters.operands(text), _size(text)
        request = (
            Request(f"{verb}_texts", (*operands, size))
            if size
            else Request(f"{verb}_text", operands)
        )
        self._checker.actions.append(checked.Item(text, request))


def _count(array: checked.Variable) -> checked.Operand:
    """Of an array of pairs, the first words alone are transmitted."""
    symbol = array.symbol
    return integer(symbol.elements // 2) if symbol.is_paired else checked.Count(symbol)


def _size(text: checked.Text) -> checked.Count | None:
    """The characters in a whole array."""
    base = text.base
    return (
        checked.Count(base.symbol) if isinstance(base, checked.Variable) and base.is_array else None
    )


def _catching(conditions: int) -> Code:
    return Code(_CATCHES[conditions], conditions)


def _kind(value: checked.Expression) -> Code:
    return Code(value.type.kind.name, int(value.type.kind))
