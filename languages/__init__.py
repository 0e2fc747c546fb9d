"""Reading decks, and the front ends that lower them to the IR. This is the one table of them."""

from collections.abc import Mapping
from typing import Literal

from languages.fortran import FORTRAN
from languages.language import Language
from languages.mad import MAD
from languages.pascal import PASCAL
from runtime.machine import Machine, load_machine

LanguageName = Literal["mad", "fortran", "pascal"]
LANGUAGES: Mapping[LanguageName, Language] = {"mad": MAD, "fortran": FORTRAN, "pascal": PASCAL}


def machines() -> tuple[Machine, ...]:
    """Every machine that a dialect runs on."""
    names = (each.machine_name for language in LANGUAGES.values() for each in language.dialects)
    return tuple(map(load_machine, dict.fromkeys(names)))
