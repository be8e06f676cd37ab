"""Annex B: a gravimeter's results, one row for each occupation of a site."""

from apps.formats.annex_b.columns import CORRECTION_HEADINGS, HEADINGS
from apps.formats.annex_b.context import NetworkContext
from apps.formats.annex_b.reader import read_annex_b
from apps.formats.annex_b.roles import VOCABULARY
from apps.formats.annex_b.writer import annex_b_rows, write_annex_b

__all__ = [
    "CORRECTION_HEADINGS",
    "HEADINGS",
    "VOCABULARY",
    "NetworkContext",
    "annex_b_rows",
    "read_annex_b",
    "write_annex_b",
]
