"""The functions of which a file of routines gets copies, so that it needs no fanfold.

Nothing imports this module: its text is copied, each function but the last under `@njit`.
"""

import os
from typing import Any

import numpy as np
from llvmlite import binding, ir
from numba import from_dtype, types
from numba.core.imputils import lower_constant
from numba.extending import models, register_model, typeof_impl
from numpy.lib.stride_tricks import as_strided


def idiv(a: int, b: int) -> int:
    """The quotient, cut toward zero."""
    return abs(a) // abs(b) if (a < 0) == (b < 0) else -(abs(a) // abs(b))


def mod(a: Any, b: Any) -> Any:
    """The remainder, which has the sign of a."""
    return -(abs(a) % abs(b)) if a < 0 else abs(a) % abs(b)


def ipow(base: int, exponent: int) -> int:
    if exponent >= 0:
        return int(base**exponent)
    return int(base ** (-exponent)) if abs(base) == 1 else 0


def sign(a: Any, b: Any) -> Any:
    """The size of a with the sign of b."""
    return -abs(a) if b < 0 else abs(a)


def dim(a: Any, b: Any) -> Any:
    """The excess of a over b."""
    return a - b if a > b else a - a


def nearest(x: float) -> int:
    """A half goes away from zero."""
    return int(x + 0.5) if x >= 0 else int(x - 0.5)


def missing(name: str) -> int:
    """Stands for a routine that the file calls and does not have."""
    if len(name):
        raise RuntimeError(name + " is called, and is not in the deck")
    return 0


def flat(a: Any) -> Any:
    """The same storage as a vector."""
    return np.ascontiguousarray(as_strided(a, (a.size,), (a.itemsize,)))


def shaped(a: Any, rows: int) -> Any:
    """The same storage as a matrix. Its last column may be there only in part."""
    rows = max(int(rows), 1)
    shape = rows, -(-a.size // rows)
    return np.asfortranarray(as_strided(a, shape, (a.itemsize, rows * a.itemsize)))


def shaped3(a: Any, rows: int, columns: int) -> Any:
    """The same storage with three subscripts."""
    rows, columns = max(int(rows), 1), max(int(columns), 1)
    shape = rows, columns, -(-a.size // (rows * columns))
    strides = a.itemsize, rows * a.itemsize, rows * columns * a.itemsize
    return np.asfortranarray(as_strided(a, shape, strides))


def static(name: str, fields: Any) -> Any:
    """A record of zeros that compiled code can change, where numba would freeze a global."""

    class Static(np.record):  # type: ignore[misc]
        pass

    class StaticType(types.Record):  # type: ignore[misc]
        pass

    layout = np.dtype(fields, align=True)
    whole = np.zeros(1, np.dtype((Static, layout)))
    symbol = f"{os.path.realpath(__file__)}:{name}"
    binding.add_symbol(symbol, whole.ctypes.data)
    known = [
        (key, {"type": from_dtype(t), "offset": at})
        for key, (t, at) in dict(layout.fields or {}).items()
    ]
    kind = StaticType(known, layout.itemsize, True)
    register_model(StaticType)(models.RecordModel)
    typeof_impl.register(Static)(lambda value, context: kind)

    def address(context: Any, builder: Any, kind: Any, value: Any) -> Any:
        if symbol not in builder.module.globals:
            ir.GlobalVariable(builder.module, context.get_data_type(kind), symbol)
        return builder.module.globals[symbol]

    lower_constant(StaticType)(address)
    return whole[0]
