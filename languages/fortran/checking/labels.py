"""The statement labels of one unit: where each is defined, and what refers to it."""

from types import UnionType

from ir.diagnostics import Diagnostic
from languages.fortran import syntax
from languages.fortran.checked import Unit
from languages.fortran.syntax import Label, Statement
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import near_labels


class Labels:
    def __init__(self, unit: Unit, findings: Findings) -> None:
        self._unit = unit
        self._findings = findings
        self.defined: dict[int, Statement] = {}
        self._referred: set[int] = set()
        self._missing: dict[int, tuple[Statement, Label]] = {}
        self._repeated: dict[int, Statement] = {}
        for statement in unit.statements:
            label = statement.source.label
            if label and self.defined.setdefault(label, statement) is not statement:
                self._repeated[label] = statement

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
        self._referred.add(label.number)
        found = self.defined.get(label.number)
        if found is None:
            self._missing.setdefault(label.number, (statement, label))
            return None
        if not (isinstance(found.body, kind | syntax.Broken) or label.number in self._repeated):
            note = Diagnostic("note", "it is here", found.source.label_position())
            message = f"statement {label.number} {complaint}"
            self._findings.error(message, statement.position(label), note=note)
        return found.body

    def is_referred_to(self, number: int) -> bool:
        """Or would be, but for damage."""
        return number in self._referred or bool(self._missing) or str(number) in self._unit.damage

    def report_faults(self) -> None:
        for number, statement in self._repeated.items():
            self._report_repeat(number, statement)
        for number, (statement, label) in self._missing.items():
            near = [each for each in near_labels(number) if each in self.defined]
            meant = min(near, key=lambda each: each in self._referred, default=None)
            mend = note = None
            if meant is not None:
                mend = f"read {number} as {meant}"
                if meant not in self._referred:
                    text = f"nothing refers to {meant}, so this may be the misread one"
                    note = Diagnostic("note", text, self.defined[meant].source.label_position())
            message = f"no statement has the label {number}"
            self._findings.error(message, statement.position(label), mend, note)

    def _report_repeat(self, number: int, statement: Statement) -> None:
        """If a lookalike label is missing, the two are one fault."""
        meant = next((each for each in near_labels(number) if each in self._missing), None)
        if meant is not None:
            del self._missing[meant]
        self._findings.error(
            f"there is already a statement {number}",
            statement.source.label_position(),
            None if meant is None else f"read one of them as {meant}, which is missing",
            Diagnostic("note", "the first is here", self.defined[number].source.label_position()),
        )
