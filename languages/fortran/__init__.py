"""FORTRAN IV as IBM's System/360 compilers took it."""
