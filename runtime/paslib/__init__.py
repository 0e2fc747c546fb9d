"""The Pascal run-time library, as far as it is the same on every machine."""
