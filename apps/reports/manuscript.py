"""The pilot's own part of a report or protocol: prose, authors, references and figures."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import UUID

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.reports import appendices, layout
from apps.reports.appendices import Appended
from apps.reports.contents.arrangement import OPTIONAL
from apps.reports.contents.edition import Author
from apps.reports.contents.prose import ProseSection, prose_sections, protocol_sections
from apps.reports.document.figure import read_picture
from apps.reports.document.markdown import read_markdown
from apps.reports.document.marks import Fault, has_marks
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
    # The sections with equations, footnotes or citations. In the others, those are plain text.
    with_marks: tuple[str, ...] = ()
    order: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    logo: UUID | None = None
    appendices: tuple[Appended, ...] = ()


@dataclass(frozen=True)
class Part:
    section: ProseSection
    text: str
    is_written: bool
    with_marks: bool = True

    @property
    def revision(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()


def parts(viewer: Viewer, document: Document) -> dict[str, Part]:
    """All that can be written, by key and in reading order, each with its present text."""
    viewer.require(document.seen_with)
    written = _written(viewer, document)
    sections = (AUTHORS, *_OFFERED[document](setup_snapshot(viewer)), REFERENCES)
    return {
        one.key: Part(one, row.text, True, row.with_marks)
        if (row := written.get(one.key))
        else Part(one, one.default, False)
        for one in sections
    }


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
            saved = {"text": text, "with_marks": _takes_marks(part, text)}
            Prose.objects.update_or_create(**where, defaults=saved)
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
    rows, chosen = _written(viewer, document), layout.layout_of(viewer, document)
    texts = {key: printed(row.text) for key, row in rows.items() if key not in chosen.left_out}
    authors = read_authors(texts.pop(AUTHORS.key, ""))
    references = read_lines(texts.pop(REFERENCES.key, ""))
    figures = Illustration.objects.visible_to(viewer).filter(document=document)
    plates = tuple(Plate(f.pk.hex, f.section, f.caption, f.file_id) for f in figures)
    agreed = appendices.standing(viewer) if document == Document.REPORT else []
    return Manuscript(
        prose=texts,
        authors=authors,
        references=references,
        plates=tuple(plate for plate in plates if plate.section not in chosen.left_out),
        with_marks=tuple(key for key in texts if rows[key].with_marks and has_marks(texts[key])),
        order=tuple(chosen.order),
        left_out=tuple(key for key in chosen.left_out if key in OPTIONAL),
        logo=chosen.logo_id,
        appendices=tuple(appendices.as_appended(a) for a in agreed if a.key not in chosen.left_out),
    )


def printed(text: str) -> str:
    """The text less its `<!-- private notes -->`."""
    return _PRIVATE_NOTE.sub("", text).strip()


def faults_in(text: str) -> tuple[Fault, ...]:
    """Those that hold whatever the evaluation gives."""
    return at_typed_lines(text, read_markdown(printed(text)).faults)


def at_typed_lines(text: str, faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """The faults of `printed(text)`, with the lines that they have among the private notes."""
    masked = _PRIVATE_NOTE.sub(lambda note: "\0" * note[0].count("\n"), text.replace("\0", " "))
    starts: list[int] = []
    number = 1
    for line in masked.split("\n"):
        words = line.lstrip("\0 \t")
        if words or starts:
            starts.append(number + line.count("\0") - words.count("\0"))
        number += 1 + line.count("\0")
    return tuple(replace(one, line=starts[min(one.line, len(starts)) - 1]) for one in faults)


def read_lines(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.splitlines())))


def read_authors(text: str) -> tuple[Author, ...]:
    """One on each line: the name, then a semicolon and the affiliation."""
    return tuple(Author(*map(str.strip, line.split(";", 1))) for line in read_lines(text))


def _written(viewer: Viewer, document: Document) -> dict[str, Prose]:
    rows = Prose.objects.visible_to(viewer).filter(document=document).order_by("section")
    return {row.section: row for row in rows}


def _takes_marks(part: Part, text: str) -> bool:
    """Refuses a text with a fault, unless it is an older one that is saved as it was."""
    if part.section in (AUTHORS, REFERENCES):
        return False
    faults = faults_in(text)
    if faults and (part.with_marks or text != part.text):
        raise InputError(*(f"“{part.section.title}”, {fault}" for fault in faults[:10]))
    return not faults


def _part(viewer: Viewer, document: Document, section: str) -> Part:
    known = parts(viewer, document)
    if section not in known:
        raise InputError(f"“{section}” is not a section. Choose from: {', '.join(known)}.")
    return known[section]
