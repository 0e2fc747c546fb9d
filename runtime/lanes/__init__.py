"""Arithmetic without branches, so that a vector unit can do many turns of a loop at once.

A recipe stands for one operation. It gives the same word, or else raises its flag, and the turn is
then done again by the operation itself. It must raise the flag wherever the operation would signal.
"""
