"""The choices in which the input and output of Michigan's executive and of CTSS differ."""

from typing import NamedTuple


class Conventions(NamedTuple):
    """It travels in the settings as a dict. The defaults are those of 1962."""

    is_typewriter: bool = False
    """A line has no control character, and input ends without a message."""
    blanks_are_zeros: bool = True
    """In a numeric field. Otherwise they are ignored."""
    halves_go_up: bool = False
    """When an F or E field is rounded."""
    has_short_zero: bool = False
    """An F field shows zero as `0.` and blanks."""
    tapes_are_files: bool = False
    """Tape n is the file `tape.n`, and none stands for the printer or the data."""
