"""Writes the raised IR as Python that a person would accept as a port. See docs/porting.md.

survey -> flow -> liveness -> homes -> nesting -> routines -> module
"""
