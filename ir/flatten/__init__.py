"""Turns the raised IR into the flat one, which the engines run."""
