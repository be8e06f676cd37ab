"""A whole document, with the numbers of its sections, tables and figures."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Literal

from apps.reports.document.anchors import Anchor
from apps.reports.document.blocks import Block
from apps.reports.document.figure import Figure, Gallery, Picture
from apps.reports.document.table import Table
from apps.reports.document.text import Span, unstyled

SectionKind = Literal["numbered", "unnumbered", "annex"]


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    blocks: tuple[Block, ...] = ()
    sections: tuple["Section", ...] = ()
    kind: SectionKind = "numbered"
    landscape: bool = False


@dataclass(frozen=True, kw_only=True)
class Report:
    identifier: str
    title: str
    subtitle: str
    edition: str  # such as "Draft A, version 2"
    date: datetime.date
    sections: tuple[Section, ...]
    authors: tuple[str, ...] = ()
    affiliations: tuple[str, ...] = ()
    # Printed on every page: "Confidential", "Simulated results".
    markings: tuple[str, ...] = ()
    # Names and values for the title page.
    facts: tuple[tuple[str, str], ...] = ()
    # In print, only a full document has a title page and contents; a sheet is shrunk to one page.
    layout: Literal["full", "short", "sheet"] = "full"
    logo: Picture | None = None

    def walk(self) -> Iterator[Section | Table | Figure]:
        """Everything that has an anchor, in reading order."""
        return _walk(self.sections)

    @cached_property
    def labels(self) -> dict[str, str]:
        """By anchor: "3.1", "Annex A", "Table 4", "Figure 2"; empty for an unnumbered section."""
        labels = {}
        chapters, annexes, tables, figures = count(1), count(0), count(1), count(1)
        for section in self.sections:
            number = ""
            if section.kind != "unnumbered":
                number = _letters(next(annexes)) if section.kind == "annex" else str(next(chapters))
            labels[section.anchor] = f"Annex {number}" if section.kind == "annex" else number
            for place, part in enumerate(section.sections, 1):
                labels[part.anchor] = number and f"{number}.{place}"
        for item in self.walk():
            if isinstance(item, Table):
                labels[item.anchor] = f"Table {next(tables)}"
            elif isinstance(item, Figure):
                labels[item.anchor] = f"Figure {next(figures)}"
        return labels

    def heading(self, section: Section) -> str:
        label = self.labels[section.anchor]
        return f"{label}{':' if section.kind == 'annex' else ''} {section.title}".strip()

    def wording(self, span: Span) -> str:
        return self.labels[span.reference] if span.reference else span.text


def list_anchors(report: Report) -> list[Anchor]:
    """Every section, table, figure and result that a comment can attach to, in reading order."""
    anchors = []
    for item in report.walk():
        if isinstance(item, Section):
            anchors.append(Anchor(item.anchor, "section", report.heading(item)))
            continue
        title = f"{report.labels[item.anchor]}. {unstyled(item.caption)}"
        anchors.append(Anchor(item.anchor, "table" if isinstance(item, Table) else "figure", title))
        if isinstance(item, Table):
            anchors += [Anchor(r.anchor, "result", r.title) for r in item.rows if r.anchor]
    return anchors


def _letters(place: int) -> str:
    """A to Z, then AA."""
    return (_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)


def _walk(sections: tuple[Section, ...]) -> Iterator[Section | Table | Figure]:
    for section in sections:
        yield section
        for block in section.blocks:
            if isinstance(block, Gallery):
                yield from block.figures
            elif isinstance(block, Table | Figure) and block.anchor:
                yield block
        yield from _walk(section.sections)
