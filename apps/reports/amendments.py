"""After the final report: its DOI, and corrigenda. The report's own files never change."""

from typing import Any

from django.utils import timezone

from apps.comparisons import audit, people
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.jobs import queue
from apps.jobs.kinds import JobKind, Store
from apps.jobs.models import Job
from apps.metrology.design import Progress
from apps.metrology.errors import InputError
from apps.reports import freezing, manuscript, plans
from apps.reports.manuscript import Manuscript
from apps.reports.models import AddedDoi, Kind, ReportFile, ReportVersion
from apps.reports.plans import Plan
from apps.reports.typed import typed_text

_SECTION = "correction"


def takes_doi(version: ReportVersion) -> bool:
    """A published final report or corrigendum whose files print none."""
    is_last_word = version.kind in (Kind.FINAL, Kind.CORRIGENDUM) and not version.is_preview
    return is_last_word and not version.doi


def add_doi(viewer: Viewer, version: ReportVersion, text: str) -> None:
    """Give a published document its DOI, or correct one that was added here."""
    with writing(viewer, Action.AMEND_REPORT) as viewer:
        found = ReportVersion.objects.visible_to(viewer).filter(pk=version.pk).first()
        if found is None:
            raise Hidden
        if found.doi:
            raise InputError(f"{found} prints its DOI. If that is wrong, publish a corrigendum.")
        if not takes_doi(found):
            raise InputError("Only the published final report or a corrigendum has a DOI.")
        doi, before = plans.read_doi(text), found.current_doi
        if doi != before:
            AddedDoi.objects.create(version=found, doi=doi, author=viewer.person)
            told = f"{found} has the DOI {doi}" + (f" instead of {before}." if before else ".")
            audit.record(viewer, "doi", told, Audience.MEMBERS)


def corrigenda(viewer: Viewer) -> list[ReportVersion]:
    if viewer.comparison.stage != Stage.FINAL:
        return []
    return list(ReportVersion.objects.visible_to(viewer).corrigenda())


def preview_corrigendum(viewer: Viewer, text: str) -> Job:
    """Make the next corrigendum from the pilot's Markdown, for the pilot's eyes."""
    viewer.require(Action.AMEND_REPORT)
    text = typed_text(text, "The corrigendum", manuscript.LONGEST_SECTION)
    if faults := manuscript.faults_in(text):
        raise InputError(*(f"The corrigendum, {fault}" for fault in faults))
    if not (text := manuscript.printed(text)):
        raise InputError("Say what is wrong in the final report, and what is right.")
    return queue.start(viewer, JOB.name, text=text)


def text_of(corrigendum: ReportVersion) -> str:
    return plans.decode(corrigendum.plan).manuscript.prose[_SECTION]


def is_current(viewer: Viewer, previewed: ReportVersion) -> bool:
    """Whether the number, the date and the report's DOI that it prints still hold."""
    return plans.decode(previewed.plan) == _plan(viewer, text_of(previewed))


def publish_corrigendum(viewer: Viewer, previewed: ReportVersion) -> ReportVersion:
    """Publish the very files that the pilot has read."""
    with writing(viewer, Action.AMEND_REPORT) as viewer:
        visible = ReportVersion.objects.visible_to(viewer)
        if not visible.filter(pk=previewed.pk, kind=Kind.CORRIGENDUM, is_preview=True).exists():
            raise Hidden
        if done := visible.corrigenda().filter(plan=previewed.plan).first():
            return done
        if not is_current(viewer, previewed):
            raise InputError("This preview's number, date or DOI is out of date. Make a new one.")
        rows = ReportFile.objects.visible_to(viewer).filter(version=previewed)
        version = plans.new_version(viewer, plans.decode(previewed.plan), is_preview=False)
        digest = freezing.release_copy(version, list(rows))
        subject = (version.pk, digest)
        audit.record(viewer, "released", f"Published {version}.", Audience.MEMBERS, subject=subject)
        everyone = people.addresses(viewer.comparison)
        people.notify(viewer.comparison, everyone, "reports/mail/released.txt", version=version)
    return version


def _final(viewer: Viewer) -> ReportVersion:
    final = ReportVersion.objects.visible_to(viewer).releases().filter(kind=Kind.FINAL).first()
    if final is None:
        raise InputError("There is no final report to correct.")
    return final


def _plan(viewer: Viewer, text: str) -> Plan:
    final = _final(viewer)
    report = plans.decode(final.plan)
    return Plan(
        kind=Kind.CORRIGENDUM,
        number=len(corrigenda(viewer)) + 1,
        after=final.pk,
        runs=report.runs,
        manuscript=Manuscript(
            prose={_SECTION: text},
            with_marks=(_SECTION,),
            authors=report.manuscript.authors,
            logo=report.manuscript.logo,
        ),
        setup=f"{timezone.now().date()} {final.current_doi}",
    )


def _work(viewer: Viewer, arguments: dict[str, Any], progress: Progress) -> Store:
    from apps.reports import rendering  # Typst and python-docx are for the worker alone

    plan = _plan(viewer, arguments["text"])
    version = plans.new_version(viewer, plan, is_preview=True)
    snapshot = plans.runs_of(viewer, plan)[0].outline
    files = rendering.corrigendum_files(version, plan, snapshot, _final(viewer), progress)
    return freezing.write(version, files).store_as_preview


JOB = JobKind(
    "corrigendum-preview",
    "Preview of the corrigendum",
    Action.AMEND_REPORT,
    Action.SEE_EVALUATION,
    _work,
)
