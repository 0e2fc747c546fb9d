"""Writes a whole module of plain Python."""

import ast
import pprint
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path, PurePath
from typing import NamedTuple

from ir.raised import nodes, types
from ir.raised.nodes import Entry, Routine
from runtime.cards import Card
from transpile.fingerprint import runtime_fingerprint
from transpile.hosted.contract import END_OF_ROUTINES, FORMAT, digest_of_text
from transpile.plain.flow import Flow
from transpile.plain.homes import Homes
from transpile.plain.integers import Overflows
from transpile.plain.names import docstring, identifier, quoted
from transpile.plain.places import Context
from transpile.plain.records import Records
from transpile.plain.refusals import NeedsMachineError, NotPlainError
from transpile.plain.routines import Definition, Line
from transpile.plain.survey import Survey
from transpile.plain.transfers import Verbs
from transpile.plain.vocabulary import Vocabulary, path_of
from transpile.plain.wrapping import INDENT, WIDTH, wrapped

_LARGEST_ROUTINE = 40_000
"""Nodes of the raised IR. Nesting one that is larger could take minutes."""
_ROOM_FOR_ARGUMENTS = 32 << 20
_DEEPEST = 6000
_COPIED_FROM = (
    Path(__file__).with_name("standalone.py"),
    Path(__file__).parents[1] / "hosted" / "counting.py",
)
_OWN_FOLDER_LAST = """\
import sys

if __name__ == "__main__":
    # This folder goes last, so that a bisect.py or a random.py in it does not hide Python's own.
    sys.path.append(sys.path.pop(0))

from fanfold.transpiled import Port"""


class Origin(NamedTuple):
    """What a module must know to translate its deck afresh."""

    language: str
    dialect: str
    data: Sequence[Card] = ()


class Ported(NamedTuple):
    text: str
    context: Context
    definitions: Sequence[Definition]
    left_out: Sequence[NotPlainError]
    """Of a file of routines: why each of these is not there."""
    needs_machine: NeedsMachineError | None
    """Why an IEEE file of routines imports fanfold, if it does."""
    cards: Sequence[int]
    """For each line of the text, the serial number of its card, or 0."""


def port(program: nodes.Program, origin: Origin) -> Ported:
    """Raises `NotPlainError` for a whole program that plain Python cannot say."""
    routines, needs_machine = list(program.routines), None
    left_out: list[NotPlainError] = []
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, _DEEPEST))
    try:
        while True:
            hosted = bool(program.main or needs_machine) or program.arithmetic != "ieee"
            try:
                return _Module(program, routines, hosted).written(origin, left_out, needs_machine)
            except NeedsMachineError as reason:
                needs_machine = reason
            except NotPlainError as refusal:
                if program.main or refusal.routine not in routines:
                    raise
                routines = [each for each in routines if refusal.routine not in (each, each.parent)]
                left_out.append(refusal)
    except RecursionError:
        raise NotPlainError("it is nested too deeply") from None
    finally:
        sys.setrecursionlimit(depth)


