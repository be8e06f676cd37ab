"""Runs, the pilot's decisions and anomaly notices."""
