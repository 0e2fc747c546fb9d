"""From the checked job to the IR."""
