"""What FORTRAN II and its monitor do otherwise than FORTRAN IV."""
