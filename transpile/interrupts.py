"""Keeps a Ctrl-C that comes while LLVM is at work."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def keeping_interrupts() -> Iterator[None]:
    """Python drops a Ctrl-C that lands in one of LLVM's callbacks or finalisers. Raise it after."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual, dropped = sys.unraisablehook, list[object]()
    sys.unraisablehook = lambda lost: (
        dropped.append(lost) if lost.exc_type is KeyboardInterrupt else usual(lost)
    )
    try:
        yield
    finally:
        sys.unraisablehook = usual
        if dropped:
            raise KeyboardInterrupt
