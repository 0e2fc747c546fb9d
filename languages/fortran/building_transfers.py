"""The part of the tree builder that takes statements of input and output."""

from typing import Any

from languages.fortran import syntax
from languages.fortran.extensions import Extension
from languages.fortran.squeezing import ParseError, Squeezed
from languages.fortran.syntax import Constant, Expression, Label, Name
from runtime.ibcom.services import OPEN_OPTIONS

_DEVICES = {"READ": "reader", "ACCEPT": "reader", "PUNCH": "punch"}
_EXITS = ("END", "ERR")

_Control = dict[str, Expression]
"""The list in parentheses. A part with no keyword goes by its place, from "0"."""


class InputOutputBuilder:
    def __init__(self, squeezed: Squeezed, start: int) -> None:
        """`start` is where in the squeezed text the parsed part begins."""
        self._squeezed = squeezed
        self._start = start

    def _error(self, message: str, at: int, mend: str | None = None) -> ParseError:
        return ParseError(message, self._squeezed.origin(at), mend)

    def _uses(self, extension: Extension, at: int | None = None) -> None:
        offset = self._squeezed.origin(self._start if at is None else at)
        self._squeezed.extensions.setdefault(extension, offset)

    def control(self, first: Any, record: Expression | None, *rest: Any) -> _Control:
        control = {"'": record} if record else {}
        for number, part in enumerate((first, *rest)):
            is_plain = isinstance(part, Expression)
            key, value = (str(number), part) if is_plain else (part[0].text[:-1], part[1])
            if key in control:
                raise self._error(f"{key}= stands twice", value.at)
            control[key] = value
        return control

    def transfer(self, keyword: Name, control: _Control, items: Any = ()) -> syntax.Transfer:
        unit, format_ = self._unit(control), control.get("1") or control.get("FMT")
        later = ("UNIT", "FMT", "NML", "REC", "IOSTAT")
        self._allow(
            control, ("0", "1", "'", *_EXITS, *later), "only END= and ERR= may follow the format"
        )
        if control.keys() & later:
            self._uses(Extension.SPECIFIERS)
        if _is_star(unit):
            self._uses(Extension.STAR_UNIT, unit.at)
            unit = _device(keyword)
        if format_ and _is_star(format_):
            self._uses(Extension.LIST_DIRECTED)
        record, format_ = control.get("'") or control.get("REC"), format_ or control.get("NML")
        exits, status = self._exits(control), control.get("IOSTAT")
        return syntax.Transfer(keyword.text == "READ", unit, record, format_, exits, items, status)

    def short_transfer(
        self, keyword: Name, format_: Name | Label | Constant, items: Any = ()
    ) -> syntax.Transfer:
        if keyword.text in ("ACCEPT", "TYPE"):
            self._uses(Extension.TERMINAL)
        if isinstance(format_, Label):
            format_ = Constant("INTEGER", str(format_.number), format_.at)
        elif _is_star(format_):
            self._uses(Extension.LIST_DIRECTED)
        unit = _device(keyword)
        return syntax.Transfer(unit.text == "reader", unit, None, format_, {}, items)

    def free_transfer(self, keyword: Name, items: Any = ()) -> syntax.Transfer:
        self._uses(Extension.FORMAT_FREE)
        star = Name("*", keyword.at)
        return syntax.Transfer(keyword.text == "READ", _device(keyword), None, star, {}, items)

    def tape_transfer(
        self, keyword: Name, unit: Expression, format_: Any, items: Any = ()
    ) -> syntax.Transfer:
        self._uses(Extension.TAPE_STATEMENTS)
        if isinstance(format_, Label):
            format_ = Constant("INTEGER", str(format_.number), format_.at)
        elif format_ and _is_star(format_):
            self._uses(Extension.LIST_DIRECTED)
        return syntax.Transfer(keyword.text.startswith("READ"), unit, None, format_, {}, items)

    def binary_tape_transfer(
        self, keyword: Name, unit: Expression, items: Any = ()
    ) -> syntax.Transfer:
        if keyword.text.endswith("DRUM"):
            raise self._error("the drum is not provided", keyword.at, "use a tape")
        return self.tape_transfer(keyword, unit, None, items)

    def coding(self, keyword: Name, control: _Control, items: Any = ()) -> syntax.Transfer:
        self._uses(Extension.CODING)
        complaint = f"{keyword.text} takes a count, a format and a variable"
        self._allow(control, ("0", "1", "2", "ERR", "IOSTAT"), complaint)
        if not control.keys() >= {"0", "1", "2"}:
            raise self._error(complaint, keyword.at)
        reading, exits, status = (
            keyword.text == "DECODE",
            self._exits(control),
            control.get("IOSTAT"),
        )
        return syntax.Transfer(
            reading, control["2"], None, control["1"], exits, items, status, control["0"]
        )

    def filing(self, keyword: Name, control: _Control) -> syntax.Positioning:
        self._uses(Extension.FILES)
        known = (*OPEN_OPTIONS, "RECL") if keyword.text == "OPEN" else ("STATUS",)
        return self._auxiliary(keyword, control, known)

    def find(self, unit: Expression, record: Expression) -> syntax.Positioning:
        return syntax.Positioning("FIND", (unit, record))

    def positioning(self, keyword: Name, unit: Expression) -> syntax.Positioning:
        return syntax.Positioning(keyword.text, (unit,))

    def specified_positioning(self, keyword: Name, first: Any, *rest: Any) -> syntax.Positioning:
        self._uses(Extension.SPECIFIERS)
        return self._auxiliary(keyword, self.control(first, None, *rest), ())

    def _auxiliary(
        self, keyword: Name, control: _Control, known: tuple[str, ...]
    ) -> syntax.Positioning:
        known = (*known, "IOSTAT")
        self._allow(control, ("0", "UNIT", "ERR", *known), "only the unit may go without a keyword")
        options = tuple(each for each in control.items() if each[0] in known)
        exit_ = self._exits(control).get("ERR")
        return syntax.Positioning(keyword.text, (self._unit(control),), options, exit_)

    def _allow(self, control: _Control, keys: tuple[str, ...], complaint: str) -> None:
        for key, value in control.items():
            if key not in keys and key.isalpha():
                raise self._error(
                    f"{key}= is not provided in this statement", value.at - len(key) - 1
                )
            if key not in keys:
                raise self._error(complaint, value.at)

    def _unit(self, control: _Control) -> Expression:
        if unit := control.get("0") or control.get("UNIT"):
            return unit
        raise self._error("this statement names no unit", self._start)

    def _exits(self, control: _Control) -> dict[str, Label]:
        exits = {}
        for word in filter(control.__contains__, _EXITS):
            label = control[word]
            if not (isinstance(label, Constant) and label.form == "INTEGER"):
                raise self._error(f"{word}= needs a label", label.at)
            exits[word] = Label(int(label.text), label.at)
        return exits


def _is_star(node: Expression) -> bool:
    return isinstance(node, Name) and node.text == "*"


def _device(keyword: Name) -> Constant:
    return Constant("DEVICE", _DEVICES.get(keyword.text, "printer"), keyword.at)
