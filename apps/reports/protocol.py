"""The technical protocol, generated from the set-up. It reads no submission and no run."""

from dataclasses import replace
from typing import Any

from apps.comparisons import audit
from apps.comparisons import protocol as versions
from apps.comparisons.models import Audience, Operator, ProtocolVersion
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.evaluations.encoding import digest
from apps.jobs import queue
from apps.jobs.kinds import JobKind, Store
from apps.jobs.models import Job
from apps.metrology.design import Progress
from apps.metrology.errors import InputError
from apps.metrology.snapshot import Snapshot
from apps.planning.snapshot import add_plans
from apps.reports import freezing, manuscript, plans
from apps.reports.models import Document, Kind, ReportFile, ReportVersion
from apps.reports.plans import Plan
from apps.reports.typed import typed_text


def preview(viewer: Viewer, changes: str = "") -> Job:
    """Make the next version as PDF and Word, for the pilot's eyes."""
    viewer.require(Action.WRITE_PROTOCOL)
    note = manuscript.printed(typed_text(changes, "The note on changes", plans.LONGEST_NOTE))
    plan = _plan(viewer, snapshot_of(viewer), note)
    if plan.number > 1 and not note:
        raise InputError("Say what has changed since the last version.")
    return queue.start(viewer, JOB.name, note=note)


def is_current(viewer: Viewer, previewed: ReportVersion) -> bool:
    """Whether the set-up, the text and the version's number are still those of the preview."""
    then = plans.decode(previewed.plan)
    return then == _plan(viewer, snapshot_of(viewer), then.note)


def issue(viewer: Viewer, previewed: ReportVersion) -> ProtocolVersion:
    """Issue the previewed PDF. Members also get its page and its Word file."""
    with writing(viewer, Action.WRITE_PROTOCOL) as viewer:
        previews = ReportVersion.objects.visible_to(viewer).filter(is_preview=True)
        if not previews.filter(pk=previewed.pk, kind=Kind.PROTOCOL).exists():
            raise Hidden
        if not is_current(viewer, previewed):
            raise InputError("The protocol or the set-up has changed since. Preview it again.")
        rows = list(ReportFile.objects.visible_to(viewer).filter(version=previewed))
        pdf = next(row.file for row in rows if row.format == ReportFile.Format.PDF)
        issued = versions.issue(viewer, pdf.name, pdf.read(), plans.decode(previewed.plan).note)
        version = ReportVersion(
            comparison=viewer.comparison,
            kind=Kind.PROTOCOL,
            number=issued.number,
            is_preview=False,
            author=viewer.person,
            plan=previewed.plan,
            changes=previewed.changes,
        )
        subject = (version.pk, freezing.release_copy(version, rows))
        text = f"Generated version {issued.number} of the protocol from the set-up."
        audit.record(viewer, "protocol-generated", text, Audience.MEMBERS, subject=subject)
    return issued


def snapshot_of(viewer: Viewer) -> Snapshot:
    # The notes of an import may speak of results.
    return replace(add_plans(viewer, setup_snapshot(viewer)), notes=())


def _plan(viewer: Viewer, snapshot: Snapshot, note: str) -> Plan:
    operators: dict[str, tuple[str, ...]] = {}
    for institute, name in Operator.objects.visible_to(viewer).values_list(
        "participant__name", "name"
    ):
        operators[institute] = (*operators.get(institute, ()), name)
    return Plan(
        kind=Kind.PROTOCOL,
        number=viewer.comparison.protocols.count() + 1,
        manuscript=manuscript.current(viewer, Document.PROTOCOL),
        note=note,
        setup=digest(snapshot),
        time_zone=viewer.comparison.time_zone,
        operators=operators,
        members_only=viewer.comparison.keep_draft_b_to_members,
    )


def _work(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    from apps.reports import rendering  # Typst and python-docx are for the worker alone

    snapshot = snapshot_of(viewer)
    plan = _plan(viewer, snapshot, arguments["note"])
    version = plans.new_version(viewer, plan, is_preview=True)
    files = rendering.protocol_files(version, plan, snapshot, progress)
    return freezing.write(version, files).store_as_preview


JOB = JobKind(
    "protocol-preview",
    "Preview of the protocol",
    Action.WRITE_PROTOCOL,
    Action.SEE_EVALUATION_INPUTS,
    _work,
)
