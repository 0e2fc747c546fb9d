"""`load`: a deck's routines as Python functions on NumPy arrays."""
