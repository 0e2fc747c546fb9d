"""Labels that are missing or repeated, and whether a reference or a definition was misread."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from types import UnionType
from typing import NamedTuple

from ir.diagnostics import Diagnostic, Position
from languages.fortran import syntax
from languages.fortran.syntax import Label, Statement
from languages.proofreading.findings import Findings
from languages.proofreading.spelling import near_labels

_MOST_EXPLAINED = 100


class Reference(NamedTuple):
    statement: Statement
    label: Label
    kind: type | UnionType
    """What the labelled statement must be."""

    @property
    def position(self) -> Position:
        return self.statement.position(self.label)

    def suits(self, definition: Statement) -> bool:
        in_order = not self.is_do or _serial(definition) > _serial(self.statement)
        return in_order and isinstance(definition.body, self.kind | syntax.Broken)

    @property
    def is_do(self) -> bool:
        return isinstance(self.statement.body, syntax.Do)


class LabelFaults:
    def __init__(
        self,
        statements: Sequence[Statement],
        references: Mapping[int, Sequence[Reference]],
        findings: Findings,
    ) -> None:
        self._references = references
        self._findings = findings
        self._labelled = [each for each in statements if each.source.label]
        self._counts = Counter(each.source.label for each in self._labelled)

    def tell(self) -> None:
        missing = [number for number in self._references if number not in self._counts]
        spares = {number: self._spares(number) for number in missing[:_MOST_EXPLAINED]}
        claims = Counter(_serial(each) for found in spares.values() for each in found)
        blamed: set[int] = set()
        for number in missing:
            found = spares.get(number, [])
            if self._references[number][0].is_do:
                # Of several, the first after the DO would end its range.
                found = found[:1]
            elif len(found) > 1 or any(claims[_serial(each)] > 1 for each in found):
                found = [each for each in found if claims[_serial(each)] == 1]
            if len(found) == 1 and _serial(found[0]) not in blamed and self._blame(number, *found):
                blamed.add(_serial(found[0]))
            else:
                self._tell_missing(number, spares.get(number, []))
        self._tell_repeats(blamed, spares)

    def _spares(self, number: int) -> list[Statement]:
        """The statements that could have this label, since their own is idle or repeated."""
        near = set(near_labels(number))
        return [
            each
            for each in self._labelled
            if each.source.label in near or _is_one_digit_from(_written(each), str(number))
            if each.source.label not in self._references or self._counts[each.source.label] > 1
            if all(reference.suits(each) for reference in self._references[number])
        ]

    def _blame(self, number: int, definition: Statement) -> bool:
        """Tell that the definition was misread, if that is likelier than that the uses were."""
        written, references = _written(definition), self._references[number]
        repeated = self._counts[definition.source.label] > 1
        if not (repeated or len(references) > 1 or written.startswith("0")):
            return False
        fault = (
            f"there is another statement {written}" if repeated else f"nothing refers to {written}"
        )
        self._findings.error(
            f"{fault}, and no statement has the label {number}",
            definition.source.label_position(),
            f"read {written} as {number}",
            Diagnostic("note", f"{number} is wanted here", references[0].position),
        )
        return True

    def _tell_missing(self, number: int, spares: Sequence[Statement]) -> None:
        references, mend, note = self._references[number], None, None
        statement, label, _ = references[0]
        written = re.split("[^0-9]", statement.squeezed.text[label.at :])[0]
        suited = {each.source.label for each in self._labelled if references[0].suits(each)}
        padded = [each for each in suited if written[:1] == "0" and str(each)[1:] == written[1:]]
        if len(padded) == 1:
            mend = f"read {written} as {padded[0]}"
        elif spares and self._counts[spares[0].source.label] > 1:
            return
        elif spares:
            meant = spares[0].source.label
            text = f"nothing refers to {meant}, so this may be the misread one"
            other_way = f"read {meant} as {number}"
            note = Diagnostic("note", text, spares[0].source.label_position(), other_way)
            mend = f"read {number} as {meant}" if len(references) == 1 == len(spares) else None
        elif len(references) == 1:
            meant = next((each for each in near_labels(number) if each in suited), None)
            mend = f"read {number} as {meant}" if meant else None
        message = f"no statement has the label {number}"
        self._findings.error(message, references[0].position, mend, note)

    def _tell_repeats(self, blamed: set[int], spares: Mapping[int, Sequence[Statement]]) -> None:
        first: dict[int | None, Statement] = {}
        for statement in (each for each in self._labelled if _serial(each) not in blamed):
            label = statement.source.label
            if first.setdefault(label, statement) is not statement:
                wanting = (n for n, found in spares.items() if any(e is statement for e in found))
                meant = next(wanting, None)
                self._findings.error(
                    f"there is already a statement {label}",
                    statement.source.label_position(),
                    f"read one of them as {meant}, which is missing" if meant else None,
                    Diagnostic("note", "the first is here", first[label].source.label_position()),
                )


def _serial(statement: Statement) -> int:
    return statement.source.lines[0].card.serial


def _written(statement: Statement) -> str:
    """With its leading zeros, which few programmers punched."""
    field = statement.source.lines[0].card.text[:5].partition("\t")[0].replace(" ", "")
    return field if field.isdecimal() else str(statement.source.label)


def _is_one_digit_from(written: str, wanted: str) -> bool:
    differences = sum(a != b for a, b in zip(written, wanted, strict=False))
    return len(written) == len(wanted) > 1 and differences == 1
