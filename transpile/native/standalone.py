"""One operation as machine code, so that it can be held against its Python original."""

import ctypes
from collections.abc import Callable
from functools import cache

from transpile.native import compiler
from transpile.native.loader import link, new_engine


@cache
def compile_operation(operation: Callable[..., int]) -> Callable[..., int]:
    """For an operation that takes and returns integers."""
    arity = operation.__code__.co_argcount
    code = compiler.compile_operation(operation).code
    engine = new_engine()
    function = ctypes.PYFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * arity)(link(engine, code))
    # The engine owns the machine code, so it must live as long as the function.
    vars(function)["engine"] = engine
    return function
