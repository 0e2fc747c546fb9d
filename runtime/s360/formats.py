"""Moved."""

from runtime.ibcom.formats import FormatError, closing_quote, scan_format

__all__ = ["FormatError", "closing_quote", "scan_format"]
