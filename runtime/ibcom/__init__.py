"""What IBM's FORTRAN libraries have in common, whatever the machine."""
