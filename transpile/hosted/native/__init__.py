"""Compiles a plain program with numba, by running its operators on symbols."""
