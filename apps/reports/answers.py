"""Each institute's answer to a draft: its vote on the method, or its approval of Draft B."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, Subquery

from apps.comparisons import audit, people
from apps.comparisons.models import Audience, Comparison, Participant, Role
from apps.comparisons.once import once_a_page
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError
from apps.metrology.evaluation import DESIGNS
from apps.reports.models import CONFIDENTIAL, Answer, Kind, ReportVersion
from apps.reports.typed import typed_text

LONGEST_REMARK = 4000
MILESTONES = {Kind.DRAFT_A: "draft_a_comments", Kind.FOR_APPROVAL: "draft_b"}


@dataclass(frozen=True)
class Poll:
    """How the measuring institutes have answered one draft."""

    version: ReportVersion
    choices: dict[str, str]
    answers: Sequence[tuple[Participant, Answer | None]]

    @property
    def rows(self) -> list[tuple[Participant, Answer | None, str]]:
        return [(who, a, self.choices[a.choice] if a else "") for who, a in self.answers]

    @property
    def tally(self) -> list[tuple[str, int]]:
        return [(label, self._counts[choice]) for choice, label in self.choices.items()]

    @property
    def leading(self) -> list[str]:
        """The choices with the most votes; none before the first vote."""
        most = max(self._counts.values(), default=0)
        return [choice for choice in self.choices if most and self._counts[choice] == most]

    @property
    def silent(self) -> list[Participant]:
        return [who for who, answer in self.answers if answer is None]

    @property
    def objecting(self) -> list[Participant]:
        return [who for who, answer in self.answers if answer and answer.choice == Answer.OBJECT]

    @property
    def _counts(self) -> Counter[str]:
        return Counter(answer.choice for _, answer in self.answers if answer)


@once_a_page
def poll(viewer: Viewer, version: ReportVersion) -> Poll:
    viewer.require(Action.SEE_DISCUSSION)
    answers = Answer.objects.visible_to(viewer).filter(version=version).select_related("author")
    given = {answer.participant_id: answer for answer in answers}
    institutes = Participant.objects.visible_to(viewer).filter(measures=True)
    return Poll(version, _choices(viewer, version), [(p, given.get(p.pk)) for p in institutes])


def open_draft(viewer: Viewer) -> ReportVersion | None:
    """The draft that takes answers now. Each version asks afresh, since its numbers may differ."""
    latest = ReportVersion.objects.visible_to(viewer).releases().first()
    return latest if latest and latest.kind in CONFIDENTIAL else None


def vote(viewer: Viewer, version: ReportVersion, method: str, remark: str = "") -> Answer:
    """Choose one of Draft A's methods for the viewer's institute, in place of any earlier vote."""
    return answer(viewer, version, method, remark)


def approve(viewer: Viewer, version: ReportVersion, remark: str = "") -> Answer:
    return answer(viewer, version, Answer.APPROVE, remark)


def answer(viewer: Viewer, version: ReportVersion, choice: str, remark: str = "") -> Answer:
    with writing(viewer, Action.VOTE) as viewer:
        if version != open_draft(viewer):
            raise InputError("There is a newer draft. Read and answer that one.")
        choices = _choices(viewer, version)
        if choice not in choices:
            raise InputError(f"“{choice}” is no answer to {version}. Choose: {', '.join(choices)}.")
        objects = choice == Answer.OBJECT
        remark = typed_text(remark, "The remark", LONGEST_REMARK)
        if objects and not remark:
            raise InputError("Say in the remark what must change before you can approve.")
        given, _ = Answer.objects.update_or_create(
            comparison=viewer.comparison,
            version=version,
            participant=viewer.institute,
            defaults={"choice": choice, "remark": remark, "author": viewer.person},
        )
        text = f"{viewer.institute} answered {version}: {choices[choice]}."
        audit.record(viewer, "answered", text, Audience.DISCUSSION)
        pilots = people.addresses(viewer.comparison, Role.PILOT)
        if objects:
            people.notify(viewer.comparison, pilots, "reports/mail/answered.txt", version=version)
        elif not poll(viewer, version).silent:
            key = f"all-answered:{version.pk}"
            template = "reports/mail/all_answered.txt"
            people.notify(viewer.comparison, pilots, template, key, version=version)
    return given


def answered(kind: Kind, comparisons: Sequence[Comparison]) -> dict[UUID, datetime | None]:
    """When each institute answered the latest draft of a kind. Never how it answered."""
    released = ReportVersion.objects.releases().filter(comparison=OuterRef("comparison"))
    # A revised Draft B comes after the deadlines: `revision.owed` tells who must answer it.
    drafts = released.filter(
        ~Exists(released.filter(kind=Kind.DRAFT_B, place__lt=OuterRef("place")))
    )
    given = Answer.objects.filter(participant=OuterRef("pk"), version=OuterRef("draft"))
    institutes = (
        Participant.objects.filter(comparison__in=comparisons, measures=True)
        .annotate(
            draft=Subquery(drafts.filter(kind=kind).values("pk")[:1]),
            latest=Subquery(drafts.values("pk")[:1]),
        )
        .filter(draft__isnull=False)
        .annotate(answered_at=Subquery(given.values("created_at")))
    )
    # Once a later version has replaced the draft, nobody owes it an answer.
    return {
        institute: when
        for institute, when, draft, latest in institutes.values_list(
            "pk", "answered_at", "draft", "latest"
        )
        if when or draft == latest
    }


def _choices(viewer: Viewer, version: ReportVersion) -> dict[str, str]:
    if version.kind == Kind.FOR_APPROVAL:
        return {Answer.APPROVE: "Approve", Answer.OBJECT: "Do not approve"}
    design = DESIGNS[viewer.comparison.design]
    return {key: design.method(key).label for key in version.candidates}
