"""The IBM 704/709 as a `Machine`."""

from runtime.machine import Machine

MACHINE = Machine(name="ibm704", title="IBM 704/709")
