"""What a section is made of."""

from dataclasses import dataclass

from apps.reports.document.figure import Figure, Gallery
from apps.reports.document.formula import Formula
from apps.reports.document.table import Table
from apps.reports.document.text import Text, text


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Subheading:
    """An unnumbered heading within a section."""

    text: Text


@dataclass(frozen=True)
class Verbatim:
    text: str


@dataclass(frozen=True)
class Quotation:
    blocks: tuple["Block", ...]


@dataclass(frozen=True)
class Items:
    items: tuple[tuple["Block", ...], ...]
    start: int | None = None  # the first item's number; None gives bullets


Block = Paragraph | Subheading | Verbatim | Quotation | Items | Formula | Table | Figure | Gallery


def paragraph(template: str, *values: object) -> Paragraph:
    return Paragraph(text(template, *values))


def items(lines: list[Text], start: int | None = None) -> Items:
    return Items(tuple((Paragraph(line),) for line in lines), start)
