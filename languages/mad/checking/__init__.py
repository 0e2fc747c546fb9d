"""Gives names their meanings, and checks a job's modes and structure."""
