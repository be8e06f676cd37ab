"""Files in and out, with no Django."""
