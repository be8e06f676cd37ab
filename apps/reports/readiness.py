"""What is still missing before a release, and what the release will show to whom."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils import timezone

from apps.comparisons import audit, transitions
from apps.comparisons.extensions import Missing
from apps.comparisons.models import Audience, Participant
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.transitions import StageChange
from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.pages.filters import day
from apps.planning.due import due_dates_of
from apps.reports import answers, comments, plans, revision
from apps.reports.contents.wording import counted, listed
from apps.reports.models import Kind, ReportVersion
from apps.submissions.rereading import telling

_ENTERS = {Kind.DRAFT_A: Stage.DRAFT_A, Kind.DRAFT_B: Stage.DRAFT_B, Kind.FINAL: Stage.FINAL}
_WHAT_HAPPENS = {
    Kind.DRAFT_A: "The draft goes to the members alone, who see every participant's results in it. "
    "Participants comment, and each institute votes on the method.",
    Kind.FOR_APPROVAL: "Draft B goes to the members alone, marked as confidential, and each "
    "institute is asked to approve it. The stage stays Draft A until you publish it.",
    Kind.DRAFT_B: "Draft B becomes public as it was circulated, without the confidential marks, "
    "and with its data. Draft A and the discussion stay confidential.",
    Kind.FINAL: "The final report becomes public, and never changes. You can add its DOI later.",
}
_WHAT_HAPPENS_TO_A_REVISION = {
    Kind.FOR_APPROVAL: "The revised Draft B goes to the members alone, and each institute is asked "
    "to approve it. Until you release it, the present Draft B stands and nothing of it is public.",
    Kind.DRAFT_B: "The revision replaces the present Draft B as it was circulated, with its data. "
    "Those who could read the earlier version still can.",
}
_KEPT = (
    "Draft B goes to the members as it was circulated, for the committee's review. Nothing is "
    "public before the final report."
)
VERBS = {
    Kind.DRAFT_A: "Release Draft A",
    Kind.FOR_APPROVAL: "Circulate Draft B for approval",
    Kind.DRAFT_B: "Publish Draft B",
    Kind.FINAL: "Publish the final report",
}


def verb(viewer: Viewer, kind: Kind) -> str:
    """The words on the button that releases the next version of a kind."""
    comparison = viewer.comparison
    revises = comparison.stage == Stage.DRAFT_B
    if kind == Kind.DRAFT_B:
        action = "Release" if comparison.keep_draft_b_to_members else "Publish"
        return f"{action} {'the revised ' * revises}Draft B"
    return "Circulate a revised Draft B" if revises and kind == Kind.FOR_APPROVAL else VERBS[kind]


def _what_happens(viewer: Viewer, kind: Kind) -> str:
    comparison = viewer.comparison
    if comparison.stage == Stage.DRAFT_B and kind in _WHAT_HAPPENS_TO_A_REVISION:
        return _WHAT_HAPPENS_TO_A_REVISION[kind]
    is_kept = kind == Kind.DRAFT_B and comparison.keep_draft_b_to_members
    return _KEPT if is_kept else _WHAT_HAPPENS[kind]


def outlook(viewer: Viewer, kind: Kind, method: str = "") -> StageChange:
    """`method` is the one that Draft B is to use, once it is known."""
    if stage := _ENTERS.get(kind):
        change = transitions.preview(viewer, stage)
        return replace(change, verb=verb(viewer, kind), what_happens=_what_happens(viewer, kind))
    stage = Stage(viewer.comparison.stage)
    before = revision.before_circulating if stage == Stage.DRAFT_B else _votes_missing
    missing = [*before(viewer, method), *_open_comments(viewer)]
    missing += telling.unconfirmed(viewer)
    return StageChange(
        stage=stage,
        verb=verb(viewer, kind),
        what_happens=_what_happens(viewer, kind),
        missing=sorted(missing, key=lambda item: not item.blocks),
        who_sees=transitions.who_sees(viewer.comparison, stage),
    )


def lacks_authors(viewer: Viewer, kind: Kind) -> bool:
    """Whether the next version of a kind on offer would reach the public with no authors."""
    return kind != Kind.DRAFT_A and not plans.draw_up(viewer, kind).manuscript.authors


def require_ready(viewer: Viewer, kind: Kind, method: str) -> StageChange:
    change = outlook(viewer, kind, method)
    if change.is_blocked:
        raise InputError(*(item.text for item in change.missing if item.blocks))
    return change


def go_on(viewer: Viewer, kind: Kind, method: str) -> None:
    """Move the stage, and record what was missing. The caller is `writing`."""
    if stage := _ENTERS.get(kind):
        transitions.enter(viewer, stage)
        return
    blind = list(telling.unconfirmed(viewer))
    for item in require_ready(viewer, kind, method).missing:
        audience = Audience.MEMBERS if item.known_to_members else Audience.DISCUSSION
        audience = Audience.PILOT if item in blind else audience
        audit.record(viewer, "went-on", f"Circulated Draft B although: {item.text}", audience)


def before_stage(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    if stage == Stage.FINAL and viewer.can(Action.RELEASE):
        yield from revision.before_final(viewer)
        yield from _open_comments(viewer)
    if stage != Stage.DRAFT_B or not viewer.can(Action.SEE_DISCUSSION):
        return
    latest = plans.latest_release(viewer)
    if latest is None or latest.kind != Kind.FOR_APPROVAL:
        text = "Draft B has not been circulated for the participants' approval."
        yield Missing(text, viewer.url("reports:list"), blocks=True)
        return
    if viewer.comparison.stage == Stage.DRAFT_B:
        yield from revision.before_replacing(viewer, latest)
    else:
        poll = answers.poll(viewer, latest)
        yield from _waiting(viewer, latest, poll.silent, "No answer to {version} from {who}.")
        yield from _waiting(viewer, latest, poll.objecting, "{who} did not approve {version}.")
    yield from _open_comments(viewer)


def _votes_missing(viewer: Viewer, method: str) -> Iterator[Missing]:
    draft = ReportVersion.objects.visible_to(viewer).releases().filter(kind=Kind.DRAFT_A).first()
    if draft is None:
        yield Missing("Draft A has not been released.", blocks=True)
        return
    poll, page = answers.poll(viewer, draft), viewer.url("reports:version", draft.pk)
    if draft == plans.latest_release(viewer):
        yield from _waiting(viewer, draft, poll.silent, "No vote on {version} from {who}.")
    if method and method not in draft.candidates:
        yield Missing(f"Draft B uses a method that {draft} did not show.", page)
    elif method and poll.leading and method not in poll.leading:
        preferred = listed(f"“{poll.choices[key]}”" for key in poll.leading)
        yield Missing(f"Draft B uses “{poll.choices[method]}”; {preferred} had more votes.", page)


def _waiting(
    viewer: Viewer, version: ReportVersion, institutes: list[Participant], wording: str
) -> Iterator[Missing]:
    """An institute holds the pilot up until its own deadline, extension included, has passed."""
    dates, milestone = due_dates_of(viewer.comparison), answers.MILESTONES[Kind(version.kind)]
    groups: dict[tuple[str, bool], list[str]] = {}
    for institute in institutes:
        end, last_day = dates.at(institute, milestone), day(dates.day(institute, milestone))
        if end is None:
            standing = "No deadline is set.", False
        elif timezone.now() < end:
            standing = f"The deadline, {last_day}, has not passed.", True
        elif end <= version.created_at:
            standing = f"The deadline, {last_day}, had passed before this draft went out.", False
        else:
            standing = f"The deadline, {last_day}, has passed.", False
        groups.setdefault(standing, []).append(institute.name)
    page = viewer.url("reports:version", version.pk)
    for (remark, blocks), names in groups.items():
        text = f"{wording.format(version=version, who=listed(names))} {remark}"
        yield Missing(text, page, blocks=blocks, known_to_members=True)


def _open_comments(viewer: Viewer) -> Iterator[Missing]:
    if number := comments.threads(viewer).filter(resolved_at=None).count():
        yield Missing(
            f"Not resolved: {counted(number, 'comment')}.", viewer.url("reports:comments")
        )
