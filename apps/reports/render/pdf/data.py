"""A report as the JSON that the Typst templates read."""

from dataclasses import dataclass, field, replace
from typing import Any

from apps.reports.document.blocks import (
    Block,
    Items,
    Pages,
    Paragraph,
    Quotation,
    Subheading,
    Verbatim,
)
from apps.reports.document.figure import SHADE, Figure, Gallery, Picture
from apps.reports.document.formula import Formula
from apps.reports.document.report import Report, Section
from apps.reports.document.table import Cell, Table
from apps.reports.document.text import Span, Text, unstyled
from apps.reports.render.paper import (
    SMALL_GRAPH,
    TABLE_TEXT,
    logo_width,
    picture_width,
    text_width_of,
)
from apps.reports.render.pdf.drawing import draw
from apps.reports.render.widths import CELL_MARGIN, Part, fit, indents, with_breaks

Json = dict[str, Any]

# In em, in Libertinus Serif.
_WIDTHS = {"0": 0.465, ".": 0.22, "*": 0.369}
_CAPTION = SMALL_GRAPH / 9  # the width of the narrowest


@dataclass
class ReportData:
    report: Report
    # The files that the JSON names; filled by `encode`.
    pictures: dict[str, bytes] = field(default_factory=dict)

    def encode(self) -> Json:
        report = self.report
        names = ("identifier", "title", "subtitle", "edition", "date", "authors", "affiliations")
        return {name: getattr(report, name) for name in (*names, "markings", "facts", "layout")} | {
            "logo": report.logo and self._logo(report.logo),
            "sections": [self._section(section) for section in report.sections],
        }

    def _logo(self, logo: Picture) -> Json:
        self.pictures[name := f"logo.{logo.ending}"] = logo.content
        return {"file": name, "width": logo_width(logo)}

    def _section(self, section: Section) -> Json:
        return {
            "anchor": section.anchor,
            "heading": self.report.heading(section),
            "kind": section.kind,
            "landscape": section.landscape,
            "blocks": self._blocks(section.blocks, text_width_of(section)),
            "sections": [self._section(part) for part in section.sections],
        }

    def _blocks(self, blocks: tuple[Block, ...], width: float) -> list[Json]:
        return [{"kind": type(b).__name__} | self._block(b, width) for b in blocks]

    def _block(self, block: Block, width: float) -> Json:
        match block:
            case Paragraph() | Subheading():
                return {"text": self._text(block.text)}
            case Verbatim():
                return {"text": block.text}
            case Quotation():
                return {"blocks": self._blocks(block.blocks, width - 20)}
            case Items():
                entries = [self._blocks(item, width - 20) for item in block.items]
                return {"items": entries, "start": block.start}
            case Formula():
                return {"term": block.term}
            case Table():
                return self._captioned(block) | {
                    "parts": [self._part(part) for part in fit(block, width / TABLE_TEXT)],
                    "note": self._text(block.note),
                    "form": block.form,
                    "size": TABLE_TEXT,
                    "margin": CELL_MARGIN,
                    "shade": SHADE,
                }
            case Figure():
                return self._figure(block, width)
            case Pages():
                self.pictures[name := f"appendix-{len(self.pictures)}.pdf"] = block.content
                return {"file": name, "count": block.count}
            case Gallery():
                return {"figures": [self._figure(figure, SMALL_GRAPH) for figure in block.figures]}

    def _text(self, spans: Text) -> list[Span | Json]:
        return list(map(self._span, spans))

    def _span(self, span: Span) -> Span | Json:
        if span.reference:
            return {"reference": span.reference, "label": self.report.wording(span)}
        return {"note": self._text(span.footnote)} if span.footnote else span

    def _captioned(self, item: Table | Figure) -> Json:
        label = self.report.labels.get(item.anchor, "")
        caption = tuple(replace(s, text=with_breaks(s.text, _CAPTION)) for s in item.caption)
        return {"anchor": item.anchor, "label": label, "caption": self._text(caption)}

    def _figure(self, figure: Figure, width: float) -> Json:
        data = self._captioned(figure) | {"alt": unstyled(figure.caption)}
        if not isinstance(picture := figure.content, Picture):
            return data | {"drawing": draw(picture, width, small=width == SMALL_GRAPH)}
        name = f"picture-{len(self.pictures)}.{picture.ending}"
        self.pictures[name] = picture.content
        return data | {"file": name, "width": picture_width(picture, width)}

    def _part(self, part: Part) -> Json:
        table = part.table
        numeric = [table.is_numeric(index) for index in range(len(table.columns))]
        paddings = [
            table.padding(index) if is_numeric else [""] * len(table.rows)
            for index, is_numeric in enumerate(numeric)
        ]
        return {
            "widths": part.widths,
            "indents": indents(table),
            "numeric": numeric,
            "ruled": [place for place, row in enumerate(table.rows) if row.ruled],
            "groups": table.groups(),
            "headings": [self._text(column.heading) for column in table.columns],
            "breakable": part.breakable,
            "cells": [
                _cell(cell, padding[place], width, row.heads)
                for place, row in enumerate(table.rows)
                for cell, padding, width in zip(row.cells, paddings, part.widths, strict=True)
            ],
        }


def _cell(cell: Cell, padding: str, width: float, bold: bool) -> str | tuple[object, ...]:
    """Plain words; bold words; or words with their padding and whether they are shaded."""
    words = with_breaks(cell.shown, width) if isinstance(cell.value, str) else cell.shown
    if padding or cell.shaded:
        return words, sum(_WIDTHS[unseen] for unseen in padding), cell.shaded
    return (words,) if bold else words
