"""The machine's operations as machine code. Numba compiles each once, for all decks."""

import sys
from collections.abc import Callable, Iterable, Mapping

from transpile.cache import read_entry, write_entry
from transpile.interrupts import keeping_interrupts
from transpile.native.request import MachineCode, OperationCode, key_of, symbol_of

Operation = Callable[..., int]
Library = Mapping[Operation, OperationCode]


def load_library(operations: Iterable[Operation], *, may_compile: bool) -> Library | None:
    """None if some are not in the cache, and may not or cannot be compiled."""
    library = {operation: _cached(operation) for operation in operations}
    if not (may_compile or all(library.values())):
        return None
    # LLVM takes a tenth of a second to import, which a miss in the cache need not pay.
    from transpile.native.host import processor

    found = {
        op: each for op, each in library.items() if each and each.code.processor == processor()
    }
    missing = [operation for operation in library if operation not in found]
    if missing:
        compiled = _compile(missing) if may_compile else None
        if compiled is None:
            return None
        for operation, each in zip(missing, compiled, strict=True):
            found[operation] = each
            heading = len(each.bitcode).to_bytes(4)
            write_entry(_key(operation), heading + each.bitcode + each.code.to_bytes())
    return found


def _key(operation: Operation) -> str:
    return key_of("operation", symbol_of(operation))


def _cached(operation: Operation) -> OperationCode | None:
    stored = read_entry(_key(operation))
    if not stored:
        return None
    end = 4 + int.from_bytes(stored[:4])
    return OperationCode(MachineCode.from_bytes(stored[end:]), stored[4:end])


@keeping_interrupts()
def _compile(operations: list[Operation]) -> list[OperationCode] | None:
    if "transpile.native.compiler" in sys.modules:
        # Numba has been seen to work in this process, and need not be started in another.
        from transpile.native.compiler import compile_operation

        return [*map(compile_operation, operations)]
    from transpile.worker import Worker

    worker = Worker[list[OperationCode]]()
    try:
        worker.submit(operations)
        return worker.result()
    finally:
        worker.close()
