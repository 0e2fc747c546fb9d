"""The PDP-11/03 as a `Machine`."""

from runtime.machine import Machine

MACHINE = Machine(name="pdp11", title="PDP-11/03", has_terminal=True)
