"""Anomaly notices: the pilot asks a laboratory to check, and tells it neither size nor sign."""

from collections.abc import Collection
from datetime import date

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Instrument, Role
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.formats.problems import quote
from apps.metrology.errors import InputError
from apps.planning.due import today
from apps.submissions import contents
from apps.submissions.designs import annexes_of
from apps.submissions.models import Kind, Notice, NoticeAnswer, Submission
from apps.submissions.remarks import clean_remark


def places(viewer: Viewer, instrument: Instrument) -> dict[str, list[str]]:
    """What a notice can point to, in groups: the sites, series or points that have results."""
    current = list(Submission.objects.visible_to(viewer).current().filter(instrument=instrument))
    results = next((each for each in current if each.kind == Kind.RESULTS), None)
    if results is None or contents.withdrawn(current):
        raise InputError(f"{instrument} has no results to check.")
    annexes = annexes_of(viewer.comparison)
    return annexes.places(setup_snapshot(viewer), contents.decode(results, annexes.row_type))


def send(viewer: Viewer, instrument: Instrument, due: date, where: Collection[str] = ()) -> Notice:
    """`where` holds some of the `places`; with none, the notice is about all the results."""
    with writing(viewer, Action.SEND_NOTICE) as viewer:
        comparison = viewer.comparison
        if instrument.comparison_id != comparison.pk:
            raise Hidden
        groups = places(viewer, instrument).values()
        if unknown := [text for text in where if not any(text in group for group in groups)]:
            raise InputError(
                f"{instrument} has no result at {quote(unknown[0])}. Choose a place at which it "
                "has one."
            )
        if due < today(comparison):
            raise InputError("The date for the answer is in the past. Choose today or a later day.")
        chosen = (", ".join(text for text in group if text in where) for group in groups)
        text = " at ".join(filter(None, chosen))
        unanswered = Notice.objects.visible_to(viewer).unanswered()
        if same := unanswered.filter(instrument=instrument, where=text, due=due).first():
            return same
        notice = Notice.objects.create(
            comparison=comparison,
            participant=instrument.participant,
            instrument=instrument,
            where=text,
            due=due,
            author=viewer.person,
        )
        _record(viewer, notice, notice, f"Asked for a check of the results of {instrument}.")
        to = people.addresses(comparison, participant=notice.participant)
        people.notify(comparison, to, "submissions/mail/notice.txt", notice=notice)
    return notice


def confirm(viewer: Viewer, notice: Notice, remark: str = "") -> None:
    """Answer that the results stand. To correct them instead, submit results with a reason."""
    with writing(viewer, Action.ANSWER_NOTICE) as viewer:
        if notice.participant_id != viewer.institute.pk:
            raise Hidden
        answer = NoticeAnswer.objects.filter(notice=notice).first()
        if answer and answer.correction_id:
            raise InputError("Your institute has already answered this notice with a correction.")
        if not answer:
            _answer(viewer, notice, remark=clean_remark(remark, "remark"))


def answer_with(viewer: Viewer, correction: Submission) -> None:
    """Corrected results answer every open notice about them. The caller is `writing`."""
    unanswered = Notice.objects.visible_to(viewer).unanswered()
    for notice in unanswered.filter(instrument=correction.instrument):
        _answer(viewer, notice, correction=correction)


def _answer(
    viewer: Viewer, notice: Notice, *, remark: str = "", correction: Submission | None = None
) -> None:
    answer = NoticeAnswer.objects.create(
        notice=notice, author=viewer.person, remark=remark, correction=correction
    )
    _record(viewer, notice, answer, f"Answered the notice about {notice.instrument}: {answer}.")
    pilots = people.addresses(viewer.comparison, Role.PILOT)
    people.notify(viewer.comparison, pilots, "submissions/mail/answered.txt", notice=notice)


def _record(viewer: Viewer, notice: Notice, row: Notice | NoticeAnswer, text: str) -> None:
    subject = (row.pk, row.digest())
    audit.record(
        viewer, "notice", text, Audience.INSTITUTE, participant=notice.participant, subject=subject
    )
