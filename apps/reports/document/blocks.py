"""What a section is made of."""

from dataclasses import dataclass
from typing import ClassVar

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


@dataclass(frozen=True)
class Pages:
    """An appended PDF. The report's PDF holds its pages; the other formats point to the file."""

    ELSEWHERE: ClassVar[str] = "Its pages are in the PDF of this report"

    name: str  # ASCII, with no folder
    content: bytes
    count: int


Block = (
    Paragraph | Subheading | Verbatim | Quotation | Items
    | Formula | Table | Figure | Gallery | Pages
)  # fmt: skip


def paragraph(template: str, *values: object) -> Paragraph:
    return Paragraph(text(template, *values))


def items(lines: list[Text], start: int | None = None) -> Items:
    return Items(tuple((Paragraph(line),) for line in lines), start)
