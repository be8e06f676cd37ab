"""Comments on the drafts, their replies, and whether they are resolved."""

from datetime import timedelta

import msgspec
from django.db.models import QuerySet
from django.utils import timezone

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Role
from apps.comparisons.policy import Action, Standing
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.errors import InputError
from apps.reports.document.anchors import Anchor
from apps.reports.models import COMMENTED, Comment, Kind, ReportVersion
from apps.reports.typed import typed_text

LONGEST_COMMENT = 10_000
_DOUBLE_CLICK = timedelta(seconds=10)


def drafts(viewer: Viewer) -> QuerySet[ReportVersion]:
    """The versions whose comments the viewer reads, the latest first."""
    kinds = COMMENTED if viewer.can(Action.SEE_DISCUSSION) else (Kind.DRAFT_B,)
    rows = ReportVersion.objects.visible_to(viewer).releases().filter(kind__in=kinds)
    return rows if viewer.can(Action.SEE_COMMENTS) else rows.none()


def readers(version: ReportVersion) -> str:
    """Who reads the comments on a version, in words."""
    if version.kind == Kind.DRAFT_B:
        return "the participants, the pilot and the reviewer"
    return "the participants and the pilot"


def anchors_of(version: ReportVersion) -> list[Anchor]:
    """The places of a draft that take comments, in reading order."""
    if version.kind == Kind.DRAFT_B and version.anchors == "[]":
        # Release 0.1.0 kept them only with the circulated version, which reads the same.
        same = version.comparison.report_versions.releases().filter(number=version.number)
        version = same.get(kind=Kind.FOR_APPROVAL)
    return msgspec.json.decode(version.anchors, type=list[Anchor])


def threads(viewer: Viewer) -> QuerySet[Comment]:
    return Comment.objects.visible_to(viewer).filter(parent=None)


def comment(viewer: Viewer, version: ReportVersion, anchor: str, text: str) -> Comment:
    """Start a thread on one of `anchors_of(version)`, or with no anchor on the whole draft."""
    with writing(viewer, Action.COMMENT) as viewer:
        if not drafts(viewer).filter(pk=version.pk).exists():
            raise Hidden
        titles = {"": ""} | {place.id: place.title for place in anchors_of(version)}
        if anchor not in titles:
            raise InputError(
                f"{version} has no section, table, figure or result “{anchor}”. Choose another "
                "place, or comment on the draft as a whole."
            )
        thread = Comment(version=version, anchor=anchor, anchor_title=titles[anchor])
        return _post(viewer, thread, text, f"Commented on {version}.")


def reply(viewer: Viewer, thread: Comment, text: str) -> Comment:
    with writing(viewer, Action.COMMENT) as viewer:
        thread = _thread(viewer, thread)
        answer = Comment(version=thread.version, parent=thread)
        return _post(viewer, answer, text, f"Replied to a comment on {thread.version}.")


def may_resolve(viewer: Viewer, thread: Comment) -> bool:
    """The pilot, and the institute or the reviewers that raised the point."""
    own = viewer.participant is not None and thread.participant_id == viewer.participant.pk
    own = own or (thread.by_reviewer and Standing.REVIEWING in viewer.standings)
    return viewer.can(Action.COMMENT) and (own or Standing.PILOT in viewer.standings)


def resolve(viewer: Viewer, thread: Comment, resolved: bool = True) -> None:
    with writing(viewer, Action.COMMENT) as viewer:
        thread = _thread(viewer, thread)
        if not may_resolve(viewer, thread):
            raise InputError(
                "Only the pilot, or whoever raised the point, can resolve or reopen it."
            )
        if bool(thread.resolved_at) == resolved:
            return
        thread.resolved_at = timezone.now() if resolved else None
        thread.resolved_by = viewer.person if resolved else None
        thread.save(update_fields=["resolved_at", "resolved_by"])
        text = f"{'Resolved' if resolved else 'Reopened'} a comment on {thread.version}."
        audit.record(viewer, "comment-resolved", text, _audience(thread))


def _audience(one: Comment) -> Audience:
    return Audience.REVIEW if one.version.kind == Kind.DRAFT_B else Audience.DISCUSSION


def _thread(viewer: Viewer, any_comment: Comment) -> Comment:
    thread = threads(viewer).filter(pk=any_comment.parent_id or any_comment.pk).first()
    if thread is None:
        raise Hidden
    return thread


def _post(viewer: Viewer, new: Comment, text: str, event: str) -> Comment:
    comparison = viewer.comparison
    new.comparison, new.author, new.participant = comparison, viewer.person, viewer.participant
    new.by_reviewer = not viewer.can(Action.SEE_DISCUSSION)
    new.text = typed_text(text, "The comment", LONGEST_COMMENT, required=True)
    same = {name: getattr(new, name) for name in ("version", "anchor", "parent", "author", "text")}
    recent = Comment.objects.visible_to(viewer).filter(
        created_at__gt=timezone.now() - _DOUBLE_CLICK
    )
    if posted := recent.filter(**same).first():
        return posted
    new.save()
    audit.record(viewer, "comment", event, _audience(new))
    told = set(people.addresses(comparison, Role.PILOT))
    if thread := new.parent:
        earlier = [thread, *thread.replies.select_related("participant")]
        for institute in {one.participant for one in earlier if one.participant}:
            told |= set(people.addresses(comparison, participant=institute))
        if any(one.by_reviewer for one in earlier):
            told |= set(people.addresses(comparison, Role.REVIEWER))
    told.discard(viewer.person.email)
    people.notify(comparison, told, "reports/mail/comment.txt", comment=new)
    return new
