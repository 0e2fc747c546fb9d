"""Machine code straight from the flat IR: quickly for all that runs, and well for what is hot."""
