"""The operations, by topic. Each calls the function that the matching page calls."""
