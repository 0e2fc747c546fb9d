"""From syntax to the checked program of `languages.fortran.checked`."""
