from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef
from django.urls import reverse

from apps.accounts import signals
from apps.comparisons import accounts, extensions, protocol, sealing
from apps.comparisons.designs import setup_of
from apps.comparisons.extensions import Deliverable, Duty, Missing, Tab
from apps.comparisons.models import Application, Membership, Participant, ProtocolVersion, Role
from apps.comparisons.policy import Action
from apps.comparisons.stages import Stage, between
from apps.comparisons.viewer import Viewer


def _setup_missing(viewer: Viewer, stage: Stage) -> Iterator[Missing]:
    if stage == Stage.EVALUATION:
        for institute in sealing.must_seal(viewer):
            yield Missing(
                f"{institute} has not sealed its results. Closing seals them as they are."
            )
    if stage not in (Stage.REGISTRATION, Stage.MEASUREMENT):
        return
    needed = stage == Stage.MEASUREMENT
    for text in setup_of(viewer.comparison).missing(viewer):
        yield Missing(text, viewer.url("comparisons:setup"), blocks=needed)

    people = viewer.url("comparisons:people")
    acting = Membership.objects.filter(
        participant=OuterRef("pk"), ended_at=None, role__in=[Role.PARTICIPANT, Role.PILOT]
    )
    institutes = Participant.objects.visible_to(viewer).filter(measures=True)
    if institutes.count() < 2:
        yield Missing("Fewer than two institutes take part.", people)
    if unmanned := institutes.exclude(Exists(acting)):
        yield Missing(f"Nobody has joined yet for {', '.join(map(str, unmanned))}.", people)
    if not needed and (stateless := institutes.filter(country="")):
        text = f"No country is given for {', '.join(map(str, stateless))}. Reports print it."
        yield Missing(text, people)

    page = viewer.url("comparisons:protocol")
    if not ProtocolVersion.objects.visible_to(viewer).exists():
        yield Missing("No protocol has been issued.", page, known_to_members=True)
    elif waiting := [str(p) for p, when in protocol.approvals_seen_by(viewer) if not when]:
        text = f"The protocol is not yet approved by {', '.join(waiting)}."
        yield Missing(text, page, known_to_members=True)


_PILOTS_NEXT_STEP = {
    Stage.PREPARATION: "Finish the set-up, then open registration",
    Stage.REGISTRATION: "Open submissions when the measurements begin",
    Stage.MEASUREMENT: "Close submissions once the results are in",
}


def _pilots_duties(viewers: Sequence[Viewer]) -> Iterator[Duty]:
    piloted = [viewer.comparison for viewer in viewers if viewer.can(Action.MANAGE_INSTITUTES)]
    waiting = Application.objects.filter(comparison__in=piloted).select_related("comparison")
    for application in waiting:
        comparison = application.comparison
        text = f"Decide the application of {application.name}"
        yield Duty(comparison, text, comparison.url("comparisons:people"))
    for comparison in piloted:
        if step := _PILOTS_NEXT_STEP.get(Stage(comparison.stage)):
            yield Duty(comparison, step, comparison.url("comparisons:stage"))
    for viewer in viewers:
        if viewer.lacks_second_factor:
            text = "Use two-factor sign-in, which this comparison requires of you"
            then = {"next": viewer.comparison.get_absolute_url()}
            yield Duty(viewer.comparison, text, reverse("accounts:second_factor", query=then))


extensions.TABS += [
    Tab(0, "Overview", "comparisons:overview", Action.SEE_SUMMARY),
    Tab(10, "Set-up", "comparisons:setup", Action.SEE_SETUP),
    Tab(
        15,
        "Protocol",
        "comparisons:protocol",
        Action.SEE_PROTOCOL,
        lambda viewer: viewer.can(Action.SEE_SETUP) or viewer.comparison.protocol_is_public,
    ),
    Tab(20, "People", "comparisons:people", Action.SEE_PEOPLE),
    Tab(90, "Audit trail", "comparisons:audit", Action.SEE_AUDIT_TRAIL),
]
extensions.DELIVERABLES.append(
    Deliverable(
        order=10,
        key="protocol",
        label="Protocol approved",
        task="Approve the protocol",
        milestone="protocol_approval",
        url_name="comparisons:protocol",
        stages=between(Stage.PREPARATION, Stage.MEASUREMENT),
        status=protocol.approvals,
    )
)
extensions.DUTIES.append(_pilots_duties)
extensions.STAGE_CHECKS.append(_setup_missing)
extensions.VOUCHED.append(protocol.vouched)
signals.second_factor_reset.connect(accounts.record_reset)
signals.erasing.connect(accounts.erase)
