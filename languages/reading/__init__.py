"""From the bytes of a file to cards, their fields and their language."""
