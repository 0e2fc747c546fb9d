"""Mends syntax errors, so that one pass can report them all and go on to check types."""
