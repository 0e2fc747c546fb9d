"""The compilers that this front end can stand for. The first is the default."""

from languages.dialect import Dialect

OMSI_1_1 = Dialect(
    name="omsi-1.1",
    title="OMSI Pascal-1 V1.1 under RT-11",
    machine_name="pdp11",
    known_by="",
    evidence="two printouts of 1978, and runs of V1.1G",
    has_terminal=True,
)

DIALECTS = (OMSI_1_1,)
