"""An installation's database and stored files in one archive. docs/file-formats.md has the rest."""
