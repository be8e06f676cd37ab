from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework.fields import BooleanField, CharField, DateTimeField, DictField, UUIDField

from apps.api.fields import Text, Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.reports import answers, comments
from apps.reports.document.anchors import Anchor
from apps.reports.models import CONFIDENTIAL, Comment, ReportVersion

routes = Routes("Comments, votes and approvals")
_DRAFTS: dict[str, Any] = {
    "among": lambda viewer: (
        ReportVersion.objects.visible_to(viewer).releases().filter(kind__in=CONFIDENTIAL)
    )
}
_COMMENTED: dict[str, Any] = {"among": comments.drafts}


class ReplyShape(Shape):
    id = UUIDField(read_only=True)
    created_at = DateTimeField(read_only=True)
    author = name_of("author")
    participant = name_of("participant", allow_null=True)
    by_reviewer = BooleanField(read_only=True)
    text = CharField()


class CommentShape(ReplyShape):
    report_id = UUIDField(source="version_id", read_only=True)
    anchor = Text(help_text="The id of one of the draft's anchors. Empty for the whole draft.")
    anchor_title = CharField(read_only=True)
    resolved_at = DateTimeField(read_only=True, allow_null=True)
    replies = ReplyShape(many=True, read_only=True)


class CommentQuery(Shape):
    resolved = BooleanField(required=False)


class ResolutionShape(Shape):
    resolved = BooleanField()


class AnswerShape(Shape):
    choice = CharField(help_text="For Draft A, a method's key. For Draft B, approve or object.")
    remark = Text(help_text="The participants and the pilot read it.")
    changed_at = DateTimeField(read_only=True)
    author = name_of("author")


class InstituteAnswerShape(Shape):
    participant_id = UUIDField(source="participant.pk")
    participant = name_of("participant")
    answer = AnswerShape(allow_null=True)


class PollShape(Shape):
    choices = DictField(child=CharField(), help_text="The name of each choice, by its key.")
    leading = Texts(help_text="The choices with the most votes.")
    answers = InstituteAnswerShape(many=True)


def _threads(viewer: Viewer) -> QuerySet[Comment]:
    replies = Comment.objects.visible_to(viewer).select_related("author", "participant")
    return (
        comments.threads(viewer)
        .select_related("author", "participant")
        .prefetch_related(Prefetch("replies", replies))
    )


@routes.get("comments/", Action.SEE_COMMENTS, takes=CommentQuery, gives=Page(CommentShape))
def list_comments(viewer: Viewer, resolved: bool | None = None) -> object:
    """The comments on all drafts, with their replies. A reviewer gets those on Draft B."""
    threads = _threads(viewer)
    return threads if resolved is None else threads.filter(resolved_at__isnull=not resolved)


@routes.get(
    "reports/{reportversion_id}/anchors/",
    Action.SEE_COMMENTS,
    gives=Page(shape_of(Anchor)),
    **_COMMENTED,
)
def list_anchors(viewer: Viewer, draft: ReportVersion) -> object:
    """The sections, tables, figures and results of a draft that take comments."""
    return comments.anchors_of(draft)


@routes.post(
    "reports/{reportversion_id}/comments/",
    Action.COMMENT,
    takes=CommentShape,
    gives=CommentShape,
    **_COMMENTED,
)
def post_comment(viewer: Viewer, draft: ReportVersion, anchor: str, text: str) -> object:
    """Comment on a draft."""
    return comments.comment(viewer, draft, anchor, text)


@routes.post("comments/{comment_id}/replies/", Action.COMMENT, takes=ReplyShape, gives=ReplyShape)
def post_reply(viewer: Viewer, thread: Comment, text: str) -> object:
    """Reply to a comment."""
    return comments.reply(viewer, thread, text)


@routes.put("comments/{comment_id}/resolution/", Action.COMMENT, takes=ResolutionShape)
def resolve_comment(viewer: Viewer, thread: Comment, resolved: bool) -> None:
    """Resolve or reopen a comment, as the pilot, or the institute or reviewer that made it."""
    comments.resolve(viewer, thread, resolved)


@routes.get("reports/{reportversion_id}/poll/", Action.SEE_DISCUSSION, gives=PollShape, **_DRAFTS)
def get_poll(viewer: Viewer, draft: ReportVersion) -> object:
    """How each institute has answered a draft, and who has not."""
    poll = answers.poll(viewer, draft)
    given = [{"participant": who, "answer": answer} for who, answer in poll.answers]
    return {"choices": poll.choices, "leading": poll.leading, "answers": given}


@routes.put(
    "reports/{reportversion_id}/answer/",
    Action.VOTE,
    takes=AnswerShape,
    gives=AnswerShape,
    **_DRAFTS,
)
def answer_draft(viewer: Viewer, draft: ReportVersion, choice: str, remark: str) -> object:
    """Vote on Draft A's method, or approve Draft B, for the caller's institute."""
    return answers.answer(viewer, draft, choice, remark)
