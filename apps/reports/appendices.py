"""PDFs for the end of the report. Each is prepared, read by its owner, and then agreed to."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from uuid import UUID

from apps.comparisons import audit
from apps.comparisons import protocol as protocols
from apps.comparisons.models import Audience, ProtocolVersion
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.formats.limits import MEGABYTE
from apps.metrology.errors import InputError
from apps.records import discarding
from apps.records.models import StoredFile
from apps.reports.contents.wording import listed
from apps.reports.models import Appendix
from apps.reports.uploads.pdf import copy_pages
from apps.submissions.models import Submission, SubmittedFile

MOST_EACH = 6
# Together, so that the data package stays within what `keycomp verify` opens.
MOST_BYTES = 60 * MEGABYTE

_Kind = Appendix.Kind


@dataclass(frozen=True)
class Appended:
    """An agreed appendix, as a version's plan fixes it."""

    id: UUID
    title: str
    institute: str
    file: UUID
    pages: int


def kinds_for(viewer: Viewer) -> list[Appendix.Kind]:
    own = [_Kind.BUDGET, _Kind.REPORT] if viewer.can(Action.SEE_OWN_SUBMISSIONS) else []
    return [_Kind.PROTOCOL] * viewer.can(Action.SEE_EVALUATION) + own


def prepare(viewer: Viewer, kind: str, upload: tuple[str, bytes] | None = None) -> Appendix:
    """With no upload, takes the issued protocol, or the PDF that the institute submitted."""
    viewer.require(Action.APPEND)
    if kind not in kinds_for(viewer):
        raise InputError("The pilot appends the protocol, and each institute its own documents.")
    institute = None if kind == _Kind.PROTOCOL else viewer.institute
    basis = _bases(viewer)[institute.pk if institute else None]
    title, remarks = _described(viewer, _Kind(kind), is_upload=upload is not None)
    name, data = upload or _stored_pdf(viewer, kind)
    copy = copy_pages(data, name)
    with writing(viewer, Action.APPEND) as viewer:
        own = Appendix.objects.visible_to(viewer).filter(participant=institute)
        if own.count() >= MOST_EACH:
            raise InputError(
                f"You have {MOST_EACH} appendices, which is the limit. Remove one first."
            )
        return Appendix.objects.create(
            comparison=viewer.comparison,
            kind=kind,
            participant=institute,
            title=title,
            file=StoredFile.store("appendix.pdf", copy.content),
            pages=copy.pages,
            disclosures=[*remarks, *copy.disclosures],
            basis=basis,
        )


def agree(viewer: Viewer, appendix: Appendix) -> None:
    """From now on it goes into each version, and so in the end to the public."""
    with writing(viewer, Action.APPEND) as viewer:
        appendix = _own(viewer, appendix)
        if lapsed(viewer, [appendix]):
            raise InputError(
                "Since this copy was made, the submissions or the protocol that it belongs to "
                "have changed. Remove it, and add it again."
            )
        if appendix.agreed_by_id is None:
            appendix.agreed_by = viewer.person
            appendix.save()
            _record(viewer, appendix, f"Agreed to publish “{appendix}” with the report.")


def remove(viewer: Viewer, appendix: Appendix) -> None:
    """Released versions keep it; no later one has it, not even an approved Draft B."""
    with writing(viewer, Action.APPEND) as viewer:
        appendix = _own(viewer, appendix)
        if appendix.agreed_by_id:
            _record(viewer, appendix, f"Took back the agreement to publish “{appendix}”.")
        appendix.delete()
        discarding.discard_unused([appendix.file_id])


def opened(viewer: Viewer, appendix: Appendix) -> StoredFile:
    """Its file, with the pilot's look at an institute's blind data on record."""
    if appendix.participant:
        audit.record_opening(viewer, f"“{appendix}”", appendix.participant)
    return appendix.file


def is_own(viewer: Viewer, appendix: Appendix) -> bool:
    return appendix.participant in (None, viewer.participant)


def lapsed(viewer: Viewer, rows: Sequence[Appendix]) -> set[UUID]:
    """Those made before a correction or a new protocol: they may show what has been replaced."""
    bases = _bases(viewer) if rows else {}
    return {row.pk for row in rows if row.basis != bases[row.participant_id]}


