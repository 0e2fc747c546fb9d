"""The catalogue: restoring its listings, and running them against their historical figures."""
