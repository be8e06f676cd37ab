"""What a report takes from people and from the process, as opposed to from the run."""

import datetime
from dataclasses import dataclass, field
from typing import Literal

from apps import __version__

Stage = Literal["draft-a", "draft-b", "final", "protocol", "corrigendum"]

_NAMES = {
    "draft-a": "Draft A",
    "draft-b": "Draft B",
    "final": "Final report",
    "protocol": "Technical protocol",
    "corrigendum": "Corrigendum",
}


@dataclass(frozen=True)
class Author:
    name: str
    affiliation: str = ""


@dataclass(frozen=True, kw_only=True)
class AddedFigure:
    key: str  # its anchor is made from this, so keep it from version to version
    section: str  # the key of the prose section that it follows
    caption: str
    content: bytes  # PNG or JPEG


@dataclass(frozen=True, kw_only=True)
class Appendix:
    key: str  # its anchor is made from this
    title: str
    institute: str = ""  # that agreed to publish it; none for the protocol
    content: bytes  # a PDF from `uploads.pdf.copy_pages`
    pages: int


@dataclass(frozen=True, kw_only=True)
class Edition:
    stage: Stage
    date: datetime.date
    version: int = 1
    # Not released: the document is as it will be, and every page says that it is a preview.
    preview: bool = False
    # A Draft B that goes to the participants before it is published.
    for_approval: bool = False
    # The comparison keeps Draft B to its members.
    members_only: bool = False
    method: str = ""  # empty for the snapshot's own
    # Markdown by section key. A missing key takes the default text; an empty text stays empty.
    prose: dict[str, str] = field(default_factory=dict)
    # The sections in which $, [^1] and {{…}} are ordinary text.
    without_marks: tuple[str, ...] = ()
    # Keys of `arrangement.MOVABLE` and of `arrangement.OPTIONAL`.
    order: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    logo: bytes = b""  # PNG or JPEG
    appendices: tuple[Appendix, ...] = ()
    authors: tuple[Author, ...] = ()
    references: tuple[str, ...] = ()  # Markdown, one work each
    figures: tuple[AddedFigure, ...] = ()
    changes: tuple[str, ...] = ()  # since the last version
    # For a protocol: the deadlines' zone, if they have one, and each institute's operators.
    time_zone: str = ""
    operators: dict[str, tuple[str, ...]] = field(default_factory=dict)
    audit_head: str = ""
    doi: str = ""
    software_version: str = __version__

    @property
    def name(self) -> str:
        if self.stage == "corrigendum":
            return f"{_NAMES[self.stage]} {self.version}"
        if self.stage == "final" and self.version == 1:
            return _NAMES[self.stage]
        return f"{_NAMES[self.stage]}{' for approval' * self.for_approval}, version {self.version}"
