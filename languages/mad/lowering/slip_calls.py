"""SLIP's machine-code routines, written in line. Three kinds call back into the deck's own MAD."""

from abc import abstractmethod
from collections.abc import Sequence

from ir.raised import nodes
from ir.raised.nodes import Constant, Expression
from languages.mad import slip
from languages.mad.lowering.library_calls import Argument, LibraryCalls
from languages.mad.lowering.values import BOOLEAN, INTEGER, integer, plus, relation, taken_as
from runtime.ibm704 import slip_words
from runtime.ibm704.slip import NAME, Advance, Outcome
from runtime.numbers import Operation

_MORE_WORDS = 1000
"""What NUCELL. asks ADAS. for."""

_ON_WORDS: dict[str, Operation] = {
    "LNKL.": slip_words.lnkl,
    "LNKR.": slip_words.lnkr,
    "ID.": slip_words.cell_id,
    "SETDIR.": slip_words.setdir,
    "KGETIN.": slip_words.kgetin,
    "KGETBL.": slip_words.kgetbl,
    "KPUTBL.": slip_words.kputbl,
    "KPUTIN.": slip_words.kputbl,
    "SHINBL.": slip_words.shinbl,
    "SHININ.": slip_words.shinbl,
    "LANORM.": slip_words.lanorm,
    "SQIN.": slip_words.sqin,
    "SQOUT.": slip_words.sqout,
    "HASH.": slip_words.mid_square,
    "DELBC.": slip_words.delbc,
}
_LOOKING = ("CONT.", "LISTMT.", "GETMEM.")
_STOPS = {"W": Advance.ELEMENTS | Advance.NAMES, "E": Advance.ELEMENTS, "N": Advance.NAMES}


def _service(name: str, *operands: Expression) -> nodes.Service:
    return nodes.Service(INTEGER, name, operands)


class SlipCalls(LibraryCalls):
    @abstractmethod
    def call_back(self, name: str, *arguments: Expression) -> None:
        """Call an external function, which the deck may lack."""

    def apply(self, name: str, arguments: Sequence[Argument]) -> Expression:
        if name in slip.EXITS:
            return super().apply("EXIT.", arguments)
        if name not in slip.ARGUMENT_COUNTS or name == "PRNTP.":
            return super().apply(name, arguments)
        operands = [each.value for each in arguments]
        if name == "MANY.":
            return self._many(*operands)
        operands, extra = (operands[: (n := slip.ARGUMENT_COUNTS[name])], operands[n:])
        for each in reversed(extra):
            self.evaluate(each)
        if name == "NUCELL.":
            return self._new_cell()
        if name in slip.ADVANCES:
            return self._advance(name, *operands)
        if name in _LOOKING:
            return _service(name[:-1].lower(), *operands)
        if name not in _ON_WORDS:
            # Its value is taken at once, since the order of such calls shows in the cells.
            return self.kept(name[:-1].lower(), _service(name[:-1].lower(), *operands))
        if name not in slip.STORING:
            return nodes.Primitive(INTEGER, _ON_WORDS[name], tuple(operands))
        target = self._target(operands.pop())
        self.set(target, nodes.Primitive(INTEGER, _ON_WORDS[name], (*operands, target)))
        return self.kept("word", target)

    def _target(self, argument: Expression) -> nodes.Place:
        """A place that can be used twice."""
        if isinstance(argument, nodes.Place) and not argument.calls:
            return argument
        if not isinstance(argument, nodes.Place):
            return self.kept("argument", argument)
        alias = self.variables.hidden(
            "argument", argument.type, self.routine, nodes.Passing.ADDRESS
        )
        self.body.append(nodes.Bind(self.at, alias, argument))
        return alias

    def _many(self, *operands: Expression) -> Expression:
        kept = [self.kept("argument", each) for each in reversed(operands)]
        name = kept.pop()
        for each in reversed(kept):
            self.call_back("NEWBOT.", each, name)
        return name

    def _new_cell(self) -> Expression:
        with self.writing() as body:
            self.call_back("ADAS.", integer(_MORE_WORDS))
        self.body.append(nodes.While(self.at, nodes.Service(BOOLEAN, "is_short_of_cells"), body))
        cell = self.kept("cell", _service("take_cell"))
        kind = nodes.Primitive(INTEGER, slip_words.cell_id, (_service("cont", cell),))
        with self.only_if(relation(".E.", kind, integer(NAME))):
            self.call_back("IRALST.", _service("cont", plus(cell, 1)))
        self.request("clear_cell", cell)
        return cell

    def _advance(self, name: str, reader: Expression, flag: Expression) -> Expression:
        linear, left = Advance.LINEAR * (name[3] == "L"), Advance.LEFT * (name[5] == "L")
        how = Constant(INTEGER, int(_STOPS[name[4]] | linear | left))
        target, reader = self._target(flag), self.kept("reader", taken_as(reader, INTEGER))
        outcome = self.kept("outcome", _service("advance", how, reader, integer(0)))
        if not linear:
            with self.writing() as body:
                self.set(outcome, _service("advance", how, reader, self._new_cell()))
            needs_cell = relation(".E.", outcome, integer(Outcome.NEEDS_CELL.value))
            self.body.append(nodes.While(self.at, needs_cell, body))
        self.set(target, outcome)
        return self.kept("datum", _service("datum_at", reader))
