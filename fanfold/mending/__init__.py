"""From a scan or a listing to a deck: the layout, then the glyphs, then the printout."""
