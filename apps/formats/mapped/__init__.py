"""From tables and a mapping to records: what Annex B, artefact results and consensus share.

Nothing here guesses. `apps.formats.proposals` does, where no mapping is given.
"""
