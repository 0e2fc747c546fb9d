"""The raised IR, which front ends write: routines, typed variables, subscripts, loops and calls."""
