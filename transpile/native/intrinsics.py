"""Native twins of `runtime.primitives`, and the way from machine code back into Python."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from runtime import primitives
from transpile.native.nopython import Emit
from transpile.native.support import METHOD_CALLER

BIT, BYTE, INT32, WORD, WIDE = map(ir.IntType, (1, 8, 32, 64, 128))
POINTER = BYTE.as_pointer()


def call_named(builder: Any, name: str, result: Any, arguments: Sequence[Any]) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def shared_block(builder: Any, name: str, fill: Callable[[], None]) -> Any:
    """A rarely reached block that a function needs only once. `fill` writes it."""
    blocks = vars(builder.function).setdefault("shared_blocks", {})
    if name not in blocks:
        blocks[name] = builder.append_basic_block(name)
        with builder.goto_block(blocks[name]):
            fill()
    return blocks[name]


def branch_rarely(builder: Any, condition: Any, rare: Any) -> None:
    usual = builder.append_basic_block()
    builder.cbranch(condition, rare, usual).set_weights([1, 2000])
    builder.position_at_end(usual)


def call_method(context: Any, builder: Any, owner: Any, name: str, arguments: Sequence[Any]) -> Any:
    """Call a Python object's method with integers. If it raises, leave the region."""
    passed = [owner, context.insert_const_string(builder.module, name), *arguments]
    pair = ir.LiteralStructType([WORD, BIT])
    outcome = call_named(builder, f"{METHOD_CALLER}{len(arguments)}", pair, passed)
    leave = shared_block(builder, "failed", lambda: context.call_conv.return_exc(builder))
    branch_rarely(builder, builder.extract_value(outcome, 1), leave)
    return builder.extract_value(outcome, 0)


def _signal(_: Any, builder: Any, arguments: Sequence[Any]) -> None:
    call_named(builder, "send_signal", ir.VoidType(), arguments)


def _bit_length(_: Any, builder: Any, arguments: Sequence[Any]) -> Any:
    return builder.sub(WORD(64), builder.ctlz(arguments[0], BIT(0)))


def _high_product(_: Any, builder: Any, arguments: Sequence[Any]) -> Any:
    product = builder.mul(*(builder.zext(factor, WIDE) for factor in arguments))
    return builder.trunc(builder.lshr(product, WIDE(64)), WORD)


def _fraction_quotient(_: Any, builder: Any, arguments: Sequence[Any]) -> Any:
    dividend, divisor = arguments
    ratio = builder.fdiv(*(builder.sitofp(each, ir.DoubleType()) for each in arguments))
    # The estimate is nearly always right, and otherwise one out.
    estimate = builder.fptosi(ratio, WORD)
    remainder = builder.sub(dividend, builder.mul(estimate, divisor))
    result = cgutils.alloca_once_value(builder, estimate)
    with builder.if_then(builder.icmp_unsigned(">=", remainder, divisor), likely=False):
        # An empty instruction with a side effect keeps LLVM from making this a conditional move.
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        step = builder.or_(builder.ashr(remainder, WORD(63)), WORD(1))
        builder.store(builder.add(estimate, step), result)
    return builder.load(result)


def _single_from_bits(_: Any, builder: Any, arguments: Sequence[Any]) -> Any:
    single = builder.bitcast(builder.trunc(arguments[0], INT32), ir.FloatType())
    return builder.fpext(single, ir.DoubleType())


def _bits_from_single(_: Any, builder: Any, arguments: Sequence[Any]) -> Any:
    return builder.zext(builder.bitcast(builder.fptrunc(arguments[0], ir.FloatType()), INT32), WORD)


PRIMITIVES: Mapping[Callable[..., Any], Emit] = {
    primitives.signal: _signal,
    primitives.bit_length: _bit_length,
    primitives.high_product: _high_product,
    primitives.low_product: lambda _, builder, factors: builder.mul(*factors),
    primitives.quotient: lambda _, builder, operands: builder.udiv(*operands),
    primitives.fraction_quotient: _fraction_quotient,
    primitives.double_from_bits: lambda _, builder, bits: builder.bitcast(*bits, ir.DoubleType()),
    primitives.bits_from_double: lambda _, builder, value: builder.bitcast(*value, WORD),
    primitives.single_from_bits: _single_from_bits,
    primitives.bits_from_single: _bits_from_single,
}
