"""The routines of SLIP that were written in machine code, and those of CTSS that go with them."""

ADVANCES = tuple(f"ADV{way}{stop}{side}." for way in "LS" for stop in "WEN" for side in "RL")
"""Linearly or through the structure; to a word, an element or a name; right or left."""

EXITS = ("CHNCOM.", "DEAD.", "DORMNT.", "EXITM.")
"""The ways in which a command gave the typewriter back to CTSS."""

ARGUMENT_COUNTS = {
    **dict.fromkeys(("INITAS.", "NUCELL.", "GETMEM.", *EXITS), 0),
    **dict.fromkeys(("LNKL.", "LNKR.", "ID.", "CONT.", "MRKNEG.", "MRKPOS.", "RCELL."), 1),
    **dict.fromkeys(("MTLIST.", "LISTMT.", "MANY.", "LANORM.", "MEMSET.", "DELBC.", "PRNTP."), 1),
    **dict.fromkeys(("STRIND.", "KGETIN.", "KGETBL.", "HASH.", "SQOUT.", *ADVANCES), 2),
    **dict.fromkeys(("KPUTBL.", "KPUTIN.", "SHINBL.", "SHININ.", "SQIN."), 3),
    **dict.fromkeys(("SETDIR.", "SETIND."), 4),
}
"""The fewest. Any further ones are passed over, but by MANY."""

STORING = frozenset(("SETDIR.", "KPUTBL.", "KPUTIN.", "SHINBL.", "SHININ.", "SQIN.", *ADVANCES))
"""They store into their last argument."""

CALLBACKS = {"MANY.": ("NEWBOT.",), **dict.fromkeys(("NUCELL.", *ADVANCES), ("ADAS.", "IRALST."))}
"""The routines written in MAD that they may call."""
