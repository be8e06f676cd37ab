"""The formats of a document. No Django."""
