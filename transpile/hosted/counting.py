"""The range of a loop that tests last. A file of routines gets a copy of this function."""


def do(first: int, last: int, step: int = 1) -> range:
    """The turns of a DO loop, of which there is always one."""
    if step > 0:
        return range(first, max(first, last) + 1, step)
    if first + step <= last:
        raise ValueError("this loop would never end, since its step is not positive")
    return range(first, first + 1, 1)
