from apps.reports.models.discussion import Answer, Comment
from apps.reports.models.manuscript import Document, Illustration, Prose
from apps.reports.models.published import PublishedResult
from apps.reports.models.versions import CONFIDENTIAL, PUBLIC, Kind, ReportFile, ReportVersion

__all__ = [
    "CONFIDENTIAL",
    "PUBLIC",
    "Answer",
    "Comment",
    "Document",
    "Illustration",
    "Kind",
    "Prose",
    "PublishedResult",
    "ReportFile",
    "ReportVersion",
]
