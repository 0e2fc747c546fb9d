"""Takes a deck through its front end and an engine to a result."""
