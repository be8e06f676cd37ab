"""One frozen model of a document, which every format renders. No Django."""