def standing(viewer: Viewer) -> list[Appendix]:
    """Those that a version may hold now: the protocol first, then by institute."""
    rows = list(Appendix.objects.visible_to(viewer).filter(agreed_by__isnull=False))
    gone = lapsed(viewer, rows)
    kept = (row for row in rows if row.pk not in gone)
    return sorted(kept, key=lambda row: row.participant.name.casefold() if row.participant else "")


def as_appended(row: Appendix) -> Appended:
    institute = row.participant.name if row.participant else ""
    return Appended(row.pk, row.title, institute, row.file_id, row.pages)


def still_agreed(viewer: Viewer, appended: Sequence[Appended]) -> tuple[Appended, ...]:
    ids = {row.pk for row in standing(viewer)} if appended else set()
    return tuple(one for one in appended if one.id in ids)


def require_agreed(viewer: Viewer, appended: Sequence[Appended]) -> None:
    kept = still_agreed(viewer, appended)
    if gone := [f"“{one.title}”" for one in appended if one not in kept]:
        raise InputError(f"No longer agreed to: {listed(gone)}. Preview the report again.")
    files = StoredFile.objects.filter(pk__in=[one.file for one in appended])
    if appended and sum(file.size for file in files) > MOST_BYTES:
        limit = MOST_BYTES // MEGABYTE
        raise InputError(f"The appendices come to more than {limit} MB. Leave some out.")


def _own(viewer: Viewer, appendix: Appendix) -> Appendix:
    found = Appendix.objects.visible_to(viewer).filter(pk=appendix.pk).first()
    if found is None:
        raise Hidden
    if not is_own(viewer, found):
        raise InputError(
            f"Only {found.participant} can agree to this appendix or remove it. You can leave it "
            "out of the report, under “Leave out or reorder sections”."
        )
    return found


def _record(viewer: Viewer, appendix: Appendix, text: str) -> None:
    audience = Audience.INSTITUTE if appendix.participant else Audience.PILOT
    audit.record(viewer, "appendix", text, audience, participant=appendix.participant)


def _bases(viewer: Viewer) -> dict[UUID | None, str]:
    """By institute, and under None for the protocol."""
    ids: dict[UUID | None, list[UUID]] = defaultdict(list)
    ids[None] += ProtocolVersion.objects.visible_to(viewer).values_list("pk", flat=True)[:1]
    current = Submission.objects.history_for(viewer).current().order_by("pk")
    for institute, pk in current.values_list("participant", "pk"):
        ids[institute].append(pk)
    digests = {
        key: hashlib.sha256(b"".join(pk.bytes for pk in own)).hexdigest()
        for key, own in ids.items()
    }
    return defaultdict(str, digests)


def _described(viewer: Viewer, kind: Appendix.Kind, is_upload: bool) -> tuple[str, list[str]]:
    if kind != _Kind.PROTOCOL:
        return f"{kind.label} of {viewer.institute}", []
    if (issued := ProtocolVersion.objects.visible_to(viewer).first()) is None:
        return kind.label, ["No protocol was issued here, so no approval of it is on record."]
    remarks = ["This is your upload, not the file that was issued."] * is_upload
    if waiting := [one.name for one, when in protocols.approvals_seen_by(viewer) if not when]:
        remarks.append(f"Version {issued.number} has not been approved by {listed(waiting)}.")
    return f"{kind.label}, version {issued.number}", remarks


def _stored_pdf(viewer: Viewer, kind: str) -> tuple[str, bytes]:
    if kind == _Kind.PROTOCOL:
        files = [one.file for one in ProtocolVersion.objects.visible_to(viewer)[:1]]
    else:
        own = Submission.objects.current().filter(participant=viewer.institute, kind=kind)
        rows = SubmittedFile.objects.visible_to(viewer).filter(submission__in=own)
        files = [row.file for row in rows.select_related("file")]
    pdfs = [file for file in files if file.name.lower().endswith(".pdf")]
    if len(pdfs) != 1:
        there = "are several PDFs" if pdfs else "is no PDF"
        raise InputError(f"There {there} of that kind on the site. Upload the one to append.")
    return pdfs[0].name, pdfs[0].read()
