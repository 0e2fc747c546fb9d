"""The table that SYMBOL TABLE VECTOR shows a program, as in section 4.11 of the 1966 manual.

Element 0 counts the other words. Each name has an information word, and then itself in BCD.
"""

from languages.mad.checked import Symbol, Unit
from runtime.ibm704.characters import encode
from runtime.ibm704.words import SIGN

_ADDRESS = 0o77777
_MODE_SHIFT, _VECTOR_SHIFT = 15, 18
_NAMELESS_ENTRIES = 2


def last_subscript(unit: Unit) -> int:
    names = len(_listed(unit))
    return names and 2 * (names + _NAMELESS_ENTRIES)


def table_words(unit: Unit) -> list[int]:
    """Once storage has been laid out."""
    table = [last_subscript(unit)]
    for symbol in _listed(unit):
        table += [_information(symbol, unit), encode(symbol.name)]
    if table[0]:
        below_erasable = [each.address - each.size for row in unit.erasable for each in row]
        for address in (unit.top, min(below_erasable, default=0)):
            table += [address & _ADDRESS, encode("")]
    return table


def _listed(unit: Unit) -> list[Symbol]:
    full = unit.wants_full_table or unit.reads_data or unit.prints_results
    named = (each for each in unit.variables if not each.is_compiler_made)
    return [each for each in named if full or each.is_format_variable]


def _information(symbol: Symbol, unit: Unit) -> int:
    vector = symbol.dimension_vector
    vector_address = vector.symbol.address - vector.offset if vector else 0
    return (
        (0 if symbol.last is None else SIGN)
        | (vector_address & _ADDRESS) << _VECTOR_SHIFT
        | unit.mode_of(symbol.name) << _MODE_SHIFT
        | symbol.address & _ADDRESS
    )
