"""The pilot's decisions. Each has a reason, which the report prints; none changes a submission."""

from typing import Any

from apps.comparisons import audit
from apps.comparisons.models import Audience
from apps.comparisons.policy import Action
from apps.comparisons.setup import setup_snapshot
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.evaluations import encoding, inputs
from apps.evaluations.designs import RULES
from apps.evaluations.models import Decision, Revocation
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as network
from apps.metrology.network.corrections import correction_key
from apps.submissions.snapshot import add_submissions

# An artefact can break while the comparison is still under way.
ACTIONS = {
    "exclusions": Action.EVALUATE,
    "floors": Action.EVALUATE,
    "corrections": Action.EVALUATE,
    "withdrawals": Action.PREPARE_EVALUATION,
}
LONGEST_REASON = inputs.LONGEST_REASON
_NAMES = {
    "exclusions": "an exclusion",
    "floors": "a floor",
    "corrections": "a correction",
    "withdrawals": "a withdrawal",
}


def exclude(viewer: Viewer, exclusion: network.Exclusion | artefact.Exclusion) -> Decision:
    """Drop an observation, or take a participant out of the reference."""
    with writing(viewer, ACTIONS["exclusions"]) as viewer:
        if isinstance(exclusion, network.Exclusion) and exclusion.site:
            submitted: Any = add_submissions(viewer, setup_snapshot(viewer))
            if not any(map(exclusion.drops, submitted.observations)):
                where = f"{exclusion.instrument} on site {exclusion.site}"
                when = (
                    f" that starts at {exclusion.start:%Y-%m-%d %H:%M}" if exclusion.start else ""
                )
                raise InputError(
                    f"There is no observation of {where}{when}. Check the names against the "
                    "submitted results."
                )
        return _decide(viewer, "exclusions", exclusion)


def set_floor(
    viewer: Viewer, floor: network.UncertaintyFloor | artefact.UncertaintyFloor
) -> Decision:
    return _decide(viewer, "floors", floor)


def correct(viewer: Viewer, correction: network.PilotCorrection) -> Decision:
    """Add a correction that an operator left out."""
    with writing(viewer, ACTIONS["corrections"]) as viewer:
        if viewer.comparison.design != "network":
            raise Hidden
        standing = in_force(viewer)["corrections"]
        others = (each for each in standing if _target(each) != _target(correction))
        inputs.check(viewer, corrections=(*others, correction))
        submitted: Any = add_submissions(viewer, setup_snapshot(viewer))
        if not any(map(correction.applies_to, submitted.observations)):
            where = f" on site {correction.site}" if correction.site else ""
            raise InputError(
                f"There is no observation of {correction.instrument}{where}. Check the names "
                "against the submitted results."
            )
        return _decide(viewer, "corrections", correction)


def withdraw(viewer: Viewer, withdrawal: artefact.Withdrawal) -> Decision:
    return _decide(viewer, "withdrawals", withdrawal)


def revoke(viewer: Viewer, decision: Decision, reason: str = "") -> None:
    """End a decision. It stays in the history."""
    with writing(viewer, ACTIONS[decision.field]) as viewer:
        _check_length(reason)
        visible = Decision.objects.visible_to(viewer).filter(pk=decision.pk)
        if not visible.exists():
            raise Hidden
        if not visible.in_force().exists():
            raise InputError("This decision is revoked already.")
        revocation = Revocation.objects.create(
            decision=decision, reason=reason, author=viewer.person
        )
        subject = (revocation.pk, revocation.digest())
        text = f"Revoked decision {decision.number}."
        audit.record(viewer, "decision", text, Audience.PILOT, subject=subject)


def _decide(viewer: Viewer, field: str, value: Any) -> Decision:
    """A decision replaces an earlier one on the same thing."""
    with writing(viewer, ACTIONS[field]) as viewer:
        _check_length(value.reason)
        earlier = list(Decision.objects.visible_to(viewer).in_force().filter(field=field))
        decision = record(viewer, field, value)
        for other in earlier:
            if _target(other.value) == _target(value):
                revoke(viewer, other, f"Replaced by decision {decision.number}.")
    return decision


def _check_length(reason: str) -> None:
    if len(reason) > LONGEST_REASON:
        raise InputError(f"The reason is longer than {LONGEST_REASON} characters. Shorten it.")


def _target(value: Any) -> dict[str, Any]:
    if isinstance(value, network.PilotCorrection):
        name = correction_key(value.name)
        return {"instrument": value.instrument, "site": value.site, "name": name}
    return {name: part for name, part in vars(value).items() if name not in ("reason", "u")}


def record(viewer: Viewer, field: str, value: Any) -> Decision:
    """Check and store a decision. The caller is `writing`."""
    comparison = viewer.comparison
    if field not in RULES[comparison.design].decisions:
        raise Hidden
    inputs.check(viewer, **{field: (value,)})
    decision = Decision.objects.create(
        comparison=comparison,
        number=Decision.objects.filter(comparison=comparison).count() + 1,
        field=field,
        content=encoding.pack(value),
        author=viewer.person,
    )
    text = f"Made decision {decision.number}, {_NAMES[field]}."
    audit.record(viewer, "decision", text, Audience.PILOT, subject=(decision.pk, decision.digest()))
    return decision


def in_force(viewer: Viewer) -> dict[str, Any]:
    """As a snapshot's fields."""
    rows = list(Decision.objects.visible_to(viewer).in_force())
    return {
        field: tuple(row.value for row in rows if row.field == field)
        for field in RULES[viewer.comparison.design].decisions
    }
