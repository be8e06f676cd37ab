"""An installation's database and stored files in one archive. docs/backups.md has the format."""
