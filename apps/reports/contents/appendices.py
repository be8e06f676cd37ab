"""PDFs appended to a report: the protocol, and what laboratories have agreed to publish."""

import re

from apps.reports.contents.edition import Appendix, Edition
from apps.reports.contents.wording import capitalised, counted
from apps.reports.document.anchors import anchor
from apps.reports.document.blocks import Pages, Paragraph, paragraph
from apps.reports.document.report import Section


def appended(edition: Edition) -> dict[str, Appendix]:
    """By file name."""
    numbered = enumerate(edition.appendices, 1)
    return {f"appendix-{number}-{_slug(one.title)}.pdf": one for number, one in numbered}


def appendix_sections(edition: Edition) -> list[Section]:
    return [
        Section(
            anchor("appendix", one.key),
            one.title,
            (_introduction(one), Pages(name, one.content, one.pages)),
            kind="annex",
        )
        for name, one in appended(edition).items()
    ]


def _introduction(appendix: Appendix) -> Paragraph:
    pages = capitalised(counted(appendix.pages, "page"))
    if appendix.institute:
        template = "{}, as supplied by {} and published with its agreement."
        return paragraph(template, pages, appendix.institute)
    return paragraph("{}, as supplied by the pilot.", pages)


def _slug(title: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", title.partition("@")[0].lower()))[:60].strip("-")
