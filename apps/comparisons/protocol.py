"""Versions of the technical protocol, and each institute's approval of the latest."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from uuid import UUID

from django.db.models import OuterRef, Subquery

from apps.comparisons import audit, people
from apps.comparisons.extensions import Vouched
from apps.comparisons.models import (
    Audience,
    Comparison,
    Participant,
    ProtocolApproval,
    ProtocolVersion,
)
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.records.models import StoredFile


def issue(viewer: Viewer, name: str, data: bytes, changes: str = "") -> ProtocolVersion:
    """Make this file the protocol's next version, which every institute is asked to approve."""
    with writing(viewer, Action.WRITE_PROTOCOL) as viewer:
        comparison = viewer.comparison
        number = comparison.protocols.count() + 1
        if number > 1 and not changes.strip():
            raise InputError("Say what has changed since the last version.")
        version = ProtocolVersion.objects.create(
            comparison=comparison, number=number, file=StoredFile.store(name, data), changes=changes
        )
        text = f"Issued version {number} of the protocol."
        subject = (version.pk, version.file.sha256)
        audit.record(viewer, "protocol-issued", text, Audience.MEMBERS, subject=subject)
        everyone = people.addresses(comparison)
        people.notify(comparison, everyone, "comparisons/mail/protocol.txt", version=version)
    return version


def approve(viewer: Viewer, version: ProtocolVersion) -> None:
    with writing(viewer, Action.APPROVE_PROTOCOL) as viewer:
        if version != ProtocolVersion.objects.visible_to(viewer).first():
            raise InputError("There is a newer version of the protocol. Read and approve that one.")
        _, is_new = ProtocolApproval.objects.get_or_create(
            version=version, participant=viewer.institute, defaults={"author": viewer.person}
        )
        if is_new:
            text = f"{viewer.institute} approved version {version.number} of the protocol."
            audit.record(viewer, "protocol-approved", text, Audience.MEMBERS)


def approvals(comparisons: Sequence[Comparison]) -> dict[UUID, datetime | None]:
    """When each measuring institute approved the latest version, where there is one."""
    latest = ProtocolVersion.objects.filter(comparison=OuterRef("comparison")).values("pk")[:1]
    approval = ProtocolApproval.objects.filter(
        participant=OuterRef("pk"), version=OuterRef("latest")
    )
    institutes = (
        Participant.objects.filter(comparison__in=comparisons, measures=True)
        .annotate(latest=Subquery(latest))
        .filter(latest__isnull=False)
        .annotate(approved_at=Subquery(approval.values("created_at")))
    )
    return dict(institutes.values_list("pk", "approved_at"))


def approvals_seen_by(viewer: Viewer) -> list[tuple[Participant, datetime | None]]:
    if not viewer.can(Action.SEE_SETUP):
        return []
    when = approvals([viewer.comparison])
    return [(p, when[p.pk]) for p in Participant.objects.visible_to(viewer) if p.pk in when]


def vouched(comparison: Comparison) -> Iterator[Vouched]:
    for version in comparison.protocols.select_related("file"):
        yield Vouched(version.pk, str(version), version.file.sha256, [version.file])
