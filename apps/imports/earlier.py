"""Starting from an earlier comparison's set-up, settings and texts.

Nothing here reads a submission, an input of the evaluation, a decision or a report's text, and
only what is named below is copied. The pilot gets no more than it may see of the earlier one.
"""

from collections.abc import Collection
from typing import Any

from django.db.models import Q, QuerySet

from apps.comparisons import audit, setup
from apps.comparisons.designs import setup_of
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, viewer_of, viewers_of, writing
from apps.evaluations.published import figures_of
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.planning import deadlines, logistics
from apps.reports import manuscript, plans
from apps.reports.manuscript import Manuscript
from apps.reports.models import Document, Illustration, Kind, Prose, ReportVersion

PARTS = ("measurand", "settings", "texts")

_PRINTED_SETTINGS = (
    "method",
    "require_budget",
    "budget_nmi_or_di_only",
    "annex_a_nmi_or_di_only",
    "required_influences",
)
_MEMBERS_SETTINGS = (
    *_PRINTED_SETTINGS,
    "time_zone",
    "organiser_receives_results",
    "keep_draft_b_to_members",
)


def sources(viewer: Viewer) -> QuerySet[Comparison]:
    """Those of the same design in which the pilot is a member, or that are published."""
    viewer.require(Action.COPY_SETUP)
    own = [one.comparison.pk for one in viewers_of(viewer.person) if one.can(Action.SEE_SETUP)]
    readable = Q(pk__in=own) | Q(pk__in=Comparison.objects.published())
    rows = Comparison.objects.filter(readable, design=viewer.comparison.design)
    return rows.exclude(pk=viewer.comparison.pk)


def start_from(viewer: Viewer, earlier: Comparison, parts: Collection[str] = PARTS) -> list[str]:
    """Copy these `PARTS`, all or none. Returns what the pilot should check."""
    with writing(viewer, Action.COPY_SETUP) as viewer:
        if (found := sources(viewer).filter(pk=earlier.pk).first()) is None:
            raise InputError(
                "Choose a comparison of this design in which you have a role, or one that is "
                "published."
            )
        if not parts:
            raise InputError("Choose what to take over.")
        source, notes = viewer_of(viewer.user, found), []
        if "measurand" in parts:
            notes += _copy_measurand(viewer, source)
        if "settings" in parts:
            _copy_settings(viewer, source)
        if "texts" in parts:
            notes += _copy_texts(viewer, source)
        text = f"Started from {found}: {', '.join(part for part in PARTS if part in parts)}."
        audit.record(viewer, "set-up", text, Audience.MEMBERS)
    return notes


def _snapshot(source: Viewer) -> Snapshot:
    """Of a comparison that the person is no member of, the public report's."""
    if not source.can(Action.SEE_SETUP):
        return figures_of(source.comparison)[0]
    try:
        return setup.setup_snapshot(source)
    except InputError as error:
        raise InputError(*(f"{source.comparison}: {cause}" for cause in error.messages)) from None


def _copy_measurand(viewer: Viewer, source: Viewer) -> list[str]:
    note = setup_of(viewer.comparison).take_over(viewer, _snapshot(source))
    return [note] + [f"{source.comparison} is simulated."] * source.comparison.simulated


def _copy_settings(viewer: Viewer, source: Viewer) -> None:
    values: dict[str, Any]
    if source.can(Action.SEE_SETUP):
        values = {name: getattr(source.comparison, name) for name in _MEMBERS_SETTINGS}
    else:
        printed = _snapshot(source)
        values = {name: getattr(printed, name) for name in _PRINTED_SETTINGS}
        values["required_influences"] = "\n".join(printed.required_influences)
    setup.change_settings(viewer, **values)


def _copy_texts(viewer: Viewer, source: Viewer) -> list[str]:
    """The protocol's text without its private notes, and the travel notes. No text is replaced."""
    earlier = source.comparison
    travel = deadlines.plan_of(source).logistics if source.can(Action.SEE_LOGISTICS) else ""
    if travel and not deadlines.plan_of(viewer).logistics:
        logistics.write_notes(viewer, travel)
    written = _protocol_text(source)
    if written is None:
        return [f"{earlier} has no protocol text that you may read, so none was taken over."]
    authors = "\n".join("; ".join(filter(None, (a.name, a.affiliation))) for a in written.authors)
    texts = written.prose | {
        manuscript.AUTHORS.key: authors,
        manuscript.REFERENCES.key: "\n".join(written.references),
    }
    ours: dict[str, Any] = {"comparison": viewer.comparison, "document": Document.PROTOCOL}
    for section, text in texts.items():
        if text:
            same_text = {"text": text, "with_marks": section in written.with_marks}
            Prose.objects.get_or_create(**ours, section=section, defaults=same_text)
    for plate in written.plates:
        same: dict[str, Any] = {
            "section": plate.section,
            "caption": plate.caption,
            "file_id": plate.file,
        }
        Illustration.objects.get_or_create(**ours, **same)
    return [f"The protocol's text is that of {earlier}. Check its names and dates."]


def _protocol_text(source: Viewer) -> Manuscript | None:
    """That of the last issued protocol; for its pilot, if none was issued, the draft."""
    issued = ReportVersion.objects.visible_to(source).filter(kind=Kind.PROTOCOL, is_preview=False)
    if version := issued.first():
        return plans.decode(version.plan).manuscript
    if source.can(Document.PROTOCOL.seen_with):
        return manuscript.current(source, Document.PROTOCOL)
    return None
