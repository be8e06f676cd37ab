"""Gravimeters that meet at one station."""
