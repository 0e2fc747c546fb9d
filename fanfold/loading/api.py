"""`load`, and the library that it gives."""

import contextlib
import hashlib
import importlib.util
import keyword
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any

from fanfold.jobs.compiling import compile_deck
from fanfold.jobs.deck import Source, as_deck
from fanfold.jobs.execution import Execution, Input, Setup
from fanfold.jobs.library import Folders
from fanfold.jobs.messages import format_diagnostic
from fanfold.jobs.porting import left_out
from fanfold.loading.arguments import dtype_of
from fanfold.loading.on_machine import Host, MachineBlock, MachineRoutine
from fanfold.results import UsageError
from ir.diagnostics import Diagnostic
from ir.raised import nodes, types
from languages import LanguageName
from runtime.devices import TextSink
from runtime.host_files import replacing
from runtime.system import Arithmetic
from transpile.cache import cache_folder, trim_cache
from transpile.hosted.entries import CACHE_FOLDER
from transpile.plain.module import Origin, Ported, port
from transpile.plain.names import identifier
from transpile.plain.refusals import NotPlainError
from transpile.plain.vocabulary import innermost

# Each load has storage of its own, to which its machine code is linked by the file's name.
_LOADS: Counter[str] = Counter()


class Block:
    """A COMMON block, or a program's global variables."""

    def __init__(self, members: Mapping[str, nodes.Variable], access: Any) -> None:
        vars(self).update(_members=members, _access=access)

    def __getattr__(self, name: str) -> Any:
        return self._access.get(name, self._member(name))

    def __setattr__(self, name: str, value: Any) -> None:
        self._access.set(name, self._member(name), value)

    def __dir__(self) -> list[str]:
        return list(self._members)

    def __repr__(self) -> str:
        return f"<block of {', '.join(self._members)}>"

    def _member(self, name: str) -> nodes.Variable:
        members: Mapping[str, nodes.Variable] = vars(self).get("_members", {})
        if name not in members:
            raise AttributeError(f"the block has no member {name}; it has {', '.join(members)}")
        return members[name]


class Library:
    """Its attributes are the deck's routines, blocks and record types."""

    def __init__(self, parts: Mapping[str, Any], missing: Mapping[str, str]) -> None:
        vars(self).update(parts)
        self._missing = missing

    def __getattr__(self, name: str) -> Any:
        reason = vars(self).get("_missing", {}).get(name)
        raise AttributeError(reason or f"the deck has no {name}; it has {', '.join(dir(self))}")

    def __dir__(self) -> list[str]:
        return [name for name in vars(self) if not name.startswith("_")]

    def __repr__(self) -> str:
        return f"<library of {', '.join(dir(self))}>"


def load(
    source: Source,
    *,
    language: LanguageName | None = None,
    dialect: str | None = None,
    arithmetic: Arithmetic = "ieee",
    encoding: str | None = None,
    library: Folders = (),
    input: Input = "",
    output: TextSink | None = None,
) -> Library:
    """Make a deck's routines callable on NumPy arrays. A main program is passed over.

    A routine that reads takes `input`, and one that prints writes to `output`, or else to standard
    output. Raises `UsageError` if the deck does not compile.
    """
    deck = as_deck(source, encoding)
    compiler, compilation = compile_deck(
        deck, language, dialect, arithmetic, library=library, needs_main=False, one_run=True
    )
    if not (compilation.raised and compiler.language and compiler.dialect):
        errors = [each for each in compilation.diagnostics if each.severity == "error"]
        raise UsageError("\n".join(map(format_diagnostic, errors[:10])))
    try:
        ported = port(
            _routines_alone(compilation.raised), Origin(compiler.language, compiler.dialect.name)
        )
    except NotPlainError as refusal:
        raise UsageError(format_diagnostic(left_out(refusal))) from None
    setup = Setup(input=input, output=output or sys.stdout, files=None, on_diagnostic=_warn)
    parts = _parts(ported, _imported(ported.text), Execution(setup, compiler, lambda: None))
    refusals = (each for each in ported.left_out if each.routine)
    reasons = {
        identifier(e.name): format_diagnostic(left_out(r))
        for r in refusals
        if r.routine
        for e in r.routine.entries
    }
    return Library(parts, reasons)


def _warn(diagnostic: Diagnostic) -> None:
    warnings.warn(format_diagnostic(diagnostic), stacklevel=2)


def _routines_alone(program: nodes.Program) -> nodes.Program:
    """The main routine stays, to declare its variables."""
    if program.main:
        program.main.routine.entries, program.main.routine.body = [], []
    return replace(program, main=None)


def _parts(ported: Ported, module: ModuleType, execution: Execution) -> dict[str, Any]:
    context, parts = ported.context, dict[str, Any]()
    outermost = [
        each
        for each in ported.definitions
        if not each.entry.routine.is_library
        and not (each.entry.routine.parent and each.entry.routine.parent.entries)
    ]
    blocks = [each for each in context.records.records.values() if each.is_public]
    if context.vocabulary.hosted:
        program = module.program
        program.routines.on_failure = lambda reason: warnings.warn(
            f"a routine runs uncompiled: {reason}", stacklevel=2
        )
        host = Host(
            program,
            vars(module),
            execution.open(program.image(), (), program.storage.memory),
            context,
        )
        parts |= {
            each.name: Block(each.fields, MachineBlock(getattr(module, each.name), host))
            for each in blocks
        }
        routines: list[Any] = [MachineRoutine(each, host) for each in outermost]
    else:
        from fanfold.loading.on_numpy import NumpyBlock, NumpyRoutine

        parts |= {
            each.name: Block(each.fields, NumpyBlock(getattr(module, each.name), context))
            for each in blocks
        }
        routines = [NumpyRoutine(each, module) for each in outermost]
    for definition in outermost:
        for parameter in definition.entry.parameters:
            if isinstance(record := innermost(parameter.type), types.Record):
                with contextlib.suppress(TypeError):
                    parts[identifier(record.name)] = dtype_of(record, context)
    for routine, definition in zip(routines, outermost, strict=True):
        parts[routine.__name__] = routine
        # The text may have had to mark a name that is one of its own words.
        if not keyword.iskeyword(own := identifier(definition.entry.name)):
            parts.setdefault(own, routine)
    return parts


def _imported(text: str) -> ModuleType:
    """From a file in the cache, beside which numba keeps its machine code."""
    digest = hashlib.sha256(text.encode()).hexdigest()[:24]
    _LOADS[digest] += 1
    name = f"loaded_{digest}_{_LOADS[digest]}"
    try:
        file = _saved(cache_folder() / CACHE_FOLDER / name, name, text)
    except OSError:
        file = _saved(Path(tempfile.mkdtemp(prefix="fanfold-")), name, text)
    specification = importlib.util.spec_from_file_location(name, file)
    assert specification and specification.loader
    module = sys.modules[name] = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


def _saved(folder: Path, name: str, text: str) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    file = folder / f"{name}.py"
    if not file.exists() or file.read_text("utf-8") != text:
        with replacing(file) as draft:
            draft.write(text.encode())
    (folder / "used").touch()
    trim_cache()
    return file