class _Module:
    def __init__(self, program: nodes.Program, routines: Sequence[Routine], hosted: bool) -> None:
        self._program, self._hosted = program, hosted
        survey = self._survey = Survey(program, routines)
        word = program.machine.word
        integer = types.Integer("integer", word.size, word)
        for routine, parts in survey.nodes.items():
            if len(parts) > _LARGEST_ROUTINE:
                raise NotPlainError("a routine is too long").at(routine, routine.body[0].at.cards)
        self._flows = [Flow(survey, entry, integer) for r in survey.routines for entry in r.entries]
        homes, vocabulary = Homes(survey, self._flows), Vocabulary(survey, hosted)
        names = {
            flow.entry: vocabulary.scope.fresh(
                "main" if flow.entry is program.main else identifier(flow.entry.name)
            )
            for flow in sorted(
                self._flows,
                key=lambda flow: (flow.entry is not program.main, flow.routine.is_library),
            )
        }
        records, overflows = Records(homes, vocabulary), Overflows(survey, hosted)
        self._context = Context(survey, homes, vocabulary, records, overflows, names)
        self._vocabulary, self._verbs = vocabulary, Verbs(vocabulary)

    def written(
        self, origin: Origin, left_out: list[NotPlainError], needs_machine: NeedsMachineError | None
    ) -> Ported:
        context, vocabulary = self._context, self._vocabulary
        flows = sorted(self._flows, key=lambda flow: flow.entry is self._program.main)
        definitions = [Definition(context, self._verbs, flow) for flow in flows]
        routines = [[Line(self._decorator(each.entry)), *each.lines()] for each in definitions]
        for definition, lines in zip(definitions, routines, strict=True):
            _require_python(lines, definition.entry.routine)
        records = [*context.records.declarations()]
        speller = definitions[0] if definitions else None
        presets = [*context.records.presets(lambda *given: _spelled(speller, *given))]
        declarations = [vocabulary.types, vocabulary.constants, records, presets]
        copies = {} if self._hosted else self._copies()
        top = self._hosted_top(origin) if self._hosted else self._numpy_top(copies)
        routines += (_lines([text]) for name, text in copies.items() if name != "static")
        sections = [_lines([self._docstring(), "", *top])]
        sections += (
            _lines(wrap for text in each for wrap in wrapped(text, ""))
            for each in declarations
            if each
        )
        lines = [line for section in sections for line in (*section, Line(""))]
        lines += (line for routine in routines for line in (Line(""), *routine, Line("")))
        cards = [each.card for each in lines]
        text = "\n".join(each.text for each in lines)
        if self._hosted:
            text += "\n\n" + "\n".join(self._loading(origin, cards, digest_of_text(text))) + "\n"
        return Ported(text, context, definitions, left_out, needs_machine, cards)

    def _decorator(self, entry: Entry) -> str:
        if self._hosted:
            return "@njit"
        cached = "cache=True, " * _can_be_cached(entry.routine, self._survey)
        return f'@njit({cached}error_model="numpy")'

    def _docstring(self) -> str:
        program, title = self._program, self._program.machine.title
        files = ", ".join(dict.fromkeys(PurePath(card.file).name for card in program.cards))
        arithmetic = (
            "IEEE arithmetic"
            if program.arithmetic == "ieee"
            else f"the arithmetic of {'the ' * title[0].isupper()}{title}"
        )
        lines = [f"{files[:200]}, transpiled by fanfold, in {arithmetic}.", ""]
        if program.main:
            lines.append(
                "Run it as a script; --help lists the options. A long run is compiled by numba."
            )
        elif self._hosted:
            lines.append(
                "Its values are the machine's. fanfold.load makes the routines callable on arrays."
            )
        lines.append(
            "A routine changes arrays in place. It returns its value, then the scalars it assigns."
        )
        return "\n".join(docstring(lines))

    # A file of routines that stands alone.

    def _numpy_top(self, copies: Mapping[str, str]) -> Iterator[str]:
        copied = "\n".join(copies.values())
        imports = [
            line
            for line in _source(_COPIED_FROM[0]).splitlines()
            if re.match("import |from ", line)
        ]
        needed = [
            line
            for line in imports
            if re.search(rf"\b{line.split()[-1]}\b", copied) or " np" in line
        ]
        standard = [each for each in needed if re.search(r"\b(os|typing)\b", each)]
        standard[:0] = ["import math"] * self._vocabulary.uses_math
        others = [
            each.replace("from_dtype, ", "from_dtype, njit, ")
            for each in needed
            if each not in standard
        ]
        others[1:1] = ["from numba import njit"] * ("static" not in copies)
        yield from (*standard, *[""] * bool(standard), *others)
        if "static" in copies:
            yield from ("", "", copies["static"], "")

    def _copies(self) -> dict[str, str]:
        sources = [*map(_source, _COPIED_FROM)]
        return {
            definition.name: _copy(definition, source)
            for source in sources
            for definition in ast.parse(source).body
            if isinstance(definition, ast.FunctionDef)
            and definition.name in self._vocabulary.functions
        }

    # A module that stands on fanfold.

    def _hosted_top(self, origin: Origin) -> Iterator[str]:
        program, vocabulary = self._program, self._vocabulary
        options = {
            "dialect": quoted(origin.dialect),
            "storage": vocabulary.free,
            "downward": vocabulary.downward or None,
            "stack": None if program.main else _ROOM_FOR_ARGUMENTS,
            "windows": vocabulary.windows or None,
            "format": FORMAT,
            "runtime": quoted(runtime_fingerprint()),
        }
        given = [quoted(origin.language), quoted(program.arithmetic)]
        given += (f"{name}={value}" for name, value in options.items() if value)
        yield from (*_OWN_FOLDER_LAST.splitlines(), "")
        yield from wrapped(f"program = Port({', '.join(given)})", "")
        yield "njit, system = program.njit, program.system"
        words = sorted(name for name, made in vocabulary.functions.items() if not made)
        for start in range(0, len(words), 5):
            some = words[start : start + 5]
            yield f"{', '.join(some)} = program.words({quoted(' '.join(some))})"
        yield from (f"{name} = {made}" for name, made in vocabulary.functions.items() if made)

    def _loading(self, origin: Origin, cards: Sequence[int], digest: str) -> Iterator[str]:
        program, verbs = self._program, self._verbs
        yield END_OF_ROUTINES.strip() + ", and holds the deck that they came from."
        for verb in verbs.verbs.values():
            yield from wrapped(verb.declaration(), "")
        settings: dict[str, object] = {
            k: [] if k in verbs.tables else v for k, v in program.settings.items()
        }
        checks = program.check_subscript, program.check_pointer
        options = {
            "main": self._context.routines[program.main] if program.main else None,
            "settings": settings,
            "strings": sorted(verbs.tables - {"formats"}),
            "heap": program.heap and tuple(program.heap),
            "checks": [each and path_of(each) for each in checks],
            "variables_end": program.storage_size // self._vocabulary.unit,
            "holes": [n for hole in self._context.records.holes() for n in hole],
            "lines": [n for card, run in groupby(cards) for n in (card, len([*run]))],
            "digest": digest,
            "data": [tuple(card) for card in origin.data],
        }
        for file, some in groupby(program.cards, lambda card: card.file):
            yield f"program.cards({file!r}, ["
            yield from (f"{INDENT}({card.number}, {card.text!r})," for card in some)
            yield "])"
        yield "program.load("
        for name, value in options.items():
            text = pprint.pformat(
                value, width=WIDTH - 6 - len(name), compact=True, sort_dicts=False
            )
            yield f"{INDENT}{name}=" + text.replace("\n", "\n" + " " * (len(name) + 5)) + ","
        yield ")"
        if program.main:
            yield '\nif __name__ == "__main__":\n    program.main()'


