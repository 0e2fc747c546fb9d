"""The compilers that this front end can stand for. The first is the default."""

from languages.dialect import Dialect

UMES = Dialect(
    name="umes",
    title="Michigan's executive of 1962",
    machine_name="ibm704",
    known_by="$COMPILE MAD",
    evidence="nine printouts of 1962, and runs of the compiler of 1963",
    control_cards=r"\$C[O0]MP[I1L]LEMAD",
    keypunch="026",
)

DIALECTS = (UMES,)
