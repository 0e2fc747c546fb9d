"""The IBM 704/709 as a `Machine`."""

from dataclasses import replace
from functools import partial

from runtime.ibm704 import characters, library_709, words
from runtime.ibm704.editing import edit
from runtime.ibm704.formats import Term
from runtime.ibm704.reals import CONVERTERS, REALS
from runtime.ibm704.system import Executive
from runtime.machine import Machine, Specimen

_edit_real = partial(edit, Term("E", 0, width=16, decimals=9), converter=CONVERTERS["period"])

MACHINE = Machine(
    name="ibm704",
    title="IBM 704/709",
    system=Executive,
    word=words.WORD,
    cells={4: words.WORD},
    integers=words.INTEGERS,
    real_types=REALS,
    encode=characters.codes,
    character_bits=6,
    specimens=(
        Specimen("MAD floating point", "E16.9", REALS["period"][4], _edit_real),
        Specimen("MAD integer", "I12", words.INTEGERS, lambda word: str(words.signed(word))),
    ),
)

_SHARE = REALS["period"][4]
_IBM = replace(_SHARE, functions={**_SHARE.functions, **library_709.FUNCTIONS})

WITH_709_LIBRARY = MACHINE._replace(real_types={**REALS, "period": {4: _IBM}})
