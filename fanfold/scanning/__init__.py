"""Reads page images of fixed-pitch print. docs/scans.md gives the method."""