def _lines(texts: Iterable[str]) -> list[Line]:
    return [Line(line) for text in texts for line in text.split("\n")]


def _spelled(writer: Definition | None, type_: types.Type, words: Sequence[object]) -> list[str]:
    if writer is None:
        raise NotPlainError("the file has no routine")
    texts = (writer.spelled(each) for each in writer.values_of(type_, words))
    # The array converts what is stored in it.
    return [each if writer.hosted else re.sub(r"^real\((.*)\)$", r"\1", each) for each in texts]


def _require_python(lines: Sequence[Line], routine: Routine) -> None:
    try:
        compile("\n".join(each.text for each in lines), routine.name, "exec")
    except (SyntaxError, MemoryError) as error:
        if "too many" not in str(error) and isinstance(error, SyntaxError):
            raise
        refusal = NotPlainError("it is nested more deeply than Python allows")
        raise refusal.at(routine, routine.body[0].at.cards) from None


def _can_be_cached(routine: Routine, survey: Survey) -> bool:
    """Numba cannot cache what takes or passes a routine, nor routines that call one another."""
    seen, pending = set[Routine](), [routine]
    while pending:
        caller = pending.pop()
        parts = [*survey.nodes[caller], *caller.variables]
        if any(
            isinstance(each, nodes.RoutineValue)
            or (isinstance(each, nodes.Variable) and isinstance(each.type, types.RoutineType))
            for each in parts
        ):
            return False
        callees = {e.routine for call in survey.calls[caller] for e in survey.entries_of(call)}
        if routine in callees and caller is not routine:
            return False
        pending += callees - seen
        seen |= callees
    return True


def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _copy(definition: ast.FunctionDef, source: str) -> str:
    text = re.sub(r"  # type: ignore.*", "", ast.get_source_segment(source, definition) or "")
    return (
        text if definition.name == "static" else f'@njit(cache=True, error_model="numpy")\n{text}'
    )
