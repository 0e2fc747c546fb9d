"""Doubts about names: what a misread glyph leaves behind in a deck that still compiles."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from ir.diagnostics import Diagnostic
from languages.fortran.checked import Procedure, Program, Unit, Variable
from languages.fortran.checking.library import SUBROUTINES
from languages.fortran.extensions import Extension
from languages.fortran.scanned import FORM
from languages.fortran.suspect_statements import check_statements_of
from languages.fortran.symbols import Role, Symbol
from languages.fortran.syntax import Format, Statement
from languages.proofreading.findings import Findings
from languages.proofreading.scans import check_small_l
from languages.proofreading.spelling import (
    likelier_spelling,
    misreading_of,
    probably_meant,
    rereadings,
)
from languages.proofreading.suspects import check_remarks
from runtime.cards import Card

LONGEST_NAME = 6

_DO = re.compile(r"D[O0][0-9]+[A-Z$].*")
# Text with more commas, or such as I1,I2, is likelier to be meant.
_TEXT_AND_CODE = r"[^,]*[^,0-9](,[0-9]*([FEDG][0-9]+\.|I)[0-9]+)"


def check_suspects(program: Program, cards: Sequence[Card], findings: Findings) -> None:
    members = Counter(
        (block, symbol.name)
        for unit in program.units
        for block, symbols in unit.blocks.items()
        for symbol in symbols
    )
    for unit in program.units:
        _Reader(unit, program, members, findings).read()
        check_statements_of(unit, findings)
    _doubt_common(program, findings)
    names = {name for unit in program.units for name in unit.symbols}
    check_remarks(cards, FORM, names.union(program.procedures, SUBROUTINES), findings)
    for unit in program.units:
        for statement in unit.statements:
            _doubt_small_l(statement, findings)
            _doubt_counts(statement, findings)


class _Reader:
    """Reads the names of one unit."""

    def __init__(
        self, unit: Unit, program: Program, members: Counter[tuple[str, str]], findings: Findings
    ) -> None:
        """`members` counts the units that have each name in each COMMON block."""
        self._members = members
        self._has_long_names = program.uses.has(Extension.SPELLINGS)
        self._findings = findings
        self._explained: set[str] = set()
        doubtful = "\n".join([unit.damage, *unit.unchecked])
        self._variables = {
            name: symbol
            for name, symbol in unit.symbols.items()
            if symbol.role is Role.VARIABLE and not (name in doubtful or name in program.unknown)
        }
        self._lonely = {name for name, each in self._variables.items() if len(each.mentions) == 1}
        self._unread = _only_passed_unchanged(unit)
        given = {name for name, each in unit.symbols.items() if each.is_given} - self._unread
        self._candidates = given | self._lonely
        # The entries of a FUNCTION share one result.
        self._has_result = any(entry.result and entry.result.is_given for entry in unit.entries)

    def read(self) -> None:
        for symbol in self._variables.values():
            if symbol.name in self._lonely and symbol.is_changed and _DO.fullmatch(symbol.name):
                message = f"this assigns to a variable {symbol.name}, but looks like a DO"
                self._warn(symbol, message, "a DO has a comma between its limits")
                self._explained.add(symbol.name.lstrip("DO0123456789"))
        for doubt in (self._doubt_unset, self._doubt_lonely, self._doubt_length):
            for name, symbol in self._variables.items():
                if name not in self._explained:
                    doubt(symbol)

    def _warn(self, symbol: Symbol, message: str, mend: str | None = None) -> None:
        self._findings.warning(message, symbol.mentions[0].position, mend)
        self._explained.add(symbol.name)

    def _doubt_unset(self, symbol: Symbol) -> None:
        if not self._is_never_set(symbol):
            return
        name, where = symbol.name, symbol.first_use or symbol.mentions[0]
        meant = probably_meant(name, self._candidates, or_number=True)
        mend, note = meant and f"read {name} as {meant}", None
        if meant and meant in self._lonely:
            self._explained.update((name, meant))
            only = self._variables[meant].mentions[0].position
            likelier = likelier_spelling({name: len(symbol.mentions), meant: 1})
            if likelier == name:
                message = f"{meant} appears only here, and {name} is never given a value"
                note = Diagnostic("note", f"{name} is used here", where.position)
                self._findings.warning(message, only, f"read {meant} as {name}", note)
                return
            note = Diagnostic("note", f"{meant} appears only here, and may be the same name", only)
            mend = (
                mend
                if likelier or self._variables[meant].is_dummy
                else f"spell {name} and {meant} alike"
            )
        self._findings.warning(f"{name} is never given a value", where.position, mend, note)
        self._explained.add(name)

    def _is_never_set(self, symbol: Symbol) -> bool:
        if symbol.name in self._unread and not (symbol.is_shared or symbol.is_dummy):
            return misreading_of(symbol.name, self._candidates) is not None
        if symbol.is_given or symbol.is_shared:
            return False
        if symbol.is_result:
            return not self._has_result
        return symbol.first_use is not None

    def _doubt_lonely(self, symbol: Symbol) -> None:
        name = symbol.name
        if name not in self._lonely or symbol.counts:
            return
        if symbol.block is not None and self._members[symbol.block, name] > 1:
            return
        for at, meant in rereadings(name):
            other = self._variables.get(meant)
            if other is None or (meant in self._lonely and not (other.is_dummy or other.is_shared)):
                continue
            listed_together = all(each.is_shared or each.is_dummy for each in (symbol, other))
            listed_together |= symbol.is_typed and other.is_typed
            numbered_alike = name[at].isdigit() and meant[at].isdigit()
            if not (listed_together or numbered_alike):
                message = f"{name} appears only here, and is one glyph from {meant}"
                self._warn(symbol, message, f"read {name} as {meant}")
                return

    def _doubt_length(self, symbol: Symbol) -> None:
        if len(symbol.name) > LONGEST_NAME and not self._has_long_names:
            message = f"{symbol.name} is longer than the {LONGEST_NAME} characters that IBM allowed"
            self._warn(symbol, message)


def _only_passed_unchanged(unit: Unit) -> set[str]:
    """The names that stand only as arguments, for dummies that their subprograms never change."""
    passed: Counter[Symbol] = Counter()
    for call, _ in unit.calls:
        if isinstance(call.callee, Procedure):
            for argument, dummy in zip(call.arguments, call.callee.dummies, strict=False):
                if isinstance(argument, Variable) and not (dummy.is_changed or dummy.bounds):
                    passed[argument.symbol] += 1
    return {symbol.name for symbol, count in passed.items() if count == len(symbol.mentions)}


def _doubt_common(program: Program, findings: Findings) -> None:
    """COMMON cards were duplicated from unit to unit, so a copy that differs is suspect."""
    for name, mentions in program.blocks.items():
        meant = misreading_of(name, program.blocks) if len(mentions) == 1 else None
        if meant:
            message = f"no other unit has COMMON /{name}/, which is one glyph from /{meant}/"
            findings.warning(message, mentions[0].position, f"read {name} as {meant}")
    places: dict[tuple[str, int], list[Symbol]] = defaultdict(list)
    for unit in program.units:
        for block, members in unit.blocks.items():
            for number, symbol in enumerate(members):
                places[block, number].append(symbol)
    for symbols in places.values():
        names = Counter(symbol.name for symbol in symbols)
        for symbol in symbols:
            name, where = symbol.name, symbol.mentions[0]
            meant = misreading_of(name, names) if names[name] == 1 == len(symbol.mentions) else None
            if meant and not findings.speaks_of(where.position.card):
                message = f"{name} is one glyph from {meant}, which has this place in other units"
                findings.warning(message, where.position, f"read {name} as {meant}")


def _doubt_counts(statement: Statement, findings: Findings) -> None:
    """A count that is too large can take in the next code, and still leave a sound format."""
    if not isinstance(statement.body, Format):
        return
    punched = statement.squeezed.punched
    for count in re.finditer(r"([0-9]{1,3})H", punched):
        text = punched[count.end() :][: int(count[1])]
        ends_there = punched[count.end() + len(text) :].lstrip()[:1] in ",/)"
        if ends_there and (code := re.fullmatch(_TEXT_AND_CODE, text)):
            findings.warning(
                f"the count {count[1]} takes {code[1]} into the text after this H",
                statement.source.position(count.start(), len(count[1])),
                f"read {count[1]} as {code.start(1)}",
            )


def _doubt_small_l(statement: Statement, findings: Findings) -> None:
    punched = statement.squeezed.punched
    if "l" not in punched or isinstance(statement.body, Format):
        return
    if not any(map(findings.speaks_of, statement.source.cards)):
        origins = statement.squeezed.origins
        code = "".join(punched[origin] for origin in origins)
        check_small_l(code, lambda index: statement.source.position(origins[index]), findings)
