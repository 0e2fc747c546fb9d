"""`fanfold serve`: the report's view, live, with an editor and a debugger."""
