"""The statement labels of one unit: where each is defined, and what refers to it."""

from types import UnionType

from ir.diagnostics import Diagnostic
from languages.fortran import syntax
from languages.fortran.checked import Unit
from languages.fortran.misread_labels import LabelFaults, Reference
from languages.fortran.syntax import Label, Statement
from languages.proofreading.findings import Findings


class Labels:
    def __init__(self, unit: Unit, findings: Findings) -> None:
        self._unit = unit
        self._findings = findings
        self.defined: dict[int, Statement] = {}
        self._references: dict[int, list[Reference]] = {}
        self._repeated: set[int] = set()
        self._lacks_one = False
        for statement in unit.statements:
            label = statement.source.label
            if label and self.defined.setdefault(label, statement) is not statement:
                self._repeated.add(label)

    def target(self, statement: Statement, label: Label) -> int:
        """A label to which control may go."""
        self._unit.targets.add(label.number)
        return self.executable(statement, label)

    def executable(self, statement: Statement, label: Label) -> int:
        self._refer(statement, label, syntax.Executable, "is not an executable statement")
        return label.number

    def format(self, statement: Statement, label: Label) -> syntax.Format | None:
        body = self._refer(statement, label, syntax.Format, "is not a FORMAT")
        return body if isinstance(body, syntax.Format) else None

    def _refer(
        self, statement: Statement, label: Label, kind: type | UnionType, complaint: str
    ) -> syntax.Body | None:
        self._references.setdefault(label.number, []).append(Reference(statement, label, kind))
        found = self.defined.get(label.number)
        if found is None:
            self._lacks_one = True
            return None
        if not (isinstance(found.body, kind | syntax.Broken) or label.number in self._repeated):
            note = Diagnostic("note", "it is here", found.source.label_position())
            message = f"statement {label.number} {complaint}"
            self._findings.error(message, statement.position(label), note=note)
        return found.body

    def is_referred_to(self, number: int) -> bool:
        """Or would be, but for damage."""
        return number in self._references or self._lacks_one or str(number) in self._unit.damage

    def report_faults(self) -> None:
        if self._lacks_one or self._repeated:
            LabelFaults(self._unit.statements, self._references, self._findings).tell()
