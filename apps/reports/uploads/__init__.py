"""The PDF and Word files that users add to a report: checks and what they disclose. No Django."""
