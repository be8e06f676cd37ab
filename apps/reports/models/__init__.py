from apps.reports.models.appendix import Appendix
from apps.reports.models.citations import CitationIndex
from apps.reports.models.discussion import Answer, Comment
from apps.reports.models.manuscript import Document, Illustration, Layout, Prose
from apps.reports.models.published import PublishedResult
from apps.reports.models.versions import (
    COMMENTED,
    CONFIDENTIAL,
    EDITED,
    PUBLIC,
    AddedDoi,
    Kind,
    ReportFile,
    ReportVersion,
)

__all__ = [
    "COMMENTED",
    "CONFIDENTIAL",
    "EDITED",
    "PUBLIC",
    "AddedDoi",
    "Answer",
    "Appendix",
    "CitationIndex",
    "Comment",
    "Document",
    "Illustration",
    "Kind",
    "Layout",
    "Prose",
    "PublishedResult",
    "ReportFile",
    "ReportVersion",
]
