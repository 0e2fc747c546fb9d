"""The workbench as static files, which run decks in the browser."""
