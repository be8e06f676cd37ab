"""The pilot's own part of a report or protocol: prose, authors, references and figures."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.reports.contents.edition import Author
from apps.reports.contents.prose import ProseSection, prose_sections, protocol_sections
from apps.reports.document.figure import read_picture
from apps.reports.models import Document, Illustration, Prose
from apps.reports.typed import typed_text

AUTHORS = ProseSection("authors", "Authors")
REFERENCES = ProseSection("references", "References")
LONGEST_SECTION = 50_000

_OFFERED = {Document.REPORT: prose_sections, Document.PROTOCOL: protocol_sections}
# A note that is never closed stays private to the end of its section.
_PRIVATE_NOTE = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)


@dataclass(frozen=True)
class Plate:
    """An added figure."""

    key: str
    section: str
    caption: str
    file: UUID


@dataclass(frozen=True, kw_only=True)
class Manuscript:
    """The writing at one moment, without its private notes."""

    prose: dict[str, str] = field(default_factory=dict)
    authors: tuple[Author, ...] = ()
    references: tuple[str, ...] = ()
    plates: tuple[Plate, ...] = ()


@dataclass(frozen=True)
class Part:
    section: ProseSection
    text: str
    is_written: bool

    @property
    def revision(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()


def parts(viewer: Viewer, document: Document) -> dict[str, Part]:
    """All that can be written, by key and in reading order, each with its present text."""
    viewer.require(document.seen_with)
    written = _written(viewer, document)
    sections = (AUTHORS, *_OFFERED[document](setup_snapshot(viewer)), REFERENCES)
    return {s.key: Part(s, written.get(s.key, s.default), s.key in written) for s in sections}


def write(
    viewer: Viewer, document: Document, section: str, text: str | None, revision: str = ""
) -> None:
    """Save a part; None goes back to the default. `revision` is that of the text it replaces."""
    with writing(viewer, document.written_with) as viewer:
        part = _part(viewer, document, section)
        title = part.section.title
        if text is not None:
            text = typed_text(text, f"“{title}”", LONGEST_SECTION)
        if revision and revision != part.revision and text != part.text:
            raise InputError(
                f"Somebody saved “{title}” while you were writing. Their text is shown below. "
                "Take over what you need, and save again to replace it."
            )
        where: dict[str, Any] = {
            "comparison": viewer.comparison,
            "document": document,
            "section": section,
        }
        if text is None or text == part.section.default:
            Prose.objects.filter(**where).delete()
        else:
            Prose.objects.update_or_create(**where, defaults={"text": text})
        audit.record(viewer, "prose", f"Edited “{title}” of the {document}.", Audience.PILOT)


def add_figure(
    viewer: Viewer, document: Document, section: str, caption: str, name: str, data: bytes
) -> Illustration:
    """Keeps only the pixels, encoded afresh: never the upload, its name or its metadata."""
    viewer.require(document.written_with)
    picture = read_picture(data, name)
    with writing(viewer, document.written_with) as viewer:
        part = _part(viewer, document, section)
        if part.section in (AUTHORS, REFERENCES):
            raise InputError(f"“{part.section.title}” cannot hold a figure.")
        figure = Illustration(
            comparison=viewer.comparison,
            document=document,
            section=section,
            caption=caption.strip(),
            file=StoredFile.store(f"figure.{picture.ending}", picture.content),
        )
        figure.save_valid()
        audit.record(viewer, "prose", f"Added a figure to the {document}.", Audience.PILOT)
    return figure


def remove_figure(viewer: Viewer, figure: Illustration) -> None:
    with writing(viewer, Document(figure.document).written_with) as viewer:
        if Illustration.objects.visible_to(viewer).filter(pk=figure.pk).delete()[0]:
            text = f"Removed a figure from the {figure.document}."
            audit.record(viewer, "prose", text, Audience.PILOT)


def current(viewer: Viewer, document: Document) -> Manuscript:
    viewer.require(document.seen_with)
    texts = {key: printed(text) for key, text in _written(viewer, document).items()}
    authors = read_authors(texts.pop(AUTHORS.key, ""))
    references = read_lines(texts.pop(REFERENCES.key, ""))
    figures = Illustration.objects.visible_to(viewer).filter(document=document)
    plates = tuple(Plate(f.pk.hex, f.section, f.caption, f.file_id) for f in figures)
    return Manuscript(prose=texts, authors=authors, references=references, plates=plates)


def printed(text: str) -> str:
    """The text less its `<!-- private notes -->`."""
    return _PRIVATE_NOTE.sub("", text).strip()


def read_lines(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.splitlines())))


def read_authors(text: str) -> tuple[Author, ...]:
    """One on each line: the name, then a semicolon and the affiliation."""
    return tuple(Author(*map(str.strip, line.split(";", 1))) for line in read_lines(text))


def _written(viewer: Viewer, document: Document) -> dict[str, str]:
    rows = Prose.objects.visible_to(viewer).filter(document=document).order_by("section")
    return dict(rows.values_list("section", "text"))


def _part(viewer: Viewer, document: Document, section: str) -> Part:
    known = parts(viewer, document)
    if section not in known:
        raise InputError(f"“{section}” is not a section. Choose from: {', '.join(known)}.")
    return known[section]
