"""Each graph that a page or a report shows, built from results. Shape says what colour says."""
