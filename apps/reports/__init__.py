"""One report model and its renderers; drafts, comments, votes and releases."""
