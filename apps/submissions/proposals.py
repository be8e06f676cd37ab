"""After Draft A, a change or a withdrawal takes effect only when every participant agrees."""

from collections.abc import Sequence

from django.db.models import Exists, OuterRef, Q

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, AuditEntry, Participant, Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage
from apps.comparisons.transitions import moved
from apps.comparisons.viewer import Hidden, Viewer, WrongStage, writing
from apps.metrology.errors import InputError
from apps.submissions.models import Consent, Occasion, Outcome, Submission
from apps.submissions.models.submission import SubmissionQuerySet
from apps.submissions.remarks import clean_remark


def visible_to(viewer: Viewer) -> SubmissionQuerySet:
    """Those who must agree see a proposal's reason and what it changes; not its files."""
    rows = Submission.objects.filter(comparison=viewer.comparison, occasion=Occasion.PROPOSAL)
    return rows.order_by("-created_at") if viewer.can(Action.SEE_DISCUSSION) else rows.none()


def still_open(rows: SubmissionQuerySet) -> SubmissionQuerySet:
    """The proposals among `rows` that wait for answers. One lapses when the stage moves on."""
    made_at_draft_b = AuditEntry.objects.filter(
        comparison=OuterRef("comparison"),
        event="stage",
        text=moved(Stage.DRAFT_A, Stage.DRAFT_B),
        created_at__lte=OuterRef("created_at"),
    )
    in_review = Q(Exists(made_at_draft_b), comparison__stage=Stage.DRAFT_B)
    of_this_stage = Q(comparison__stage=Stage.DRAFT_A) | in_review
    return rows.filter(of_this_stage, occasion=Occasion.PROPOSAL, outcome=None)


def pending(viewer: Viewer) -> SubmissionQuerySet:
    return still_open(visible_to(viewer))


def awaiting_answer(viewer: Viewer) -> SubmissionQuerySet:
    """The open proposals that the viewer's institute has yet to answer."""
    if not viewer.can(Action.VOTE):
        return pending(viewer).none()
    others = pending(viewer).exclude(participant=viewer.institute)
    return others.exclude(consents__participant=viewer.institute)


def is_open(viewer: Viewer, proposal: Submission) -> bool:
    return viewer.can(Action.COMMENT) and pending(viewer).filter(pk=proposal.pk).exists()


def open_figures(viewer: Viewer, proposal: Submission) -> bool:
    """Whether the viewer may see the figures that it changes; if so, the opening is recorded."""
    # Once it is closed, one of the two versions is a replaced one, which is not for everybody.
    own = Submission.objects.history_for(viewer).filter(pk=proposal.pk)
    if not (is_open(viewer, proposal) or own.exists()):
        return False
    audit.record_opening(viewer, f"the proposal of {proposal}", proposal.participant)
    return True


def answers_to(viewer: Viewer, proposal: Submission) -> list[tuple[Participant, Consent | None]]:
    """Each other institute, with its answer if it has given one."""
    given = {each.participant_id: each for each in proposal.consents.all()}
    others = Participant.objects.visible_to(viewer).filter(measures=True)
    return [(each, given.get(each.pk)) for each in others.exclude(pk=proposal.participant_id)]


def announce(viewer: Viewer, proposal: Submission) -> None:
    """The caller is `writing`."""
    text = f"{proposal.participant} proposed a change: {proposal.title}."
    audit.record(viewer, "proposal", text, Audience.DISCUSSION)
    _tell_all(viewer, proposal)
    _settle(viewer, proposal)


def answer(viewer: Viewer, proposal: Submission, *, agrees: bool, remark: str = "") -> None:
    """An institute answers once. One objection ends the proposal."""
    with writing(viewer, Action.VOTE) as viewer:
        institute = viewer.institute
        if not visible_to(viewer).filter(pk=proposal.pk).exists():
            raise Hidden
        if proposal.participant_id == institute.pk:
            raise InputError(
                "This is your institute's own proposal. Only the other institutes answer it."
            )
        if given := Consent.objects.filter(submission=proposal, participant=institute).first():
            if given.agrees == agrees:
                return
            raise InputError(f"{institute} has answered already, and an answer cannot change.")
        _require_open(viewer, proposal)
        consent = Consent.objects.create(
            submission=proposal,
            participant=institute,
            author=viewer.person,
            agrees=agrees,
            remark=clean_remark(remark, "remark"),
        )
        text = f"{institute} {'agreed' if agrees else 'objected'} to the change: {proposal.title}."
        subject = (consent.pk, consent.digest())
        audit.record(viewer, "proposal", text, Audience.DISCUSSION, subject=subject)
        _settle(viewer, proposal)


def answer_several(
    viewer: Viewer, several: Sequence[Submission], *, agrees: bool, remark: str = ""
) -> None:
    """Give each proposal the same answer: all of them, or none if one is refused."""
    with writing(viewer, Action.VOTE) as viewer:
        if not several:
            raise InputError("Choose at least one change.")
        for proposal in sorted(several, key=lambda one: one.created_at):
            try:
                answer(viewer, proposal, agrees=agrees, remark=remark)
            except InputError as error:
                raise InputError(
                    *(f"{proposal.title}: {cause}" for cause in error.messages),
                    "No answer was recorded.",
                ) from None


def retract(viewer: Viewer, proposal: Submission) -> None:
    with writing(viewer, Action.CORRECT) as viewer:
        if not visible_to(viewer).filter(pk=proposal.pk, participant=viewer.institute).exists():
            raise Hidden
        _require_open(viewer, proposal)
        _end(viewer, proposal, Outcome.Result.RETRACTED)


def _require_open(viewer: Viewer, proposal: Submission) -> None:
    if Outcome.objects.filter(submission=proposal).exists():
        raise InputError("This proposal is no longer open. Its page shows how it ended.")
    if not pending(viewer).filter(pk=proposal.pk).exists():
        raise WrongStage("This proposal lapsed with Draft B. Its institute can make it again.")


def _settle(viewer: Viewer, proposal: Submission) -> None:
    fresh = visible_to(viewer).get(pk=proposal.pk)
    consents = [consent for _, consent in answers_to(viewer, fresh)]
    if any(consent and not consent.agrees for consent in consents):
        _end(viewer, fresh, Outcome.Result.REFUSED)
    elif all(consents):
        _end(viewer, fresh, Outcome.Result.AGREED)


def _end(viewer: Viewer, proposal: Submission, result: Outcome.Result) -> None:
    outcome = Outcome.objects.create(submission=proposal, result=result)
    text = f"{outcome}: the change proposed by {proposal.participant} ({proposal.title})."
    subject = (outcome.pk, outcome.digest())
    audit.record(viewer, "proposal", text, Audience.DISCUSSION, subject=subject)
    _tell_all(viewer, proposal, outcome)


def _tell_all(viewer: Viewer, proposal: Submission, outcome: Outcome | None = None) -> None:
    to = people.addresses(viewer.comparison, Role.PARTICIPANT, Role.PILOT)
    template = "submissions/mail/proposal.txt"
    people.notify(viewer.comparison, to, template, proposal=proposal, outcome=outcome)
