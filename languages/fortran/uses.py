"""Tells of the extensions that a deck uses and its dialect lacks, and finds a dialect with them."""

from ir.diagnostics import Position
from languages.dialect import Dialect, Feature
from languages.fortran.dialects import FORTRAN_II, IBSYS, PORTABLE, WATFIV, FortranDialect
from languages.fortran.extensions import Extension
from languages.proofreading.findings import Findings

_EXTENDED = (PORTABLE, WATFIV, FORTRAN_II, IBSYS)


class Uses:
    def __init__(self, dialect: FortranDialect, findings: Findings) -> None:
        self.dialect = dialect
        self._findings = findings
        self.refused: dict[Extension, Position] = {}
        """Each with its first use, which alone is an error."""

    def has(self, extension: Extension) -> bool:
        return extension in self.dialect.extensions

    def note(self, extension: Extension, position: Position) -> None:
        if not (self.has(extension) or extension in self.refused):
            self.refused[extension] = position
            other = next(each for each in _EXTENDED if extension in each.extensions)
            message = f"the dialect {self.dialect.name} does not have {extension.value}"
            self._findings.error(message, position, f"try --dialect {other.name}")

    def better_dialect(self) -> tuple[Dialect, Feature] | None:
        # An arithmetic IF that has lost its last label looks like one with two.
        if not self.refused.keys() - {Extension.TWO_WAY_IF}:
            return None
        best = max(_EXTENDED, key=lambda each: len(each.extensions & self.refused.keys()))
        uses = (
            Feature(each.value, at) for each, at in self.refused.items() if each in best.extensions
        )
        return best, min(uses, key=lambda each: each.position.card.serial)
