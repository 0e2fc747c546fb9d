"""What goes to the compiler and what comes back. Neither needs numba to be imported."""

import hashlib
import json
import marshal
import sys
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any, NamedTuple

from runtime.memory import Cell
from transpile.fingerprint import compiler_fingerprint


class Storage(NamedTuple):
    size: int
    mirrored: bool
    cells: Mapping[str, Cell]


def symbol_of(operation: Callable[..., object]) -> str:
    return f"{operation.__module__}.{operation.__name__}"


def key_of(*ingredients: object) -> str:
    """The name in the cache of what this release makes of them."""
    everything = (compiler_fingerprint(), sys.version, ingredients)
    return hashlib.sha256(repr(everything).encode()).hexdigest()[:40]


def _is_operation(value: object) -> bool:
    return isinstance(value, FunctionType) and str(value.__module__).startswith("runtime.")


class Request(NamedTuple):
    """A region with all that its machine code depends on. It can be pickled."""

    key: str
    code: bytes
    names: Mapping[str, Any]
    """The numbers and operations that the code refers to."""
    storage: Storage

    @classmethod
    def of(cls, region: Callable[..., int], storage: Storage) -> "Request":
        code, known = region.__code__, region.__globals__
        # Among these names are methods, and a routine called `step` is not what `job.step` means.
        names = {
            name: known[name]
            for name in code.co_names
            if isinstance(known.get(name), int) or _is_operation(known.get(name))
        }
        meanings = [
            (name, value if isinstance(value, int) else (value.__module__, value.__name__))
            for name, value in names.items()
        ]
        program = (code.co_code, code.co_consts, code.co_names, code.co_varnames, meanings)
        return cls(key_of(program, storage), marshal.dumps(code), names, storage)

    def function(self) -> FunctionType:
        return FunctionType(marshal.loads(self.code), {"__name__": "region", **self.names})


class MachineCode(NamedTuple):
    symbol: str
    processor: str
    """The host's model and features, which another host that shares the cache may lack."""
    imports: list[str]
    object_file: bytes

    def to_bytes(self) -> bytes:
        return json.dumps(self[:-1]).encode() + b"\n" + self.object_file

    @classmethod
    def from_bytes(cls, stored: bytes) -> "MachineCode":
        heading, _, object_file = stored.partition(b"\n")
        symbol, processor, imports = json.loads(heading)
        return cls(symbol, processor, imports, object_file)


class OperationCode(NamedTuple):
    code: MachineCode
    bitcode: bytes
    """Optimised, for LLVM to copy into the operation's callers."""
