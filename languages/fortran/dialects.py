"""The compilers that this front end can stand for. The first is the default."""

from languages.dialect import Dialect

MODEL_44 = Dialect(
    name="44ps",
    title="the 360/44's programming system",
    machine_name="s360",
    known_by="its job control",
    evidence="arithmetic from an emulator; editing and messages are second hand or assumed",
)

DIALECTS = (MODEL_44,)
