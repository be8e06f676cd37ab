from collections.abc import Iterator, Sequence
from functools import partial

from django.db.models import Count

from apps.comparisons import extensions
from apps.comparisons.extensions import Deliverable, Duty, Panel, Tab
from apps.comparisons.models import Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.viewer import Viewer
from apps.evaluations.models import Run
from apps.evaluations.published import SOURCES
from apps.evaluations.runs import AFTER_RUNS
from apps.evaluations.staleness import stale_among
from apps.jobs.kinds import KINDS
from apps.planning.due import common_dates, dated_duty
from apps.reports import (
    amendments,
    answers,
    citation_index,
    freezing,
    plans,
    protocol,
    published,
    readiness,
    releases,
    revision,
)
from apps.reports.contents.wording import counted
from apps.reports.front import front
from apps.reports.models import Comment, Kind, ReportVersion
from apps.reports.overtaken import overtaken

# By the kind of the latest release: the step, and the milestone that dates it.
_PILOTS_NEXT_STEP = {
    None: ("Write and release Draft A", "draft_a"),
    Kind.DRAFT_A.value: ("Circulate Draft B once the votes are in", "draft_b"),
    Kind.FOR_APPROVAL.value: ("Publish Draft B once it is approved", "draft_b"),
    Kind.DRAFT_B.value: ("Publish the final report after the committee's review", ""),
}


def _pilots_duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    pilots = [viewer for viewer in viewers if viewer.can(Action.RELEASE)]
    piloted = [viewer.comparison for viewer in pilots]
    dates = common_dates(piloted)
    released = ReportVersion.objects.releases().filter(comparison__in=piloted).reverse()
    latest = dict(released.values_list("comparison", "kind"))
    threads = Comment.objects.filter(comparison__in=piloted, parent=None, resolved_at=None)
    unresolved = dict(threads.order_by().values_list("comparison").annotate(Count("pk")))
    is_overtaken = overtaken(piloted)
    for viewer, comparison in zip(pilots, piloted, strict=True):
        if comparison.pk not in is_overtaken:  # evaluating comes first, and is a duty of its own
            continue
        if number := unresolved.get(comparison.pk):
            text = f"Answer and resolve {counted(number, 'comment')}"
            yield Duty(comparison, text, comparison.url("reports:comments"))
        step, milestone = _PILOTS_NEXT_STEP[latest.get(comparison.pk)]
        if comparison.stage == Stage.DRAFT_B and milestone:
            step, milestone = "Release the revised Draft B once all have approved it", ""
        day = dates[comparison.pk].get(milestone)
        if is_overtaken[comparison.pk] and _is_stale(viewer):
            text = "Evaluate again: an input has changed since the last run"
            yield dated_duty(comparison, text, comparison.url("evaluations:index"), day)
        yield dated_duty(comparison, step, comparison.url("reports:list"), day)


def _is_stale(viewer: Viewer) -> bool:
    return bool(stale_among(viewer, Run.objects.visible_to(viewer).with_inputs()[:1]))


def _reviewers_duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    for viewer in viewers:
        if Role.REVIEWER in viewer.roles and viewer.comparison.stage == Stage.DRAFT_B:
            text = "Review Draft B, and comment where it needs a change"
            yield Duty(viewer.comparison, text, viewer.url("reports:list"))


def _deliverable(order: int, kind: Kind, label: str, task: str) -> Deliverable:
    return Deliverable(
        order=order,
        key=answers.MILESTONES[kind],
        label=label,
        task=task,
        milestone=answers.MILESTONES[kind],
        url_name="reports:latest",
        stages=frozenset({Stage.DRAFT_A}),
        status=partial(answers.answered, kind),
    )


KINDS.update({job.name: job for job in (releases.PREVIEW, releases.RELEASE, protocol.JOB)})
KINDS[amendments.JOB.name] = amendments.JOB
AFTER_RUNS.append(citation_index.store_soon)
SOURCES.append(published.figures)
extensions.TABS.append(
    Tab(
        70,
        "Reports",
        "reports:list",
        Action.SEE_SUMMARY,
        lambda viewer: viewer.can(Action.SEE_SETUP) or viewer.can(Action.SEE_PUBLIC_REPORT),
    )
)
extensions.PANELS += [
    Panel(4, "reports/_panel.html", plans.latest_release),
    Panel(5, "reports/_front.html", front),
    Panel(6, "reports/_corrigenda.html", lambda viewer: amendments.corrigenda(viewer) or None),
]
extensions.DELIVERABLES += [
    _deliverable(70, Kind.DRAFT_A, "Vote on Draft A", "Read Draft A, comment and vote"),
    _deliverable(80, Kind.FOR_APPROVAL, "Answer to Draft B", "Approve Draft B, or say why not"),
]
extensions.DUTIES += [_pilots_duties, _reviewers_duties, revision.owed]
extensions.STAGE_CHECKS.append(readiness.before_stage)
extensions.RELEASE_PAGES |= dict.fromkeys(
    (Stage.DRAFT_A, Stage.DRAFT_B, Stage.FINAL), "reports:prepare"
)
extensions.VOUCHED += [freezing.vouched, published.vouched]
