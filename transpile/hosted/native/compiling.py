"""Compiles a program's routines, and serves the calls that they make of the host."""

import ast
import ctypes
import sys
import warnings
from array import array
from collections.abc import Callable
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import llvmlite.binding as llvm
from numba import njit
from numba.core.errors import NumbaError, NumbaWarning

from transpile.hosted.forms import Form, Named, put_together, take_apart
from transpile.hosted.native import symbols
from transpile.hosted.native.formed import Global
from transpile.hosted.native.operations import INTERNAL, Operations
from transpile.hosted.numbers import Word
from transpile.hosted.places import Elements, Place
from transpile.hosted.running import Runner
from transpile.hosted.storage import Known

_TURNS_BETWEEN_LOOKING_UP = 1 << 16


class CannotCompileError(Exception):
    pass


class Native:
    """`prefix` is for this program alone in the process, and the same in the next."""

    def __init__(self, runner: Runner, prefix: str) -> None:
        self.storage, self.prefix = runner.storage, prefix
        self._runner = runner
        self._operations = Operations(prefix, repr(take_apart((runner.condition, 0, 0))[0]))
        self._sites: dict[int, Form] = {}
        self._registers = array("q", bytes(8 * symbols.REGISTERS))
        self._host = self._serve
        self._registers[symbols.HOST] = id(self._host)
        buffers: tuple[Any, ...] = (
            self.storage.memory.storage,
            self.storage.holes,
            self._registers,
        )
        for name, buffer in zip(("storage", "holes", "registers"), buffers, strict=True):
            llvm.add_symbol(f"{prefix}.{name}", ctypes.addressof(ctypes.c_char.from_buffer(buffer)))
        self._module = sys.modules[prefix] = ModuleType(prefix)

    def writing(self, context: Any, builder: Any) -> symbols.Writing:
        return symbols.Writing(self.storage, self.prefix, context, builder, self._operations.call)

    def define(self, text: str, file: Path | None, scope: dict[str, Any]) -> None:
        """Add routines. `file` holds the text, if numba is to keep a cache beside it."""
        own = vars(self._module)
        own |= {name: self._global(value) for name, value in scope.items() if name[:2] != "__"}
        exec(compile(text, str(file or self.prefix), "exec"), own)
        *routines, self._entry = (each.name for each in ast.parse(text).body)  # type: ignore[attr-defined]
        for name in routines:
            own[name] = njit(**INTERNAL)(own[name])
        own[self._entry] = njit(cache=file is not None, error_model="numpy")(own[self._entry])

    def compile(self) -> Callable[[], None]:
        """The routine that was defined last, which takes no arguments."""
        entry = getattr(self._module, self._entry)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", NumbaWarning)
                entry.compile(())
        except (NumbaError, NotImplementedError, RecursionError, TypeError) as error:
            raise CannotCompileError(str(error)) from error

        def run() -> None:
            self._runner.native_line = lambda: self._registers[symbols.LINE]
            entry()

        return run

    def _global(self, value: Any) -> Any:
        if isinstance(value, FunctionType):
            return njit(error_model="numpy")(value)
        ours = Known | Named | Word | Place | Elements
        if isinstance(value, ours) or isinstance(getattr(value, "__self__", None), Known):
            return Global(self, value)
        return Global(self, value) if isinstance(value, str | float) else value

    def _serve(self) -> None:
        registers = self._registers
        site = registers[symbols.SITE]
        if site not in self._sites:
            self._sites[site] = ast.literal_eval(ctypes.string_at(site).decode())
        given = map(registers.__getitem__, range(symbols.FIRST_WORD, symbols.REGISTERS))
        method, *arguments = put_together(self.storage, self._sites[site], given)
        if method == self._runner.look_up:
            registers[symbols.COUNTDOWN] = _TURNS_BETWEEN_LOOKING_UP
            return self._runner.look_up()
        _, words = take_apart(self.storage.call_host(method, arguments))
        registers[symbols.FIRST_WORD : symbols.FIRST_WORD + len(words)] = array("q", words)
        return None
