"""Moving from one stage to another: what is missing, what it shows to whom, and the move."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.comparisons import audit, extensions, people, sealing
from apps.comparisons.extensions import Missing
from apps.comparisons.models import Audience, Comparison
from apps.comparisons.policy import Action
from apps.comparisons.stages import BLIND, KEPT_TO_MEMBERS, RELEASED, WHAT_HAPPENS, Stage
from apps.comparisons.trail.chain import recording
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.errors import InputError

_ORDER = list(Stage)
_FORWARD = {
    Stage.REGISTRATION: "Open registration",
    Stage.MEASUREMENT: "Open submissions",
    Stage.EVALUATION: "Close submissions",
    Stage.DRAFT_A: "Release Draft A",
    Stage.DRAFT_B: "Publish Draft B",
    Stage.FINAL: "Publish the final report",
}
_BACK = {
    Stage.PREPARATION: "Go back to preparation",
    Stage.REGISTRATION: "Go back to registration",
    Stage.MEASUREMENT: "Reopen submissions",
}


@dataclass(frozen=True)
class StageChange:
    """What a move would mean; comparisons/_stage_change.html shows it."""

    stage: Stage
    verb: str
    what_happens: str
    missing: Sequence[Missing]
    who_sees: Sequence[tuple[str, str]]

    @property
    def is_blocked(self) -> bool:
        return any(item.blocks for item in self.missing)


def next_stage(comparison: Comparison) -> Stage | None:
    following = _ORDER[_ORDER.index(Stage(comparison.stage)) + 1 :]
    return following[0] if following else None


def previous_stage(comparison: Comparison) -> Stage | None:
    """Stages never go back past a release, nor to registration once results are in."""
    position = _ORDER.index(Stage(comparison.stage))
    settled = comparison.stage == Stage.MEASUREMENT and comparison.holds_results
    return _ORDER[position - 1] if position and comparison.stage in BLIND and not settled else None


def what_happens(comparison: Comparison, stage: Stage) -> str:
    is_kept = stage == Stage.DRAFT_B and comparison.keep_draft_b_to_members
    return KEPT_TO_MEMBERS if is_kept else WHAT_HAPPENS[stage]


def preview(viewer: Viewer, stage: Stage) -> StageChange:
    viewer.require(Action.CHANGE_STAGE)
    back = stage == previous_stage(viewer.comparison)
    checks = [] if back else extensions.STAGE_CHECKS
    missing = [item for check in checks for item in check(viewer, stage)]
    return StageChange(
        stage=stage,
        verb=_BACK[stage] if back else _FORWARD[stage],
        what_happens=what_happens(viewer.comparison, stage),
        missing=sorted(missing, key=lambda item: not item.blocks),
        who_sees=who_sees(viewer.comparison, stage),
    )


def change_stage(viewer: Viewer, stage: Stage) -> None:
    """Move one stage on or back. The later stages begin with a release, not here."""
    with writing(viewer, Action.CHANGE_STAGE) as viewer:
        comparison = viewer.comparison
        if stage in RELEASED or stage not in (next_stage(comparison), previous_stage(comparison)):
            now = comparison.get_stage_display()
            raise InputError(
                f"The comparison is at {now}, and cannot move to {stage.label} here. It moves one "
                "stage at a time, and the stages from Draft A on begin with a release on the "
                "Reports tab."
            )
        enter(viewer, stage)
        everyone = people.addresses(comparison)
        template = "comparisons/mail/stage.txt"
        people.notify(comparison, everyone, template, what_happens=WHAT_HAPPENS[stage])


def enter(viewer: Viewer, stage: Stage) -> None:
    """Make the move, unless something blocks it. The caller holds the comparison's lock."""
    with recording(viewer.comparison, viewer.user):
        _enter(viewer, stage)


def _enter(viewer: Viewer, stage: Stage) -> None:
    change = preview(viewer, stage)
    if change.is_blocked:
        raise InputError(*(item.text for item in change.missing if item.blocks))
    for item in change.missing:
        audience = Audience.MEMBERS if item.known_to_members else Audience.PILOT
        audit.record(viewer, "went-on", f"Went on to {stage.label} although: {item.text}", audience)
    if stage == Stage.EVALUATION:
        sealing.seal_at_closing(viewer)
    comparison = viewer.comparison
    if comparison.stage != stage:
        text = moved(Stage(comparison.stage), stage)
        comparison.stage = stage
        comparison.save(update_fields=["stage"])
        audit.record(viewer, "stage", text, Audience.PEOPLE)


def moved(before: Stage, after: Stage) -> str:
    """The audit entry of a move. Stored entries are looked up by these words: keep them."""
    return f"Moved from {before.label} to {after.label}."


def who_sees(comparison: Comparison, stage: Stage) -> list[tuple[str, str]]:
    """The policy's effect at a stage, in words."""
    report = ""
    if stage in RELEASED:
        report = " The released report, with every participant's results."
    public = "The title, stage and dates"
    public += ", and the protocol." if comparison.protocol_is_public else "."
    if comparison.is_public_at(stage):
        public += " The published report and its data, with every participant's results."
    organiser = "The current results too." if comparison.organiser_receives_results else ""
    pilot = "Everything."
    if _ORDER.index(stage) < _ORDER.index(Stage.EVALUATION):
        pilot = "Everything; if it measures, others' values only once its own are sealed."
    return [
        ("The public", public),
        ("Participants", f"The protocol, the timetable and their own submissions.{report}"),
        ("Organiser", f"Who has delivered what, and when. {organiser}{report}"),
        ("Reviewer", f"Progress and receipts.{report}"),
        ("Pilot", pilot),
        ("Administrators", "Who holds which role, and what the public sees."),
    ]
