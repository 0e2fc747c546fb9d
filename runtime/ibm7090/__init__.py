"""The IBM 7090 and 7094 under FORTRAN IV and II. Words and single precision are the 704's."""
