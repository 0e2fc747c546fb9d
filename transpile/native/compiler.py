"""From Python, a region's or an operation's, through numba to an object file."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import llvmlite.binding as llvm
from numba.core import types

from runtime.job import FUEL
from transpile.native import building, control, nopython, operations, rewriting
from transpile.native.nopython import Lowered
from transpile.native.request import MachineCode, OperationCode, Request, symbol_of

# The region counts steps in a copy of the fuel, which LLVM can keep in a register.
_REGION_ENTRY = """
declare i32 @region(ptr, ptr, i64, ptr, ptr, ptr, ptr, ptr)
define i64 @{symbol}(i64 %label, ptr %registers, ptr %storage, ptr %job, ptr %system,
                     ptr %links) nounwind {{
  %result = alloca i64
  %fuel = alloca i64
  store i64 0, ptr %result
  %tank = getelementptr i64, ptr %registers, i64 {fuel}
  %before = load i64, ptr %tank
  store i64 %before, ptr %fuel
  call i32 @region(ptr %result, ptr null, i64 %label,
                   ptr %fuel, ptr %registers, ptr %storage, ptr %job, ptr %system) alwaysinline
  %after = load i64, ptr %fuel
  store i64 %after, ptr %tank
  %onward = load i64, ptr %result
  ret i64 %onward
}}
"""


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Numba makes objects by the million, and Python would keep searching them for cycles."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
            gc.collect(0)


@_collector_paused()
def compile_region(request: Request) -> MachineCode:
    function_ir = nopython.read_function(request.function())
    callees = operations.bind_operations(function_ir)
    rewriting.bind_parameters(function_ir, request.storage)
    rewriting.thread_jumps(function_ir)
    region = nopython.lower(function_ir, "region", types.int64, control.PARAMETER_TYPES)
    symbol = f"region_{request.key}"
    entry = Lowered(symbol, _REGION_ENTRY.format(symbol=symbol, fuel=FUEL), ())
    module = _optimised(symbol, [entry, region, *operations.with_callees(callees)])
    return building.machine_code(module, symbol)


def compile_operation(operation: operations.Operation) -> OperationCode:
    """One operation by itself, as a function of the name that `symbol_of` gives."""
    symbol = symbol_of(operation)
    with _collector_paused():
        module = _optimised(symbol, operations.alone(operation))
    bitcode = module.as_bitcode()
    return OperationCode(building.machine_code(module, symbol), bitcode)


def _optimised(symbol: str, parts: Iterable[Lowered]) -> llvm.ModuleRef:
    module = building.with_support(piece for part in parts for piece in part.modules())
    building.optimise(module, symbol)
    return module
