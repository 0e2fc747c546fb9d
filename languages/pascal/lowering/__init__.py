"""Turns the checked program into the raised IR."""
