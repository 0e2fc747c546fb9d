"""What plain Python stands on when it keeps a machine's arithmetic, storage and devices.

Each operator and subscript is written once, in ordinary Python. To compile it, `native` runs the
same code on symbols in place of integers.
"""
