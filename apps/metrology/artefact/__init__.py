"""Artefacts that travel between laboratories."""
