"""Proposing a mapping for a sheet of results. All the guessing is here, and in each `proposal`."""
