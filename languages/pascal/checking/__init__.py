"""From the parse tree to the checked program of `languages.pascal.checked`."""
