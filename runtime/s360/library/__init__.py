"""FORTRAN IV's mathematical library, step for step as that of OS/360 computes it.

The methods and constants were model-read from the library's machine code. Every step is the
machine's own truncating operation, so the order of the steps is part of the result. A bad
argument is signalled under IBM's message number, and gives IBM's standard fix-up.
"""
