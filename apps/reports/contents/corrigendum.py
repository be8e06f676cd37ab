"""A corrigendum: the pilot's correction, which stands beside the final report."""

import datetime

from apps.metrology.snapshot import Snapshot
from apps.reports.contents import frame
from apps.reports.contents.edition import Edition
from apps.reports.contents.prose import ProseSection
from apps.reports.document.blocks import paragraph
from apps.reports.document.report import Report

_CORRECTION = ProseSection("correction", "Correction")


def build_corrigendum(
    snapshot: Snapshot, edition: Edition, published: datetime.date, doi: str = ""
) -> Report:
    """`published` and `doi` are the final report's. The edition's prose has "correction"."""
    opening = paragraph(
        "This corrigendum belongs to the final report on {} of {}{}. That report, its workbook "
        "and its data package are unchanged, and should be read with it.",
        snapshot.identifier,
        published.isoformat(),
        f" (DOI {doi})" if doi else "",
    )
    writing = frame.Writing((_CORRECTION,), edition)
    section = writing.section(_CORRECTION.key, opening=(opening,))
    return writing.checked(frame.document(snapshot, edition, (section,), "short"))
