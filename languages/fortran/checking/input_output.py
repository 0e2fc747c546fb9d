"""Checks input-output statements, and turns them into requests to the run-time system."""

from collections.abc import Sequence

from languages.fortran import checked, syntax
from languages.fortran.checked import Code, Request
from languages.fortran.checking.constants import integer
from languages.fortran.checking.expressions import ExpressionChecker
from languages.fortran.checking.labels import Labels
from languages.fortran.checking.loops import begin_loop
from languages.fortran.symbols import Role, Symbol
from languages.fortran.syntax import Name
from runtime.ibcom.services import END, ERR, LARGEST_FILE, LAST_UNIT, UNFORMATTED

_POSITIONING = {"REWIND": "rewind", "BACKSPACE": "backspace", "ENDFILE": "end_file", "FIND": "find"}
_CATCHES = {0: "NO_EXITS", END: "END_EXIT", ERR: "ERR_EXIT", END | ERR: "BOTH_EXITS"}


class InputOutputChecker:
    def __init__(self, checker: ExpressionChecker, labels: Labels) -> None:
        self._checker = checker
        self._labels = labels
        self._formats: dict[int, Code] = {}
        self._groups: dict[Symbol, Code] = {}

    def positioning(self, body: syntax.Positioning) -> None:
        self._request(_POSITIONING[body.keyword], *map(self._checker.integer, body.operands))

    def define_files(self, body: syntax.DefineFile) -> None:
        checker = self._checker
        error = checker.statement.error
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

    def transfer(self, body: syntax.Transfer) -> None:
        checker = self._checker
        end, err = (self._exit(body, word) for word in ("END", "ERR"))
        group = self._group(body)
        format_ = group or self._format(body.format)
        unit = self._unit(body.unit)
        if body.record is not None:
            if not isinstance(body.unit, Name | syntax.Constant):
                unit = checker.kept(unit, "unit")
            self._request("find", unit, checker.integer(body.record))
        catches = END * (end is not None) | ERR * (err is not None)
        operands = (unit, format_, Code(_CATCHES[catches], catches))[: 2 + body.reading]
        verb = "read" if body.reading else "write"
        begin = Request(f"{verb}_namelist" if group else f"begin_{verb}", operands)
        before, checker.actions = checker.actions, []
        self._items(body.items, body.reading)
        items, checker.actions = checker.actions, before
        ending = None if group else Request(f"end_{verb}")
        before.append(checked.Transfer(body.reading, begin, items, ending, (end, err)))

    def _unit(self, node: syntax.Expression) -> checked.Expression:
        if isinstance(node, syntax.Constant) and node.form == "DEVICE":
            return integer(getattr(self._checker.program.dialect, node.text))
        return self._checker.integer(node)

    def _request(self, service: str, *operands: checked.Operand) -> None:
        self._checker.actions.append(Request(service, operands))

    def _item(self, subject: checked.Expression, service: str, *operands: checked.Operand) -> None:
        request = Request(service, (_kind(subject), *operands))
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
                checker.actions.append(checked.EndLoop(loop))

    def _read(self, node: syntax.Expression) -> None:
        if not isinstance(node, Name | syntax.Reference):
            raise self._checker.statement.error("only a variable can be read into", node)
        variable = self._checker.target(node, whole=True)
        count = (
            checked.Count(variable.symbol) if _is_array(variable) else integer(variable.type.parts)
        )
        self._item(variable, "read", checked.Address(variable), count)

    def _write(self, node: syntax.Expression) -> None:
        checker = self._checker
        if isinstance(node, syntax.Constant) and node.form == "TEXT":
            raise checker.statement.error("text to be written belongs in the FORMAT", node)
        value = checker.whole_value(node)
        if isinstance(value, checked.Variable) and _is_array(value):
            count = checked.Count(value.symbol)
            self._item(value, "write_array", checked.Address(value), count)
        else:
            self._item(value, "write", value)


def _is_array(variable: checked.Variable) -> bool:
    return bool(variable.symbol.bounds) and not variable.subscripts


def _kind(value: checked.Expression) -> Code:
    return Code(value.type.kind.name, int(value.type.kind))
