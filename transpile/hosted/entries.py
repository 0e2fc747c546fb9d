"""A way into a plain program, in CPython or compiled, and the cache of the compiled ones."""

import ast
import contextlib
import hashlib
import inspect
from collections import Counter
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any

from transpile.cache import cache_folder, trim_cache
from transpile.fingerprint import digest_of, runtime_fingerprint
from transpile.hosted.library import Library
from transpile.hosted.rewriting import Prompts, Rewriter
from transpile.hosted.running import Runner

CACHE_FOLDER = "plain"
# Machine code is linked to one program's storage, so a module imported twice needs two names.
_IMPORTS: Counter[str] = Counter()


class Routines:
    """All that stand under `@njit` in one module."""

    def __init__(self, runner: Runner, library: Library) -> None:
        self.functions: dict[str, Callable[..., Any]] = {}
        self.on_compile: Callable[[str], None] | None = None
        self.on_failure: Callable[[str], None] = lambda reason: None
        self._runner, self._library = runner, library
        self._prompts = Prompts(runner)
        self._native: Any = None

    @cached_property
    def text(self) -> str | None:
        """That of the module, unless it came from no file."""
        try:
            lines, _ = inspect.findsource(next(iter(self.functions.values())))
        except (OSError, StopIteration):
            return None
        return "".join(lines)

    @cached_property
    def _prefix(self) -> str:
        recipe = f"{self.text}{runtime_fingerprint()}{digest_of(Path(__file__).parent)}"
        digest = hashlib.sha256(recipe.encode(errors="replace")).hexdigest()[:24]
        _IMPORTS[digest] += 1
        return f"plain_{digest}_{_IMPORTS[digest]}"

    @property
    def folder(self) -> Path:
        return cache_folder() / CACHE_FOLDER / self._prefix

    def compile(
        self, name: str, body: str, known: dict[str, Any], *, cached: bool
    ) -> Callable[[], None] | None:
        """A function of no arguments with this body, which may use the names in `known`."""
        try:
            from transpile.hosted.native.compiling import CannotCompileError, Native
        except (ImportError, OSError) as error:
            return self.on_failure(f"numba cannot be loaded ({error})")
        if self.text is None:
            return self.on_failure("the module was not read from a file")
        if self.on_compile:
            self.on_compile(name)
        rewriter = Rewriter(self._prompts, self._library, self.functions)
        routines = [
            rewriter.visit(each)
            for each in ast.parse(self.text).body
            if isinstance(each, ast.FunctionDef) and each.name in self.functions
        ]
        text = ast.unparse(ast.fix_missing_locations(ast.Module(routines, [])))
        entry = f"def _enter_{name}():\n    _start()\n    {body}\n"
        scope = {**known, "_start": self._prompts.start}
        if self._native is None:
            self._native = Native(self._runner, self._prefix)
            scope, entry = self._runner.scope | rewriter.constants | scope, f"{text}\n{entry}"
        self._native.define(entry, self._saved(entry) if cached else None, scope)
        try:
            compiled: Callable[[], None] = self._native.compile()
        except CannotCompileError as error:
            return self.on_failure(f"numba cannot compile it ({_gist(str(error))})")
        trim_cache()
        return compiled

    def _saved(self, text: str) -> Path | None:
        """Numba knows a file by its time, so one that is there is left alone."""
        file = self.folder / "program.py"
        with contextlib.suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not file.exists():
                file.write_text(text, encoding="utf-8")
            (self.folder / "used").touch()
            return file
        return None


def _gist(complaint: str) -> str:
    lines = (line.strip() for line in complaint.splitlines())
    return next((line for line in lines if line and "Failed in nopython" not in line), "")[:200]


class Entry:
    def __init__(
        self,
        routines: Routines,
        name: str,
        body: str,
        known: dict[str, Any] | None = None,
    ) -> None:
        """Only an entry that needs no `known` names is cached."""
        self._routines, self._name, self._body = routines, name, body
        self._known = known or {}
        self._code = compile(body, f"<{name}>", "exec")

    @property
    def is_cached(self) -> bool:
        return not self._known and any(self._routines.folder.glob("__pycache__/*.nbc"))

    def in_python(self) -> None:
        exec(self._code, self._routines.functions | self._known)

    @cached_property
    def _compiled(self) -> Callable[[], None] | None:
        return self._routines.compile(self._name, self._body, self._known, cached=not self._known)

    def compiled(self) -> Callable[[], None] | None:
        return self._compiled
