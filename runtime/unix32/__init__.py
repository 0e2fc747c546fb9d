"""The machine that gfortran compiles for: 32-bit words, low byte first, IEEE reals and ASCII."""
