"""What the documents say: from a snapshot and its results to the document model. No Django."""
