"""The REST API: the pages' functions and policy, for scripts."""
