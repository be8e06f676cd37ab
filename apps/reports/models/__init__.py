from apps.reports.models.discussion import Answer, Comment
from apps.reports.models.manuscript import Document, Illustration, Prose
from apps.reports.models.published import PublishedResult
from apps.reports.models.versions import (
    COMMENTED,
    CONFIDENTIAL,
    PUBLIC,
    AddedDoi,
    Kind,
    ReportFile,
    ReportVersion,
)

__all__ = [
    "COMMENTED",
    "CONFIDENTIAL",
    "PUBLIC",
    "AddedDoi",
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
