"""How things are kept: unguessable ids, exact decimals, immutable rows and stored files."""
