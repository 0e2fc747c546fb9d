"""The IBM 360/44 as a `Machine`."""

from runtime.machine import Machine

MACHINE = Machine(name="s360", title="IBM 360/44")
