"""Which device each unit is, where no control card says, and how the printer is used."""

import re

from languages.fortran import syntax
from languages.fortran.checked import Program

_USUAL = {5: "reader", 6: "printer", 7: "punch"}
# On Control Data's PROGRAM card.
_FILES = {"INPUT": "reader", "OUTPUT": "printer", "PUNCH": "punch"}
_TAPE = re.compile(r"TAPE([0-9]{1,2})=(INPUT|OUTPUT|PUNCH)")
_PUNCHES = re.compile(r"(IF\(.*\))?PUNCH[^=]*(,|$)")
_MOVES_PAPER = re.compile(r"(^ *\(|/)[ ,(]*([0-9]+ *[Hh]|['\"*])[01+]")


def has_carriage_control(program: Program) -> bool:
    """Whether any format begins a record with text that asks for a page, a blank line or none."""
    return any(map(_MOVES_PAPER.search, program.formats))


def standard_devices(program: Program) -> dict[int, str]:
    """A system with other numbers keeps 5, 6 and 7 too, unless the program rewinds them."""
    dialect = program.dialect
    own = {dialect.reader: "reader", dialect.printer: "printer", dialect.punch: "punch"}
    if own == _USUAL:
        headings = (unit.statements[0].body for unit in program.units)
        files = "".join(each.files for each in headings if isinstance(each, syntax.Heading))
        tapes = {int(number): _FILES[file] for number, file in _TAPE.findall(files)}
        texts = (each.squeezed.text for unit in program.units for each in unit.statements)
        punches = dialect.always_has_punch or any(map(_PUNCHES.match, texts))
        return tapes if punches else {dialect.punch: "tape"} | tapes
    bodies = (statement.body for unit in program.units for statement in unit.statements)
    moved = {
        int(unit.text)
        for body in bodies
        if isinstance(body, syntax.Positioning)
        if isinstance(unit := body.operands[0], syntax.Constant) and unit.form == "INTEGER"
    }
    return dict.fromkeys(moved & _USUAL.keys(), "tape") | own
