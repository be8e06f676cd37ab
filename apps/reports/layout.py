"""The logo of a report or protocol, and the order and choice of the report's sections."""

from collections.abc import Sequence

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.records.models import StoredFile
from apps.reports import appendices
from apps.reports.contents.arrangement import MOVABLE, OPTIONAL
from apps.reports.contents.designs import CONTENTS
from apps.reports.contents.prose import prose_sections
from apps.reports.document.figure import read_picture
from apps.reports.models import Document, Layout

_GENERATED = {
    "method": "Method of evaluation",
    "reference-values": "Reference values",
    "equivalence": "Degrees of equivalence",
}


def layout_of(viewer: Viewer, document: Document) -> Layout:
    """Unsaved, where the pilot has chosen nothing."""
    viewer.require(document.seen_with)
    found = Layout.objects.visible_to(viewer).filter(document=document).first()
    return found or Layout(comparison=viewer.comparison, document=document)


def ordered_titles(viewer: Viewer) -> dict[str, str]:
    """The report's numbered sections, in their present order."""
    titles = _GENERATED | {one.key: one.title for one in prose_sections(setup_snapshot(viewer))}
    return {key: titles[key] for key in layout_of(viewer, Document.REPORT).order or MOVABLE}


def optional_titles(viewer: Viewer) -> dict[str, str]:
    fixed = CONTENTS[viewer.comparison.design].not_optional
    sections = {k: title for k, title in OPTIONAL.items() if k not in fixed}
    return sections | {row.key: f"Appendix: {row}" for row in appendices.standing(viewer)}


def arrange(viewer: Viewer, order: Sequence[str] = (), left_out: Sequence[str] = ()) -> None:
    """An empty `order` is the usual one."""
    with writing(viewer, Document.REPORT.written_with) as viewer:
        if order and sorted(order) != sorted(MOVABLE):
            raise InputError(f"The order must name each of these once: {', '.join(MOVABLE)}.")
        optional = optional_titles(viewer)
        if fixed := [key for key in left_out if key not in optional]:
            raise InputError(f"“{fixed[0]}” cannot be left out. These can: {', '.join(optional)}.")
        layout = layout_of(viewer, Document.REPORT)
        layout.order = [] if tuple(order) == MOVABLE else list(order)
        layout.left_out = sorted(set(left_out))
        layout.save()
        audit.record(viewer, "prose", "Arranged the sections of the report.", Audience.PILOT)


def set_logo(viewer: Viewer, document: Document, upload: tuple[str, bytes] | None) -> None:
    """Keeps only the pixels, as for a figure. None removes the logo."""
    viewer.require(document.written_with)
    picture = read_picture(upload[1], upload[0]) if upload else None
    with writing(viewer, document.written_with) as viewer:
        layout = layout_of(viewer, document)
        layout.logo = None
        if picture:
            layout.logo = StoredFile.store(f"logo.{picture.ending}", picture.content)
        layout.save()
        text = f"{'Set' if picture else 'Removed'} the logo of the {document}."
        audit.record(viewer, "prose", text, Audience.PILOT)
