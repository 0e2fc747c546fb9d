"""One module for each subcommand. Each defines `command`, which returns its exit status."""
