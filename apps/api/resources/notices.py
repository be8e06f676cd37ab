from typing import Any
from uuid import UUID

from rest_framework.fields import (
    BooleanField,
    CharField,
    ChoiceField,
    DateField,
    DateTimeField,
    ListField,
    UUIDField,
)

from apps.api.fields import Day, Reference, Text, Texts, name_of
from apps.api.operations import Page, Routes
from apps.api.shapes import Shape, shape_of
from apps.comparisons import audit
from apps.comparisons.models import Instrument
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer
from apps.metrology.errors import InputError
from apps.submissions import contents, notices, proposals
from apps.submissions.differences import Difference, differences
from apps.submissions.models import Kind, Notice, Outcome, Submission

routes = Routes("Notices and changes after Draft A")
_PROPOSALS: dict[str, Any] = {"among": proposals.visible_to}


class NoticeShape(Shape):
    id = UUIDField()
    created_at = DateTimeField()
    participant_id = UUIDField()
    participant = name_of("participant")
    instrument_id = UUIDField()
    instrument = name_of("instrument")
    where = CharField(allow_blank=True, help_text="Empty for all the results.")
    due = DateField()
    answered_at = DateTimeField(source="answer.created_at", allow_null=True)
    correction_id = UUIDField(
        source="answer.correction_id",
        allow_null=True,
        help_text="The submission that answered it, if any.",
    )


class NoticeWithRemarkShape(NoticeShape):
    remark = CharField(source="answer.remark", allow_null=True, allow_blank=True)


class NewNoticeShape(Shape):
    instrument_id = Reference(Instrument, source="instrument")
    due = Day(help_text="Draft A waits for the answer, or for the end of this day.")
    where = Texts(default=list, help_text="Some of the instrument's places; none means all.")


class PlacesShape(Shape):
    places = Texts()


class RemarkShape(Shape):
    remark = Text()


class ConsentShape(RemarkShape):
    agrees = BooleanField()


class ProposalShape(Shape):
    id = UUIDField(help_text="The submission's.")
    created_at = DateTimeField()
    participant = name_of("participant")
    instrument = name_of("instrument")
    kind = ChoiceField(Kind.choices)
    outcome = ChoiceField(
        Outcome.Result.choices,
        source="outcome.result",
        allow_null=True,
        help_text="Null while it is open.",
    )


class ProposalAnswerShape(Shape):
    participant = name_of("participant")
    agrees = BooleanField(source="consent.agrees", allow_null=True)
    remark = CharField(source="consent.remark", allow_null=True, allow_blank=True)


class ProposalInFullShape(ProposalShape):
    reason = CharField()
    withdraws = BooleanField()
    differences = shape_of(Difference)(
        many=True,
        allow_null=True,
        help_text="Once it is closed, only for its institute and the pilot.",
    )
    answers = ProposalAnswerShape(many=True)


class ConsentsShape(ConsentShape):
    proposal_ids = ListField(child=UUIDField(), min_length=1, max_length=500)


@routes.get("notices/", Action.SEE_HISTORY, gives=Page(NoticeShape))
def list_notices(viewer: Viewer) -> object:
    """The anomaly notices. A participant gets its own."""
    return Notice.objects.visible_to(viewer).select_related("participant", "instrument", "answer")


@routes.post("notices/", Action.SEND_NOTICE, takes=NewNoticeShape, gives=NoticeShape)
def send_notice(viewer: Viewer, **values: Any) -> object:
    """Ask a laboratory to check its results. It learns neither size nor sign."""
    return notices.send(viewer, **values)


@routes.get("instruments/{instrument_id}/places/", Action.SEND_NOTICE, gives=PlacesShape)
def get_notice_places(viewer: Viewer, instrument: Instrument) -> object:
    """The sites, series and points to which a notice can point."""
    return {
        "places": [name for names in notices.places(viewer, instrument).values() for name in names]
    }


@routes.get("notices/{notice_id}/", Action.SEE_HISTORY, gives=NoticeWithRemarkShape)
def get_notice(viewer: Viewer, notice: Notice) -> object:
    """A notice, with its answer."""
    if hasattr(notice, "answer"):
        what = f"the answer to the notice about {notice.instrument}"
        audit.record_opening(viewer, what, notice.participant)
    return notice


@routes.post("notices/{notice_id}/confirm/", Action.ANSWER_NOTICE, takes=RemarkShape)
def confirm_results(viewer: Viewer, notice: Notice, remark: str) -> None:
    """Answer that the results stand. To correct them instead, submit results with a reason."""
    notices.confirm(viewer, notice, remark)


@routes.get("proposals/", Action.SEE_DISCUSSION, gives=Page(ProposalShape))
def list_proposals(viewer: Viewer) -> object:
    """The changes and withdrawals proposed after Draft A. To make one, submit it with a reason."""
    return (
        proposals.visible_to(viewer)
        .select_related("participant", "instrument", "outcome")
        .defer("content")
    )


@routes.get(
    "proposals/{submission_id}/", Action.SEE_DISCUSSION, gives=ProposalInFullShape, **_PROPOSALS
)
def get_proposal(viewer: Viewer, proposal: Any) -> object:
    """What a proposal changes, why, and who has agreed."""
    if proposals.open_figures(viewer, proposal):
        proposal.differences = differences(proposal)
    proposal.withdraws = contents.withdraws(proposal)
    proposal.answers = [
        {"participant": who, "consent": given}
        for who, given in proposals.answers_to(viewer, proposal)
    ]
    return proposal


@routes.post("proposals/{submission_id}/answer/", Action.VOTE, takes=ConsentShape, **_PROPOSALS)
def answer_proposal(viewer: Viewer, proposal: Submission, **values: Any) -> None:
    """Agree or object for the caller's institute. The answer cannot be changed."""
    proposals.answer(viewer, proposal, **values)


@routes.post("proposals/answers/", Action.VOTE, takes=ConsentsShape)
def answer_proposals(viewer: Viewer, proposal_ids: list[UUID], **values: Any) -> None:
    """Give several proposals the same answer: all of them, or none if one is refused."""
    several = list(proposals.visible_to(viewer).filter(pk__in=proposal_ids))
    if len(several) < len(set(proposal_ids)):
        raise InputError("One of these ids names no proposal that you can see.")
    proposals.answer_several(viewer, several, **values)


@routes.post("proposals/{submission_id}/retract/", Action.CORRECT, **_PROPOSALS)
def retract_proposal(viewer: Viewer, proposal: Submission) -> None:
    """Take back the institute's own proposal."""
    proposals.retract(viewer, proposal)
