"""Compiles the run-time's operations, each once in a process."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from types import FunctionType
from typing import Any, NamedTuple

from llvmlite import ir as llvm_ir
from numba.core import ir, types

from transpile.native import intrinsics, nopython
from transpile.native.nopython import Lowered, Native
from transpile.native.request import symbol_of

Operation = Callable[..., Any]

_LLVM_TYPES = {
    types.int64: intrinsics.WORD,
    types.float64: llvm_ir.DoubleType(),
    types.boolean: intrinsics.BYTE,
    types.none: intrinsics.POINTER,
}


class Compiled(NamedTuple):
    parts: tuple[Lowered, Lowered]
    callees: frozenset[Operation]


def bind_operations(function_ir: Any) -> frozenset[Operation]:
    """Make a function's calls of operations native. Returns those that need compiling."""
    callees = set()
    for assignment in nopython.assignments(function_ir):
        source = assignment.value
        if isinstance(source, ir.Global) and isinstance(source.value, FunctionType):
            callees.add(source.value)
            assignment.value = ir.Global(source.name, _native(source.value), source.loc)
    return frozenset(callees - intrinsics.PRIMITIVES.keys())


def with_callees(operations: Iterable[Operation]) -> list[Lowered]:
    """The code of these operations and of all that they call."""
    found: dict[Operation, Compiled] = {}
    pending = list(operations)
    while pending:
        operation = pending.pop()
        if operation not in found:
            found[operation] = _compile(operation)
            pending += found[operation].callees
    return [part for each in sorted(found, key=symbol_of) for part in found[each].parts]


def alone(operation: Operation) -> list[Lowered]:
    """All the code of one operation, even of a primitive, which is otherwise written in line."""
    if operation not in intrinsics.PRIMITIVES:
        return with_callees([operation])
    kind = llvm_ir.FunctionType(intrinsics.WORD, [intrinsics.WORD] * operation.__code__.co_argcount)
    function = llvm_ir.Function(llvm_ir.Module(), kind, symbol_of(operation))
    builder = llvm_ir.IRBuilder(function.append_basic_block())
    builder.ret(
        intrinsics.PRIMITIVES[operation](None, builder, function.args) or intrinsics.WORD(0)
    )
    return [Lowered(function.name, str(function.module), ())]


@cache
def _native(operation: Operation) -> Native:
    result, parameters = nopython.annotated_types(operation)

    def call(context: Any, builder: Any, arguments: Sequence[Any]) -> Any:
        passed = [
            context.get_value_as_argument(builder, kind, argument)
            for kind, argument in zip(parameters, arguments, strict=True)
        ]
        value = intrinsics.call_named(builder, symbol_of(operation), _LLVM_TYPES[result], passed)
        return context.get_returned_value(builder, result, value)

    return Native(result, parameters, intrinsics.PRIMITIVES.get(operation, call))


@cache
def _compile(operation: Operation) -> Compiled:
    result, parameters = nopython.annotated_types(operation)
    function_ir = nopython.read_function(operation)
    callees = bind_operations(function_ir)
    body = nopython.lower(function_ir, symbol_of(operation) + ".body", result, parameters)
    wrapper = Lowered(symbol_of(operation), _wrapper(operation, body.symbol), ())
    return Compiled((body, wrapper), callees)


def _wrapper(operation: Operation, body: str) -> str:
    """Returns the value in a register, where numba's convention uses memory."""
    result, parameters = nopython.annotated_types(operation)
    kind = _LLVM_TYPES[result]
    passed = [f"{_LLVM_TYPES[each]} %a{index}" for index, each in enumerate(parameters)]
    call = f'i32 @"{body}"({", ".join(["ptr %result", "ptr null", *passed])})'
    placement = getattr(operation, "placement", "")
    return f"""
        declare {call.replace("ptr null", "ptr")}
        define {kind} @"{symbol_of(operation)}"({", ".join(passed)}) nounwind {placement} {{
          %result = alloca {kind}
          call {call} alwaysinline
          %value = load {kind}, ptr %result
          ret {kind} %value
        }}
    """
