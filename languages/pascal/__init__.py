"""Pascal, as OMSI Pascal-1 V1.1 compiled it for the PDP-11/03."""
