"""What the writer of a plain module and the run-time that takes it agree on."""

import hashlib

FORMAT = 1
"""Of the declarations. Every later release must take those of this one."""
END_OF_ROUTINES = "\n\n# What follows connects the routines to the machine"
GAP = 4096
"""Addresses above the machine's variables that nothing uses, so that a stray subscript faults."""


def digest_of_text(text: str) -> str:
    return hashlib.sha256(text.strip().encode(errors="replace")).hexdigest()[:16]
