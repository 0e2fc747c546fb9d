"""Which device each unit is, where no control card says."""

from languages.fortran import syntax
from languages.fortran.checked import Program

_USUAL = {5: "reader", 6: "printer", 7: "punch"}


def standard_devices(program: Program) -> dict[int, str]:
    """A system with other numbers keeps 5, 6 and 7 too, unless the program rewinds them."""
    dialect = program.dialect
    own = {dialect.reader: "reader", dialect.printer: "printer", dialect.punch: "punch"}
    if own == _USUAL:
        return {}
    bodies = (statement.body for unit in program.units for statement in unit.statements)
    moved = {
        int(unit.text)
        for body in bodies
        if isinstance(body, syntax.Positioning)
        if isinstance(unit := body.operands[0], syntax.Constant) and unit.form == "INTEGER"
    }
    return dict.fromkeys(moved & _USUAL.keys(), "tape") | own
